import type { Reals } from '../arrays.js';
import type { Dimension } from '../mesh/mesh.js';
import type { Observed } from '../progress.js';
import type { SparsePattern } from './sparse.js';

/** `quasi-definite`: symmetric, with an LDLᵀ factor that needs no pivoting. */
export type MatrixKind = 'positive-definite' | 'quasi-definite' | 'unsymmetric';

/** What a solver may know of a system before its values. */
export interface SystemShape extends Observed {
  readonly pattern: SparsePattern;
  readonly kind: MatrixKind;
  /** A point for each unknown. With them, ordering is much cheaper. */
  readonly points?: { readonly dimension: Dimension; readonly coordinates: Reals };
}

/** Gives A⁻¹·b. */
export type Inverse = (rightSide: Reals) => Float64Array;

/** A matrix that is ready to be inverted. Its methods throw a `Failure` rather than return a wrong vector. */
export interface Factor {
  /** An iterative solver starts from `guess`. */
  solve(rightSide: Reals, guess?: Reals): Float64Array;
  solveTransposed(rightSide: Reals): Float64Array;
}

/** The work that depends on the pattern alone, done once. */
export interface Analysis {
  /** Earlier factors stay valid. Throws a `Failure` if the matrix is singular. */
  factor(values: Reals): Factor;
}

export interface LinearSolver {
  analyze(shape: SystemShape): Analysis;
}
