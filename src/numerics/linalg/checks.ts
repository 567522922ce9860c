import type { Indices, Reals } from '../arrays.js';
import { type Failure, invalidInput } from '../failure.js';
import type { SparseMatrix, SparsePattern } from './sparse.js';

const REMEDY =
  'check that every part of the domain has a condition that fixes its value, or a reaction that is not tiny';

export const singular = (unknown: number): Failure =>
  invalidInput(
    `the matrix is singular to working precision, at unknown ${unknown}; ${REMEDY}, and that no conductivity is some 1e13 times its neighbor's`,
  );

export const indefinite = (unknown?: number): Failure =>
  invalidInput(
    `the matrix is singular or not positive definite${unknown === undefined ? '' : `, at unknown ${unknown}`}; ` +
      `${REMEDY}, and the signs of the coefficients`,
  );

export function checkVector(name: string, vector: Reals, length: number): void {
  if (vector.length !== length) throw invalidInput(`${name} has ${vector.length} entries, but needs ${length}`);
  for (let at = 0; at < length; at++) {
    if (!Number.isFinite(vector[at])) throw invalidInput(`entry ${at} of ${name} is ${vector[at]}`);
  }
}

/** Checks a pattern, and returns for each entry (i, j) the place of (j, i). */
export function mirrorsOf({ size, rowStarts, columns }: SparsePattern): Indices {
  if (rowStarts.length !== size + 1 || rowStarts[0] !== 0 || rowStarts[size] > columns.length) {
    throw invalidInput(`rowStarts must have ${size + 1} entries, from 0 to the number of the matrix's entries`);
  }
  const mirrors = new Int32Array(rowStarts[size]);
  const unmatched = rowStarts.slice(0, size);
  for (let row = 0; row < size; row++) {
    let hasDiagonal = false;
    for (let at = rowStarts[row], end = rowStarts[row + 1], previous = -1; at < end; at++) {
      const column = columns[at];
      if (!(column > previous && column < size)) {
        throw invalidInput(`the columns of row ${row} must rise, and lie between 0 and ${size - 1}`);
      }
      previous = column;
      if (column === row) hasDiagonal = true;
      const mirror = unmatched[column]++;
      if (mirror >= rowStarts[column + 1] || columns[mirror] !== row) {
        throw invalidInput(`the pattern is not symmetric in row or column ${column}; store zeros to make it so`);
      }
      mirrors[at] = mirror;
    }
    if (!hasDiagonal) throw invalidInput(`row ${row} has no diagonal entry; store a zero there`);
  }
  return mirrors;
}

/** Refuses a matrix whose triangles differ by more than round-off, relative to its equilibrated form. */
export function checkSymmetry(
  { size, rowStarts, columns, values }: SparseMatrix,
  mirrors: Indices,
  scales: Reals,
): void {
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; columns[at] < row; at++) {
      if (Math.abs(values[at] - values[mirrors[at]]) * scales[row] * scales[columns[at]] > 1e-9) {
        throw invalidInput(
          `entries (${row}, ${columns[at]}) and (${columns[at]}, ${row}) differ; use kind 'unsymmetric'`,
        );
      }
    }
  }
}
