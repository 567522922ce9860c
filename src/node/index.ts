export { loadCase } from './case-file.js';
export { loadFields, loadMesh, saveMesh, type SaveOptions, type Saved } from './mesh-files.js';
