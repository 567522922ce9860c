import type { Indices } from '../arrays.js';
import type { Dissection } from './dissection.js';
import type { SparsePattern } from './sparse.js';

/** The symbolic phase. Each block of the dissection is a supernode; unknowns are named by their rank in the order. */
export interface FrontTree extends Dissection {
  readonly ranks: Indices;
  /** For each supernode, the later unknowns that its elimination reaches, in rising order. */
  readonly borderStarts: Indices;
  readonly borders: Indices;
  /** Numbers in one triangle of the factor. */
  readonly entries: number;
  /** Floating-point operations of a symmetric factorization. */
  readonly operations: number;
  readonly largestFront: number;
  /** The most numbers that symmetric updates waiting for their parents hold at once. */
  readonly largestStack: number;
}

/** `array`, or a longer copy of it if it has no room for `length`. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = new Int32Array(Math.ceil(1.5 * length));
  longer.set(array);
  return longer;
}

export const triangle = (size: number): number => (size * (size + 1)) / 2;

function sortRange(array: Int32Array, start: number, end: number): void {
  if (end - start > 48) {
    array.subarray(start, end).sort();
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const value = array[next];
    let at = next;
    for (; at > start && array[at - 1] > value; at--) array[at] = array[at - 1];
    array[at] = value;
  }
}

const sumOfSquares = (last: number): number => (last * (last + 1) * (2 * last + 1)) / 6;

export function frontTree({ size, rowStarts, columns }: SparsePattern, dissection: Dissection): FrontTree {
  const { order, blockStarts, childCounts } = dissection;
  const ranks = new Int32Array(size);
  for (let rank = 0; rank < size; rank++) ranks[order[rank]] = rank;

  const borderStarts = new Int32Array(childCounts.length + 1);
  let borders: Int32Array = new Int32Array(4 * size);
  const seenBy = new Int32Array(size).fill(-1);
  const waiting = new Int32Array(childCounts.length);
  let [waitingCount, end, entries, operations, largestFront, stack, largestStack] = [0, 0, 0, 0, 0, 0, 0];
  for (let node = 0; node < childCounts.length; node++) {
    const next = blockStarts[node + 1];
    borders = withRoom(borders, end + size - next);
    for (let remaining = childCounts[node]; remaining > 0; remaining--) {
      const child = waiting[--waitingCount];
      stack -= triangle(borderStarts[child + 1] - borderStarts[child]);
      for (let at = borderStarts[child]; at < borderStarts[child + 1]; at++) {
        const rank = borders[at];
        if (rank < next || seenBy[rank] === node) continue;
        seenBy[rank] = node;
        borders[end++] = rank;
      }
    }
    for (let own = blockStarts[node]; own < next; own++) {
      for (let at = rowStarts[order[own]], rowEnd = rowStarts[order[own] + 1]; at < rowEnd; at++) {
        const rank = ranks[columns[at]];
        if (rank < next || seenBy[rank] === node) continue;
        seenBy[rank] = node;
        borders[end++] = rank;
      }
    }
    sortRange(borders, borderStarts[node], end);
    borderStarts[node + 1] = end;
    waiting[waitingCount++] = node;

    const border = end - borderStarts[node];
    const front = border + next - blockStarts[node];
    entries += triangle(front) - triangle(border);
    operations += sumOfSquares(front) - sumOfSquares(border);
    largestFront = Math.max(largestFront, front);
    stack += triangle(border);
    largestStack = Math.max(largestStack, stack);
  }
  return { ...dissection, ranks, borderStarts, borders, entries, operations, largestFront, largestStack };
}
