export type { OptimizeGridOptions } from '../numerics/optimize/step.js';
export type { VariationalProblem } from '../numerics/optimize/variational.js';
export { optimizeGrid } from '../operators/optimize-grid.js';
