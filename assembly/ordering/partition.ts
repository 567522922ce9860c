import { Integers, NO_FLAGS, NO_INTEGERS, allocate } from '../common/tables';

/** A vertex's side in the cut of its piece. Vertices that are already placed stay on `SEPARATOR`, which walls pieces in. */
export const SEPARATOR: u8 = 0;
export const LEFT: u8 = 1;
export const RIGHT: u8 = 2;

export let rowStarts = NO_INTEGERS;
export let columns = NO_INTEGERS;
/** A piece of the graph is a range of this. */
export let order = NO_INTEGERS;
export let sides = NO_FLAGS;
/** Lists the separator of the piece being cut. */
export let separator = NO_INTEGERS;
let spare = NO_INTEGERS;

export function allocatePartition(size: i32, entries: i32): void {
  rowStarts = allocate<i32>(size + 1);
  columns = allocate<i32>(entries);
  order = allocate<i32>(size);
  sides = allocate<u8>(size);
  separator = allocate<i32>(size + 1);
  spare = allocate<i32>(size);
}

/** What a cut costs: its separator's size, raised where the sides are uneven. A cut into halves costs that size. */
export function cutCost(size: f64, left: f64, right: f64): f64 {
  if (left <= 0 || right <= 0) return Infinity;
  return ((size + 0.5) * (left + right) * (left + right)) / (4 * left * right);
}

export function copy(target: Integers, start: i32, end: i32, source: Integers, sourceStart: i32): void {
  for (let at = start; at < end; at++) target[at] = source[sourceStart + at - start];
}

/** Moves the left side to the piece's start and the right side to `spare`, and returns where the left side ends. */
function separateSides(start: i32, end: i32): i32 {
  let leftEnd = start;
  for (let at = start, rightCount = 0; at < end; at++) {
    const vertex = order[at];
    order[leftEnd] = spare[rightCount] = vertex;
    leftEnd += i32(sides[vertex] === LEFT);
    rightCount += i32(sides[vertex] === RIGHT);
  }
  return leftEnd;
}

/** Rearranges a piece as left side, right side and separator, and returns where the right side starts. */
export function sortBySide(start: i32, end: i32, separatorStart: i32): i32 {
  const rightStart = separateSides(start, end);
  copy(order, rightStart, separatorStart, spare, 0);
  copy(order, separatorStart, end, separator, 0);
  return rightStart;
}
