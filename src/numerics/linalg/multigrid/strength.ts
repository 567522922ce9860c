import type { Reals } from '../../arrays.js';
import { type SparseMatrix, denseRowLength } from '../sparse.js';
import { probeVector } from '../vectors.js';

const SWEEPS = 6;
/** A coupling is strong if it is at least this share of its row's strongest. */
const THRESHOLD = 0.15;
/** Positive entries that add up to less than this share of the diagonal cancel too little to mislead. */
const HARMLESS = 0.1;
/** So few rows that cancel, as a share of all, cost less in iterations than it would to sample errors. */
const RARE = 1e-4;

function cancellingRows({ size, rowStarts, values }: SparseMatrix, diagonal: Reals): number {
  let count = 0;
  for (let row = 0; row < size; row++) {
    // Twice the sum of the positive entries, with no branch to mispredict.
    let doubled = 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++)
      doubled += values[at] + Math.abs(values[at]);
    count += Number(doubled > 2 * (1 + HARMLESS) * diagonal[row]);
  }
  return count;
}

/** Four interleaved vectors of noise after Gauss–Seidel sweeps on A·x = 0: samples of the error that smoothing leaves. */
function smoothErrors({ size, rowStarts, columns, values }: SparseMatrix, diagonal: Reals): Float64Array {
  const errors = probeVector(4 * size);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let row = 0; row < size; row++) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
        const other = 4 * columns[at];
        a += values[at] * (errors[other] - 1);
        b += values[at] * (errors[other + 1] - 1);
        c += values[at] * (errors[other + 2] - 1);
        d += values[at] * (errors[other + 3] - 1);
      }
      errors[4 * row] -= a / diagonal[row];
      errors[4 * row + 1] -= b / diagonal[row];
      errors[4 * row + 2] -= c / diagonal[row];
      errors[4 * row + 3] -= d / diagonal[row];
    }
  }
  return errors;
}

function distanceOf(errors: Reals, row: number, column: number): number {
  let squares = 1e-30;
  for (let sample = 0; sample < 4; sample++) squares += (errors[4 * row + sample] - errors[4 * column + sample]) ** 2;
  return Math.sqrt(squares);
}

function scaledCouplings(
  { size, rowStarts, columns, values }: SparseMatrix,
  scales: Reals,
  errors?: Reals,
): Float32Array {
  const result = new Float32Array(rowStarts[size]);
  for (let row = 0; row < size; row++) {
    const end = rowStarts[row + 1];
    let strongest = 0;
    for (let at = rowStarts[row]; at < end; at++) {
      if (values[at] >= 0) continue;
      const coupling = -values[at] * scales[row] * scales[columns[at]];
      result[at] = errors ? coupling / distanceOf(errors, row, columns[at]) : coupling;
      if (result[at] > strongest) strongest = result[at];
    }
    for (let at = rowStarts[row]; at < end; at++) if (result[at] < THRESHOLD * strongest) result[at] = 0;
  }
  return result;
}

/**
 * For each entry, the strength of its coupling, or 0 if that is weak. Stretched cells give large entries of both signs
 * that cancel; a negative entry then counts only as far as smooth errors are alike at its two ends.
 * Dense rows are left to the smoother, as they would fill every coarser level.
 */
export function strengths(matrix: SparseMatrix, diagonal: Reals): Float32Array {
  const { rowStarts } = matrix;
  const limit = denseRowLength(matrix);
  const scales = diagonal.map((value, row) => (rowStarts[row + 1] - rowStarts[row] > limit ? 0 : 1 / Math.sqrt(value)));
  const isStretched = cancellingRows(matrix, diagonal) > RARE * matrix.size;
  return scaledCouplings(matrix, scales, isStretched ? smoothErrors(matrix, diagonal) : undefined);
}
