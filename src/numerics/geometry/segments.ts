import Flatbush from 'flatbush';
import { orient2d } from 'robust-predicates';
import type { Reals } from '../arrays.js';

/** Positive where the point (x, y) is to the left of the line from vertex a to vertex b; the sign is exact. */
export const leftOf = (p: Reals, a: number, b: number, x: number, y: number): number =>
  -orient2d(p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1], x, y);

export const sideOf = (p: Reals, a: number, b: number, c: number): number =>
  Math.sign(leftOf(p, a, b, p[2 * c], p[2 * c + 1]));

/** Whether each of two segments has its ends on opposite sides of the other. */
export const segmentsCross = (p: Reals, a: number, b: number, c: number, d: number): boolean =>
  sideOf(p, a, b, c) * sideOf(p, a, b, d) < 0 && sideOf(p, c, d, a) * sideOf(p, c, d, b) < 0;

const isBetween = (low: number, value: number, high: number): boolean =>
  value >= Math.min(low, high) && value <= Math.max(low, high);

/** Whether vertex c is on the segment from a to b, other than by being a or b. */
const liesOn = (p: Reals, a: number, b: number, c: number): boolean =>
  c !== a &&
  c !== b &&
  isBetween(p[2 * a], p[2 * c], p[2 * b]) &&
  isBetween(p[2 * a + 1], p[2 * c + 1], p[2 * b + 1]) &&
  sideOf(p, a, b, c) === 0;

/** Whether two segments have more in common than one shared vertex. */
export const segmentsMeet = (p: Reals, a: number, b: number, c: number, d: number): boolean =>
  (a === c && b === d) ||
  (a === d && b === c) ||
  liesOn(p, a, b, c) ||
  liesOn(p, a, b, d) ||
  liesOn(p, c, d, a) ||
  liesOn(p, c, d, b) ||
  (a !== c && a !== d && b !== c && b !== d && segmentsCross(p, a, b, c, d));

/** Where the lines of two segments cross; for parallel ones, the end of the second that is nearer the first's middle. */
export function meetingPoint(p: Reals, a: number, b: number, c: number, d: number): [number, number] {
  const atC = leftOf(p, a, b, p[2 * c], p[2 * c + 1]);
  const atD = leftOf(p, a, b, p[2 * d], p[2 * d + 1]);
  const share = atC !== atD ? atC / (atC - atD) : liesOn(p, a, b, d) ? 1 : 0;
  return [p[2 * c] + share * (p[2 * d] - p[2 * c]), p[2 * c + 1] + share * (p[2 * d + 1] - p[2 * c + 1])];
}

/** Calls `visit` once for each pair of rows of `table` (each `width` vertices) whose boxes meet. */
export function forNearbyPairs(
  p: Reals,
  table: ArrayLike<number>,
  width: number,
  visit: (first: number, second: number) => void,
): void {
  const count = table.length / width;
  if (count === 0) return;
  const boxes = new Float64Array(4 * count);
  const tree = new Flatbush(count);
  for (let row = 0, at = 0; row < count; row++, at += 4) {
    boxes.fill(Infinity, at, at + 2).fill(-Infinity, at + 2, at + 4);
    for (let k = 0; k < 2 * width; k++) {
      const axis = k & 1;
      const value = p[2 * table[row * width + (k >> 1)] + axis];
      boxes[at + axis] = Math.min(boxes[at + axis], value);
      boxes[at + 2 + axis] = Math.max(boxes[at + 2 + axis], value);
    }
    tree.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  }
  tree.finish();
  for (let row = 0, at = 0; row < count; row++, at += 4)
    for (const other of tree.search(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]))
      if (other > row) visit(row, other);
}
