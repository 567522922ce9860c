import type { SparseMatrix } from './sparse.js';

/** A small matrix under construction: each row's entries by column. */
export type Rows = Map<number, number>[];

export const emptyRows = (count: number): Rows => Array.from({ length: count }, () => new Map<number, number>());

export function addEntry(rows: Rows, row: number, column: number, value: number): void {
  rows[row].set(column, (rows[row].get(column) ?? 0) + value);
}

/** Compressed rows; the matrix need not be square. */
export function compressed(rows: Rows): SparseMatrix {
  const entries = rows.flatMap((row) => [...row].sort(([a], [b]) => a - b));
  const rowStarts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowStarts[i + 1] = rowStarts[i] + row.size));
  const [columns, values] = [Int32Array.from(entries, ([at]) => at), Float64Array.from(entries, ([, value]) => value)];
  return { size: rows.length, rowStarts, columns, values };
}
