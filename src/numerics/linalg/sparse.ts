import type { Indices, Reals } from '../arrays.js';

/** Where a square matrix has entries, by rows: structurally symmetric, with the diagonal, and columns in rising order. */
export interface SparsePattern {
  readonly size: number;
  readonly rowStarts: Indices;
  readonly columns: Indices;
}

/** A matrix with both of its triangles stored. */
export interface SparseMatrix extends SparsePattern {
  readonly values: Reals;
}

/** Writes A·x to `product`. */
export function multiply({ size, rowStarts, columns, values }: SparseMatrix, x: Reals, product: Float64Array): void {
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) sum += values[at] * x[columns[at]];
    product[row] = sum;
  }
}

/** target += factor · Aᵀx */
export function addTransposed(target: Float64Array, factor: number, matrix: SparseMatrix, x: Reals): void {
  const { size, rowStarts, columns, values } = matrix;
  for (let row = 0; row < size; row++)
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) target[columns[at]] += factor * values[at] * x[row];
}

export function diagonalOf({ size, rowStarts, columns, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      if (columns[at] === row) diagonal[row] = values[at];
    }
  }
  return diagonal;
}

/** The number of entries above which a row is dense, as a constraint on a mean is. At most √n rows are. */
export function denseRowLength({ size, rowStarts }: SparsePattern): number {
  for (let limit = Math.max(40, (8 * rowStarts[size]) / Math.max(size, 1)); ; limit *= 2) {
    let longer = 0;
    for (let row = 0; row < size; row++) if (rowStarts[row + 1] - rowStarts[row] > limit) longer++;
    if (longer * longer <= size) return limit;
  }
}
