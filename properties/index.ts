export { meshes, meshesWithMetrics, metricFields, tensors } from './arbitraries.js';
export type { MeshOptions, MetricOptions, TensorOptions } from './arbitraries.js';
export { checkLaw, type CheckOptions } from './check.js';
export { snapshots } from './snapshots.js';
export { isDeterministic, keepsItsInput } from './stages.js';
export { keepsIntegrals } from './transfer.js';
export * from './geometry.js';
export * from './remesh.js';
