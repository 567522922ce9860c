export { loadCase } from './case-file.js';
export { loadFields, loadMesh, saveMesh, type SaveOptions, type Saved } from './mesh-files.js';
export type { QueueOptions } from './queue/address.js';
export { queueExecutor, type QueueExecutorOptions } from './queue/executor.js';
export { startWorker, type QueueWorker, type WorkerOptions } from './queue/worker.js';
export { threadExecutor, type OpenExecutor, type ThreadOptions } from './threads.js';
