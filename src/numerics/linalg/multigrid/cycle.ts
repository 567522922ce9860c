import { either as E } from 'fp-ts';
import type { Reals } from '../../arrays.js';
import { attempt } from '../../failure.js';
import { indefinite } from '../checks.js';
import type { LinearMap } from '../conjugate-gradients.js';
import { analyzeDirect } from '../direct.js';
import { type SparseMatrix, diagonalOf } from '../sparse.js';
import { aggregate } from './aggregates.js';
import { type Rows, galerkinProduct } from './products.js';
import { prolongation } from './prolongation.js';
import { strengths } from './strength.js';

const COARSEST_SIZE = 1500;

/** A Gauss–Seidel sweep from zero, which reads the lower triangle alone. */
function sweepForward({ size, rowStarts, columns, values }: SparseMatrix, side: Reals, x: Float64Array): void {
  for (let row = 0; row < size; row++) {
    let sum = side[row];
    let at = rowStarts[row];
    for (; columns[at] < row; at++) sum -= values[at] * x[columns[at]];
    x[row] = sum / values[at];
  }
}

/** Writes Pᵀ·(b − A·x) just after `sweepForward`, when only the upper triangle leaves a residual. */
function restrictResidual(
  { size, rowStarts, columns, values }: SparseMatrix,
  p: Rows,
  x: Reals,
  coarse: Float64Array,
): void {
  coarse.fill(0);
  for (let row = 0; row < size; row++) {
    let residual = 0;
    for (let at = rowStarts[row + 1] - 1; columns[at] > row; at--) residual -= values[at] * x[columns[at]];
    for (let at = p.rowStarts[row], end = p.rowStarts[row + 1]; at < end; at++)
      coarse[p.columns[at]] += p.values[at] * residual;
  }
}

function addProlonged({ size, rowStarts, columns, values }: Rows, coarse: Reals, x: Float64Array): void {
  for (let row = 0; row < size; row++) {
    let sum = x[row];
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) sum += values[at] * coarse[columns[at]];
    x[row] = sum;
  }
}

function sweepBackward(
  { size, rowStarts, columns, values }: SparseMatrix,
  diagonal: Reals,
  side: Reals,
  x: Float64Array,
): void {
  for (let row = size - 1; row >= 0; row--) {
    let sum = side[row];
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) sum -= values[at] * x[columns[at]];
    x[row] += sum / diagonal[row];
  }
}

function exactInverse(matrix: SparseMatrix): LinearMap {
  const factor = attempt(() => analyzeDirect({ pattern: matrix, kind: 'positive-definite' }).factor(matrix.values));
  // The direct solver's own message would name a coarse unknown, which means nothing to the caller.
  if (E.isLeft(factor)) throw indefinite();
  return (side, x) => x.set(factor.right.solve(side));
}

/** A V-cycle of smoothed aggregation: a symmetric positive definite approximation of the inverse. */
export function multigridCycle(matrix: SparseMatrix): LinearMap {
  if (matrix.size <= COARSEST_SIZE) return exactInverse(matrix);
  const diagonal = diagonalOf(matrix);
  if (!diagonal.every((value) => value > 0)) throw indefinite();
  const couplings = strengths(matrix, diagonal);
  const aggregates = aggregate(matrix, couplings);
  const p = prolongation(matrix, couplings, aggregates);
  const coarseCycle = multigridCycle(galerkinProduct(matrix, p, aggregates.count));
  const [coarseSide, correction] = [new Float64Array(aggregates.count), new Float64Array(aggregates.count)];
  return (side, x) => {
    sweepForward(matrix, side, x);
    restrictResidual(matrix, p, x, coarseSide);
    coarseCycle(coarseSide, correction);
    addProlonged(p, correction, x);
    sweepBackward(matrix, diagonal, side, x);
  };
}
