import type { SparseMatrix } from '../sparse.js';
import type { Aggregates } from './aggregates.js';
import { RowBuilder, type Rows } from './products.js';

const DAMPING = 0.7;

/**
 * The aggregates' indicator functions after one damped Jacobi step on the strong couplings. The weak ones are lumped
 * into the diagonal, so a constant stays constant wherever the matrix's rows sum to zero.
 */
export function prolongation(matrix: SparseMatrix, strengths: Float32Array, { count, owners }: Aggregates): Rows {
  const { size, rowStarts, columns, values } = matrix;
  const builder = new RowBuilder(size, count, 4 * size);
  const pulls = (at: number): boolean => strengths[at] > 0 && owners[columns[at]] >= 0;
  for (let row = 0; row < size; row++) {
    if (owners[row] >= 0) {
      let rowSum = 0;
      let pull = 0;
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        rowSum += values[at];
        if (pulls(at)) pull -= values[at];
      }
      const lumped = pull + Math.max(0, rowSum);
      builder.add(owners[row], pull > 0 ? 1 - DAMPING : 1);
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        if (pulls(at)) builder.add(owners[columns[at]], (-DAMPING * values[at]) / lumped);
      }
    }
    builder.endRow();
  }
  return builder.finish();
}
