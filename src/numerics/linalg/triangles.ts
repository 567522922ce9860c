import type { Indices, Reals } from '../arrays.js';

/** One triangular factor: for each front its pivot columns, from the pivot down and not divided by it. */
interface Triangle {
  readonly values: Reals;
  /** The unknowns of each front in turn, pivots first. */
  readonly names: Indices;
}

/** A = L·D⁻¹·Uᵀ up to the order, where both triangles have D on their diagonals. They are one if A is symmetric. */
export interface Triangles {
  readonly lower: Triangle;
  readonly upper: Triangle;
  readonly frontSizes: Indices;
  readonly pivotCounts: Indices;
  readonly largestFront: number;
  /** How much of each triangle's two arrays is in use. */
  readonly valueCount: number;
  readonly nameCount: number;
}

export const transposed = (factor: Triangles): Triangles => ({ ...factor, lower: factor.upper, upper: factor.lower });

export const trapezoid = (size: number, pivots: number): number => (pivots * (2 * size - pivots + 1)) >> 1;

// Each loop here has a function to itself. V8 compiles a long loop while it runs, and code after that loop, which
// has not run yet, would then throw the compiled version away on every call.

/** Eliminates a pivot and the next from a front's vector. Taking two at a time halves the loads and stores. */
function forwardPair(values: Reals, first: number, pivot: number, size: number, local: Float64Array): void {
  const second = first + size - pivot - 1;
  const a = (local[pivot] /= values[first + pivot]);
  const b = (local[pivot + 1] = (local[pivot + 1] - a * values[first + pivot + 1]) / values[second + pivot + 1]);
  for (let row = pivot + 2; row < size; row++) local[row] -= a * values[first + row] + b * values[second + row];
}

function forwardOne(values: Reals, column: number, pivot: number, size: number, local: Float64Array): void {
  const a = (local[pivot] /= values[column + pivot]);
  for (let row = pivot + 1; row < size; row++) local[row] -= a * values[column + row];
}

function backwardPair(values: Reals, first: number, pivot: number, size: number, local: Float64Array): void {
  const second = first + size - pivot - 1;
  let a = 0;
  let b = 0;
  for (let row = pivot + 2; row < size; row++) {
    a += values[first + row] * local[row];
    b += values[second + row] * local[row];
  }
  local[pivot + 1] -= b / values[second + pivot + 1];
  local[pivot] -= (a + values[first + pivot + 1] * local[pivot + 1]) / values[first + pivot];
}

function backwardOne(values: Reals, column: number, pivot: number, size: number, local: Float64Array): void {
  let sum = 0;
  for (let row = pivot + 1; row < size; row++) sum += values[column + row] * local[row];
  local[pivot] -= sum / values[column + pivot];
}

/** Where row 0 of a pivot's column would be, in a front whose values begin at `start`. */
const columnAt = (start: number, pivot: number, size: number): number =>
  start + ((pivot * (2 * size - pivot - 1)) >> 1);

function gather(target: Float64Array, source: Reals, names: Indices, start: number, count: number): void {
  for (let at = 0; at < count; at++) target[at] = source[names[start + at]];
}

function scatter(target: Float64Array, source: Reals, names: Indices, start: number, count: number): void {
  for (let at = 0; at < count; at++) target[names[start + at]] = source[at];
}

/** Writes L⁻¹·b, by column, to `solution`, and uses up `remainder`, which is b by row. */
function forward(factor: Triangles, remainder: Float64Array, solution: Float64Array, local: Float64Array): void {
  const { frontSizes, pivotCounts } = factor;
  const { values, names } = factor.lower;
  const columns = factor.upper.names;
  for (let node = 0, name = 0, start = 0; node < frontSizes.length; node++) {
    const size = frontSizes[node];
    const pivots = pivotCounts[node];
    gather(local, remainder, names, name, size);
    for (let pivot = 0; pivot + 1 < pivots; pivot += 2)
      forwardPair(values, columnAt(start, pivot, size), pivot, size, local);
    if (pivots & 1) forwardOne(values, columnAt(start, pivots - 1, size), pivots - 1, size, local);
    scatter(solution, local, columns, name, pivots);
    scatter(remainder, local, names, name, size);
    name += size;
    start += trapezoid(size, pivots);
  }
}

function backward(factor: Triangles, solution: Float64Array, local: Float64Array): void {
  const { frontSizes, pivotCounts } = factor;
  const { values, names } = factor.upper;
  for (let node = frontSizes.length - 1, name = factor.nameCount, start = factor.valueCount; node >= 0; node--) {
    const size = frontSizes[node];
    const pivots = pivotCounts[node];
    name -= size;
    start -= trapezoid(size, pivots);
    gather(local, solution, names, name, size);
    if (pivots & 1) backwardOne(values, columnAt(start, pivots - 1, size), pivots - 1, size, local);
    for (let pivot = (pivots & ~1) - 2; pivot >= 0; pivot -= 2) {
      backwardPair(values, columnAt(start, pivot, size), pivot, size, local);
    }
    scatter(solution, local, names, name, pivots);
  }
}

/** A⁻¹·b, where the factor names the unknown `order[i]` i. */
export function substitute(factor: Triangles, order: Indices, rightSide: Reals): Float64Array {
  const byRow = new Float64Array(order.length);
  const byColumn = new Float64Array(order.length);
  const local = new Float64Array(factor.largestFront);
  gather(byRow, rightSide, order, 0, order.length);
  forward(factor, byRow, byColumn, local);
  backward(factor, byColumn, local);
  const solution = byRow;
  scatter(solution, byColumn, order, 0, order.length);
  return solution;
}
