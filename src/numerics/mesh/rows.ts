import type { Indices, Reals } from '../arrays.js';

/** The given rows of a table of reals, `width` wide. */
export function pickRows(values: Reals, width: number, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length * width);
  for (let row = 0, at = 0; row < rows.length; row++)
    for (let k = 0; k < width; k++) picked[at++] = values[rows[row] * width + k];
  return picked;
}

/** Arrays of indices, end to end. */
export function joinIndices(...parts: readonly Indices[]): Int32Array {
  const joined = new Int32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

/** The same text for the same vertices, in any order. */
export const simplexKey = (table: Indices, width: number, row: number): string =>
  table
    .slice(row * width, (row + 1) * width)
    .sort()
    .join();

/** The rows that have each tag, by rising tag. */
export function rowsByTag(tags: Indices): [tag: number, rows: number[]][] {
  const rows = new Map<number, number[]>();
  tags.forEach((tag, row) => rows.get(tag)?.push(row) ?? rows.set(tag, [row]));
  return [...rows].sort(([a], [b]) => a - b);
}
