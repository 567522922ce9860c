/**
 * Solves a small dense system in place, by elimination with partial pivoting, and allocates nothing. `matrix` is
 * `size` × `size` and `sides` is `size` × `count`, both by rows; the first is destroyed and the second becomes the
 * solution. Returns false if a pivot is at most `tolerance` times the largest entry, or is not finite.
 */
export function solveDense(
  matrix: Float64Array,
  sides: Float64Array,
  size: number,
  count = 1,
  tolerance = 1e-14,
): boolean {
  let largest = 0;
  for (let at = 0; at < size * size; at++) largest = Math.max(largest, Math.abs(matrix[at]));
  for (let pivot = 0; pivot < size; pivot++) {
    let best = pivot;
    for (let row = pivot + 1; row < size; row++) {
      if (Math.abs(matrix[row * size + pivot]) > Math.abs(matrix[best * size + pivot])) best = row;
    }
    if (!(Math.abs(matrix[best * size + pivot]) > tolerance * largest)) return false;
    if (best !== pivot) {
      exchangeRows(matrix, size, pivot, best);
      exchangeRows(sides, count, pivot, best);
    }
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[row * size + pivot] / matrix[pivot * size + pivot];
      for (let column = pivot + 1; column < size; column++) {
        matrix[row * size + column] -= factor * matrix[pivot * size + column];
      }
      for (let side = 0; side < count; side++) sides[row * count + side] -= factor * sides[pivot * count + side];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let side = 0; side < count; side++) {
      let sum = sides[row * count + side];
      for (let column = row + 1; column < size; column++)
        sum -= matrix[row * size + column] * sides[column * count + side];
      sides[row * count + side] = sum / matrix[row * size + row];
    }
  }
  return true;
}

function exchangeRows(matrix: Float64Array, width: number, a: number, b: number): void {
  for (let column = 0; column < width; column++) {
    const value = matrix[a * width + column];
    matrix[a * width + column] = matrix[b * width + column];
    matrix[b * width + column] = value;
  }
}
