// Incomplete Cholesky that changes the diagonal alone: A ≈ (D + L)·D⁻¹·(D + Lᵀ), where L is A's own lower triangle.
import type { Reals } from '../arrays.js';
import { indefinite } from './checks.js';
import type { Inverse } from './solver.js';
import type { SparseMatrix } from './sparse.js';

/** Where entries of both signs would take a pivot below this share of the diagonal, it is left at that. */
const LEAST_PIVOT = 0.5;

/** 1/dᵢ, with dᵢ = aᵢᵢ − Σ aᵢⱼ²/dⱼ over j < i. */
function inversePivots({ size, rowStarts, columns, values }: SparseMatrix): Float64Array {
  const inverses = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    let sum = 0;
    let at = rowStarts[row];
    for (; columns[at] < row; at++) sum += values[at] * (values[at] * inverses[columns[at]]);
    if (!(values[at] > 0)) throw indefinite();
    inverses[row] = 1 / Math.max(values[at] - sum, LEAST_PIVOT * values[at]);
  }
  return inverses;
}

function forward({ size, rowStarts, columns, values }: SparseMatrix, inverses: Reals, x: Float64Array): void {
  for (let row = 0; row < size; row++) {
    let sum = x[row];
    for (let at = rowStarts[row]; columns[at] < row; at++) sum -= values[at] * x[columns[at]];
    x[row] = sum * inverses[row];
  }
}

function backward({ size, rowStarts, columns, values }: SparseMatrix, inverses: Reals, x: Float64Array): void {
  for (let row = size - 1; row >= 0; row--) {
    let sum = 0;
    for (let at = rowStarts[row + 1] - 1; columns[at] > row; at--) sum += values[at] * x[columns[at]];
    x[row] -= sum * inverses[row];
  }
}

/** An approximate inverse of a positive definite matrix, at the cost of one product with it. */
export function incompleteInverse(matrix: SparseMatrix): Inverse {
  const inverses = inversePivots(matrix);
  return (rightSide) => {
    const solution = rightSide.slice();
    forward(matrix, inverses, solution);
    backward(matrix, inverses, solution);
    return solution;
  };
}
