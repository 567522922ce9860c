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
  readonly spare: Int32Array;
}

/** What a cut costs: its separator's size, raised where the sides are uneven. A cut into halves costs that size. */
export function cutCost(separator: number, left: number, right: number): number {
  if (left <= 0 || right <= 0) return Infinity;
  return ((separator + 0.5) * (left + right) * (left + right)) / (4 * left * right);
}

export function copy(target: Int32Array, start: number, end: number, source: Int32Array, sourceStart: number): void {
  for (let at = start; at < end; at++) target[at] = source[sourceStart + at - start];
}

/** Moves the left side to the piece's start and the right side to `spare`, and returns where the left side ends. */
function separateSides({ order, sides, spare }: Partition, start: number, end: number): number {
  let leftEnd = start;
  for (let at = start, rightCount = 0; at < end; at++) {
    const vertex = order[at];
    order[leftEnd] = spare[rightCount] = vertex;
    leftEnd += +(sides[vertex] === LEFT);
    rightCount += +(sides[vertex] === RIGHT);
  }
  return leftEnd;
}

/** Rearranges a piece as left side, right side and separator, and returns where the right side starts. */
export function sortBySide(partition: Partition, start: number, end: number, separatorStart: number): number {
  const rightStart = separateSides(partition, start, end);
  copy(partition.order, rightStart, separatorStart, partition.spare, 0);
  copy(partition.order, separatorStart, end, partition.separator, 0);
  return rightStart;
}
