import type { Indices, Reals } from '../arrays.js';

/** One triangular factor: for each front its pivot columns, from the pivot down and not divided by it. */
export interface Triangle {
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
}

export const transposed = (factor: Triangles): Triangles => ({ ...factor, lower: factor.upper, upper: factor.lower });

/** Eliminates a front's pivots from the dense vector `local`, two at a time, which halves its loads and stores. */
function forward(values: Reals, start: number, size: number, pivots: number, local: Float64Array): void {
  let pivot = 0;
  let first = start;
  for (; pivot + 1 < pivots; pivot += 2) {
    const second = first + size - pivot - 1;
    const a = (local[pivot] /= values[first + pivot]);
    const b = (local[pivot + 1] = (local[pivot + 1] - a * values[first + pivot + 1]) / values[second + pivot + 1]);
    for (let row = pivot + 2; row < size; row++) local[row] -= a * values[first + row] + b * values[second + row];
    first = second + size - pivot - 2;
  }
  if (pivot === pivots) return;
  const a = (local[pivot] /= values[first + pivot]);
  for (let row = pivot + 1; row < size; row++) local[row] -= a * values[first + row];
}

/** The reverse, for a front whose values stop at `end`. */
function backward(values: Reals, end: number, size: number, pivots: number, local: Float64Array): void {
  let pivot = pivots - 1;
  let second = end - size;
  for (; pivot > 0; pivot -= 2) {
    const first = second - size + pivot;
    let a = 0;
    let b = 0;
    for (let row = pivot + 1; row < size; row++) {
      a += values[first + row] * local[row];
      b += values[second + row] * local[row];
    }
    local[pivot] -= b / values[second + pivot];
    local[pivot - 1] -= (a + values[first + pivot] * local[pivot]) / values[first + pivot - 1];
    second = first - size + pivot - 1;
  }
  if (pivot < 0) return;
  let sum = 0;
  for (let row = 1; row < size; row++) sum += values[second + row] * local[row];
  local[0] -= sum / values[second];
}

export const trapezoid = (size: number, pivots: number): number => (pivots * (2 * size - pivots + 1)) / 2;

/** A⁻¹·b, where the factor names the unknown `order[i]` i. */
export function substitute(factor: Triangles, order: Indices, rightSide: Reals): Float64Array {
  const { frontSizes, pivotCounts } = factor;
  const [rows, columns] = [factor.lower.names, factor.upper.names];
  const remainder = new Float64Array(order.length);
  const solution = new Float64Array(order.length);
  const local = new Float64Array(factor.largestFront);
  for (let rank = 0; rank < order.length; rank++) remainder[rank] = rightSide[order[rank]];

  let name = 0;
  let value = 0;
  for (let node = 0; node < frontSizes.length; node++) {
    const size = frontSizes[node];
    const pivots = pivotCounts[node];
    for (let at = 0; at < size; at++) local[at] = remainder[rows[name + at]];
    forward(factor.lower.values, value, size, pivots, local);
    for (let at = 0; at < pivots; at++) solution[columns[name + at]] = local[at];
    for (let at = pivots; at < size; at++) remainder[rows[name + at]] = local[at];
    name += size;
    value += trapezoid(size, pivots);
  }
  for (let node = frontSizes.length - 1; node >= 0; node--) {
    const size = frontSizes[node];
    const pivots = pivotCounts[node];
    name -= size;
    for (let at = 0; at < size; at++) local[at] = solution[columns[name + at]];
    backward(factor.upper.values, value, size, pivots, local);
    for (let at = 0; at < pivots; at++) solution[columns[name + at]] = local[at];
    value -= trapezoid(size, pivots);
  }
  for (let rank = 0; rank < order.length; rank++) remainder[order[rank]] = solution[rank];
  return remainder;
}
