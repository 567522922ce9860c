import type { SparsePattern } from '../sparse.js';

/** A vertex's side in the cut of its piece. Vertices that are already placed stay on `SEPARATOR`, which walls pieces in. */
export const SEPARATOR = 0;
export const LEFT = 1;
export const RIGHT = 2;

/** The state of a dissection. A piece of the graph is a range of `order`. */
export interface Partition {
  readonly graph: SparsePattern;
  readonly order: Int32Array;
  readonly sides: Uint8Array;
  /** Lists the separator of the piece being cut. */
  readonly separator: Int32Array;
}

/** What a cut costs: its separator's size, raised where the sides are uneven. A cut into halves costs that size. */
export function cutCost(separator: number, left: number, right: number): number {
  if (left <= 0 || right <= 0) return Infinity;
  return ((separator + 0.5) * (left + right) * (left + right)) / (4 * left * right);
}
