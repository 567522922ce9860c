export { remeshToMetric } from '../numerics/remesh/remesh.js';
