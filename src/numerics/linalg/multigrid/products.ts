import type { Indices, Reals } from '../../arrays.js';

/** A sparse matrix of any shape, by rows, whose columns are in no order. */
export interface Rows {
  readonly size: number;
  readonly rowStarts: Indices;
  readonly columns: Indices;
  readonly values: Reals;
}

/** The transpose of a matrix with `width` columns. Its rows come out sorted. */
export function transpose({ size, rowStarts, columns, values }: Rows, width: number): Rows {
  const count = rowStarts[size];
  const starts = new Int32Array(width + 1);
  for (let at = 0; at < count; at++) starts[columns[at] + 1]++;
  for (let column = 0; column < width; column++) starts[column + 1] += starts[column];
  const next = starts.slice();
  const rows = new Int32Array(count);
  const entries = new Float64Array(count);
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      const target = next[columns[at]]++;
      rows[target] = row;
      entries[target] = values[at];
    }
  }
  return { size: width, rowStarts: starts, columns: rows, values: entries };
}

/** Builds a matrix row by row, summing the entries that fall on one place. */
export class RowBuilder {
  private readonly rowStarts: Int32Array;
  private readonly places: Int32Array;
  private columns: Int32Array;
  private values: Float64Array;
  private row = 0;
  private count = 0;

  constructor(size: number, width: number, expectedEntries: number) {
    this.rowStarts = new Int32Array(size + 1);
    this.places = new Int32Array(width).fill(-1);
    this.columns = new Int32Array(expectedEntries + width);
    this.values = new Float64Array(expectedEntries + width);
  }

  add(column: number, value: number): void {
    if (this.places[column] < this.rowStarts[this.row]) this.columns[(this.places[column] = this.count++)] = column;
    this.values[this.places[column]] += value;
  }

  endRow(): void {
    this.rowStarts[++this.row] = this.count;
    const needed = this.count + this.places.length;
    if (needed <= this.columns.length) return;
    const { columns, values } = this;
    (this.columns = new Int32Array(2 * needed)).set(columns);
    (this.values = new Float64Array(2 * needed)).set(values);
  }

  finish(): Rows {
    const { row, rowStarts, columns, values, count } = this;
    return { size: row, rowStarts, columns: columns.subarray(0, count), values: values.subarray(0, count) };
  }
}

/** left · right, where `right` has `width` columns. */
export function product(left: Rows, right: Rows, width: number): Rows {
  const builder = new RowBuilder(left.size, width, left.rowStarts[left.size]);
  const { rowStarts, columns, values } = right;
  for (let row = 0; row < left.size; row++) {
    for (let outer = left.rowStarts[row]; outer < left.rowStarts[row + 1]; outer++) {
      const middle = left.columns[outer];
      const factor = left.values[outer];
      for (let at = rowStarts[middle], end = rowStarts[middle + 1]; at < end; at++) {
        builder.add(columns[at], factor * values[at]);
      }
    }
    builder.endRow();
  }
  return builder.finish();
}

/** Pᵀ·A·P with sorted rows, and made exactly symmetric. */
export function galerkinProduct(matrix: Rows, prolongation: Rows, width: number): Rows {
  const unsorted = product(transpose(prolongation, width), product(matrix, prolongation, width), width);
  const sorted = transpose(unsorted, width);
  const mirrored = transpose(sorted, width).values;
  return { ...sorted, values: sorted.values.map((value, at) => (value + mirrored[at]) / 2) };
}
