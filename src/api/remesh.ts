export type { Remeshed, RemeshOptions } from '../numerics/remesh/options.js';
export { remeshToMetric } from '../numerics/remesh/remesh.js';
export { remesh } from '../operators/remesh.js';
export { remeshToFields, type RemeshToFieldsOptions } from '../numerics/remesh/to-fields.js';
export { remeshToSize, type RemeshToSizeOptions } from '../numerics/remesh/to-sizes.js';
