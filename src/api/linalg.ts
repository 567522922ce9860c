export {
  type ConjugateGradientOptions,
  type IterationLimits,
  type IterativeSolution,
  type LinearMap,
  conjugateGradients,
} from '../numerics/linalg/conjugate-gradients.js';
export { defaultSolver } from '../numerics/linalg/default-solver.js';
export { directSolver } from '../numerics/linalg/direct.js';
export type { Analysis, Factor, LinearSolver, MatrixKind, SystemShape } from '../numerics/linalg/solver.js';
export type { SparseMatrix, SparsePattern } from '../numerics/linalg/sparse.js';
export { type IterativeOptions, iterativeSolver } from '../numerics/linalg/iterative.js';
