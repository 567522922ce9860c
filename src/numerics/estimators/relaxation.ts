import { either as E } from 'fp-ts';
import type { Indices, Reals } from '../arrays.js';
import { attempt } from '../failure.js';
import { conjugateGradients, type LinearMap } from '../linalg/conjugate-gradients.js';
import { diagonalOf, type SparseMatrix } from '../linalg/sparse.js';
import { addMultiple, dot, maxNorm } from '../linalg/vectors.js';

/** The rows of a matrix that are solved for. */
interface FreeRows {
  readonly matrix: SparseMatrix;
  readonly rows: Indices;
  readonly diagonal: Reals;
}

/** On well-shaped cells the bubbles' matrix is well conditioned, so a few sweeps solve it. */
const SWEEPS = 2;

/** The sweeps' result stands unless its squares fall short by more than this factor; the estimate's margin covers that. */
const SHORTFALL = 1.3;

/** A stack of needles takes about an iteration for each. Any iterate is nearer than the one before. */
const LIMITS = { tolerance: 1e-3, maxIterations: 300 };

/** A share of the diagonal that keeps the matrix definite in spite of round-off. */
const SHIFT = 1e-14;

/** The rows that have a diagonal entry and are not held. */
export function freeRows(matrix: SparseMatrix, held: Indices = new Int32Array()): FreeRows {
  const diagonal = diagonalOf(matrix);
  for (const row of held) diagonal[row] = 0;
  const rows = new Int32Array(matrix.size);
  let count = 0;
  for (let row = 0; row < matrix.size; row++) if (diagonal[row] > 0) rows[count++] = row;
  return { matrix, rows: rows.subarray(0, count), diagonal };
}

/** Symmetric Gauss–Seidel, in place. */
export function relax({ matrix, rows, diagonal }: FreeRows, vector: Reals, x: Float64Array, sweeps = SWEEPS): void {
  const { rowStarts, columns, values } = matrix;
  const count = rows.length;
  for (let pass = 0; pass < 2 * sweeps; pass++) {
    for (let step = 0; step < count; step++) {
      const row = rows[pass % 2 === 0 ? step : count - 1 - step];
      let rest = vector[row];
      for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) rest -= values[at] * x[columns[at]];
      x[row] += rest * (1 / diagonal[row]);
    }
  }
}

function multiplyFree({ matrix, rows, diagonal }: FreeRows, x: Reals, image: Float64Array): void {
  const { rowStarts, columns, values } = matrix;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    let sum = SHIFT * diagonal[row] * x[row];
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) sum += values[at] * x[columns[at]];
    image[row] = sum;
  }
}

function sumOfSquares(values: Reals, unit: number): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += (values[at] / unit) ** 2;
  return sum;
}

/**
 * Adds to a relaxed x what the sweeps missed, if that is much. In a stack of needles, an error that varies only along
 * them is a sum of bubbles whose steep slopes cancel, and sweeps would need stretch² passes to find it.
 */
export function addSlowModes(free: FreeRows, vector: Reals, x: Float64Array): void {
  const apply: LinearMap = (given, image) => multiplyFree(free, given, image);
  const [image, rest] = [new Float64Array(x.length), new Float64Array(x.length)];
  apply(x, image);
  for (const row of free.rows) rest[row] = vector[row] - image[row];
  const precondition: LinearMap = (side, result) => relax(free, side, result.fill(0), 1);
  const found = attempt(() => conjugateGradients(apply, rest, { ...LIMITS, precondition }, 'stop'));
  if (E.isLeft(found)) return;
  const { solution: missed } = found.right;
  const whole = x.slice();
  addMultiple(whole, 1, missed);
  const unit = maxNorm(whole);
  const squares = (values: Reals): number => sumOfSquares(values, unit);
  const energy = dot(x, image);
  // Slow modes have far more value for their energy than fast ones, so either may show them.
  if (dot(missed, rest) > (SHORTFALL - 1) * Math.abs(energy) || squares(whole) > SHORTFALL * squares(x)) x.set(whole);
}
