import type { Reals } from '../arrays.js';
import type { SparsePattern } from '../linalg/sparse.js';

const SWEEPS = 30;

/**
 * Brings values into a range and keeps Σ mass·value: what a node cannot hold goes to its neighbors, and what is left
 * after some sweeps goes to all nodes in proportion to their room.
 */
export function keepInRange(values: Float64Array, masses: Reals, graph: SparsePattern, min: number, max: number): void {
  const { size, rowStarts, columns } = graph;
  let unplaced = 0;
  for (let sweep = 0, spilled = true; sweep <= SWEEPS && spilled; sweep++) {
    spilled = false;
    for (let node = 0; node < size; node++) {
      const held = Math.min(max, Math.max(min, values[node]));
      if (held === values[node]) continue;
      const excess = (values[node] - held) * masses[node];
      values[node] = held;
      spilled = true;
      let around = 0;
      for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++)
        if (columns[at] !== node) around += masses[columns[at]];
      if (sweep === SWEEPS || !(around > 0)) unplaced += excess;
      else
        for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++)
          if (columns[at] !== node) values[columns[at]] += excess / around;
    }
  }
  const bound = unplaced > 0 ? max : min;
  let room = 0;
  for (let node = 0; node < size; node++) room += (bound - values[node]) * masses[node];
  const share = room === 0 ? 0 : Math.min(1, unplaced / room);
  for (let node = 0; node < size; node++)
    values[node] = Math.min(max, Math.max(min, values[node] + share * (bound - values[node])));
}
