import type { Indices } from '../../arrays.js';
import type { SparsePattern } from '../sparse.js';

/** Groups of strongly coupled unknowns, each one unknown of the next level. One with no strong coupling is in none: −1. */
export interface Aggregates {
  readonly count: number;
  readonly owners: Indices;
}

/** An unknown whose strong neighbours are all free founds an aggregate with them; the rest join their strongest one's. */
export function aggregate({ size, rowStarts, columns }: SparsePattern, strengths: Float32Array): Aggregates {
  const founded = new Int32Array(size).fill(-1);
  let count = 0;
  for (let row = 0; row < size; row++) {
    let free = founded[row] < 0;
    let coupled = false;
    for (let at = rowStarts[row]; free && at < rowStarts[row + 1]; at++) {
      if (strengths[at] === 0) continue;
      coupled = true;
      free = founded[columns[at]] < 0;
    }
    if (!free || !coupled) continue;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) if (strengths[at] > 0) founded[columns[at]] = count;
    founded[row] = count++;
  }
  const owners = founded.slice();
  for (let row = 0; row < size; row++) {
    if (founded[row] >= 0) continue;
    for (let at = rowStarts[row], strongest = 0; at < rowStarts[row + 1]; at++) {
      if (strengths[at] <= strongest || founded[columns[at]] < 0) continue;
      strongest = strengths[at];
      owners[row] = founded[columns[at]];
    }
  }
  return { count, owners };
}
