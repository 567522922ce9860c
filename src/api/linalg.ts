export { defaultSolver } from '../numerics/linalg/default-solver.js';
export { directSolver } from '../numerics/linalg/direct.js';
export { type IterativeOptions, iterativeSolver } from '../numerics/linalg/iterative.js';
export type { Analysis, Factor, LinearSolver, MatrixKind, SystemShape } from '../numerics/linalg/solver.js';
export type { SparsePattern } from '../numerics/linalg/sparse.js';
