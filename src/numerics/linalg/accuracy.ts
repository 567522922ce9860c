import type { Reals } from '../arrays.js';
import { notConverged } from '../failure.js';
import { singular } from './checks.js';
import type { Inverse } from './solver.js';
import { type SparseMatrix, multiply } from './sparse.js';
import { addMultiple, maxNorm, probeVector } from './vectors.js';

function normalized(vector: Float64Array): Float64Array {
  const norm = maxNorm(vector);
  for (let at = 0; at < vector.length; at++) vector[at] /= norm;
  return vector;
}

/**
 * Throws if uᵀAv is no larger than what rounding A's entries can do to it, which makes u and v null vectors to working
 * precision. No scaling of rows or columns changes this test, as it would a bound on the pivots.
 */
export function refuseNullVectors({ size, rowStarts, columns, values }: SparseMatrix, u: Reals, v: Reals): void {
  let [form, sum, squares, peak] = [0, 0, 0, 0];
  for (let row = 0; row < size; row++) {
    let product = 0;
    let magnitude = 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      const term = u[row] * values[at] * v[columns[at]];
      product += term;
      magnitude += Math.abs(term);
    }
    form += product;
    sum += magnitude;
    squares += magnitude * magnitude;
    if (Math.abs(v[row]) > Math.abs(v[peak])) peak = row;
  }
  // Rounding errors have a part that all rows share, on a regular mesh, and a random part.
  if (!(Math.abs(form) > Number.EPSILON * (0.25 * sum + 4 * Math.sqrt(squares)))) throw singular(peak);
}

/** One step of inverse iteration brings out the null vectors of a matrix that only round-off let through. */
export function checkRegular(matrix: SparseMatrix, inverse: Inverse, inverseTransposed?: Inverse): void {
  if (matrix.size === 0) return;
  const right = normalized(inverse(probeVector(matrix.size)));
  refuseNullVectors(matrix, inverseTransposed ? normalized(inverseTransposed(right)) : right, right);
}

/** Solves an equilibrated system with iterative refinement, and throws unless the backward error ends near round-off. */
export function solveRefined(matrix: SparseMatrix, inverse: Inverse, rightSide: Reals): Float64Array {
  const solution = inverse(rightSide);
  const excess = new Float64Array(matrix.size);
  for (let previous = Infinity; ;) {
    multiply(matrix, solution, excess);
    addMultiple(excess, -1, rightSide);
    const error = maxNorm(excess) / (maxNorm(solution) + maxNorm(rightSide) || 1);
    if (error <= 1e-14) return solution;
    if (!(error < previous / 2)) {
      if (error <= 1e-11) return solution;
      throw notConverged(`the linear solve stalled at a relative residual of ${error.toExponential(1)}`);
    }
    previous = error;
    addMultiple(solution, -1, inverse(excess));
  }
}
