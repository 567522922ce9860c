export { refineUniformly, type RefineOptions } from '../numerics/mesh/refine.js';
export type { Remeshed, RemeshOptions } from '../numerics/remesh/options.js';
export { remeshToMetric } from '../numerics/remesh/remesh.js';
export { remeshToFields, type RemeshToFieldsOptions } from '../numerics/remesh/to-fields.js';
export { remeshToSize, type RemeshToSizeOptions } from '../numerics/remesh/to-sizes.js';
export { remeshToWalls, type RemeshToWallsOptions } from '../numerics/remesh/to-walls.js';
export { refine } from '../operators/refine.js';
export { regenerate, type RegenerateOptions } from '../operators/regenerate.js';
export { remesh } from '../operators/remesh.js';
