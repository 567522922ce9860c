export { loadCase } from './case-file.js';
export { loadFields, loadMesh, saveMesh, type SaveOptions, type Saved } from './mesh-files.js';
export { queueExecutor, type QueueExecutorOptions } from './queue/executor.js';
export { threadExecutor, type OpenExecutor, type ThreadOptions } from './threads.js';
