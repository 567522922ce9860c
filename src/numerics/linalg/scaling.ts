import type { Reals } from '../arrays.js';
import { indefinite, singular } from './checks.js';
import { type SparseMatrix, diagonalOf } from './sparse.js';

/** Factors that bring the largest entry of each row and column near 1. */
export interface Scaling {
  readonly rows: Reals;
  readonly columns: Reals;
}

/** For a positive definite matrix: 1/√aᵢᵢ on both sides. */
export function diagonalScaling(matrix: SparseMatrix): Scaling {
  const scales = diagonalOf(matrix);
  for (let row = 0; row < scales.length; row++) {
    if (!(scales[row] > 0)) throw indefinite(row);
    scales[row] = 1 / Math.sqrt(scales[row]);
  }
  return { rows: scales, columns: scales };
}

/** Ruiz's iteration: divides each row and column by the root of its largest entry, until all are near 1. */
export function equilibrate({ size, rowStarts, columns, values }: SparseMatrix): Scaling {
  const rowScales = new Float64Array(size).fill(1);
  const columnScales = new Float64Array(size).fill(1);
  const columnMaxima = new Float64Array(size);
  for (let sweep = 0, spread = Infinity; sweep < 30 && spread > 2; sweep++) {
    spread = 1;
    columnMaxima.fill(0);
    for (let row = 0; row < size; row++) {
      let largest = 0;
      for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
        const column = columns[at];
        const magnitude = Math.abs(values[at]) * rowScales[row] * columnScales[column];
        if (magnitude > largest) largest = magnitude;
        if (magnitude > columnMaxima[column]) columnMaxima[column] = magnitude;
      }
      if (largest === 0) throw singular(row);
      rowScales[row] /= Math.sqrt(largest);
      spread = Math.max(spread, largest, 1 / largest);
    }
    for (let column = 0; column < size; column++) {
      const largest = columnMaxima[column];
      if (largest === 0) throw singular(column);
      columnScales[column] /= Math.sqrt(largest);
      spread = Math.max(spread, largest, 1 / largest);
    }
  }
  return { rows: rowScales, columns: columnScales };
}

export function scaled({ size, rowStarts, columns, values }: SparseMatrix, scaling: Scaling): SparseMatrix {
  const result = new Float64Array(rowStarts[size]);
  const columnScales = scaling.columns;
  for (let row = 0; row < size; row++) {
    const scale = scaling.rows[row];
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      result[at] = values[at] * scale * columnScales[columns[at]];
    }
  }
  return { size, rowStarts, columns, values: result };
}
