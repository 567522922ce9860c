import type { Indices, Reals } from '../arrays.js';
import { indefinite } from '../linalg/checks.js';
import { directSolver } from '../linalg/direct.js';
import { aggregate } from '../linalg/multigrid/aggregates.js';
import { multigridCycle } from '../linalg/multigrid/cycle.js';
import { galerkinProduct, product, transpose, type Rows } from '../linalg/multigrid/products.js';
import { prolongation } from '../linalg/multigrid/prolongation.js';
import { strengths } from '../linalg/multigrid/strength.js';
import type { MatrixKind } from '../linalg/solver.js';
import { diagonalOf, multiply, type SparseMatrix } from '../linalg/sparse.js';
import { addMultiple } from '../linalg/vectors.js';
import type { Transform } from './gmres.js';

export const transformOf =
  (matrix: Rows): Transform =>
  (vector) => {
    const image = new Float64Array(matrix.size);
    multiply(matrix, vector, image);
    return image;
  };

/** A positive definite matrix that couples the unknowns as strongly as an unsymmetric one does. */
function diffusionLike(matrix: SparseMatrix, mirrors: Indices): SparseMatrix {
  const { size, rowStarts, columns } = matrix;
  const values = matrix.values.map((value, at) => -(Math.abs(value) + Math.abs(matrix.values[mirrors[at]])) / 2);
  for (let row = 0; row < size; row++) {
    const diagonal = columns.indexOf(row, rowStarts[row]);
    let sum = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) if (at !== diagonal) sum -= values[at];
    values[diagonal] = Math.max(sum, -values[diagonal]) || 1;
  }
  return { ...matrix, values };
}

/** Of multigrid, on a positive definite coarse problem. With one, the outer iterations are a third more. */
const CYCLES = 3;

function cyclesOn(matrix: SparseMatrix): Transform {
  const cycle = multigridCycle(matrix);
  const [rest, step] = [new Float64Array(matrix.size), new Float64Array(matrix.size)];
  return (side: Reals) => {
    const solution = new Float64Array(matrix.size);
    cycle(side, solution);
    for (let count = 1; count < CYCLES; count++) {
      multiply(matrix, solution, rest);
      addMultiple(rest, -1, side);
      cycle(rest, step);
      addMultiple(solution, -1, step);
    }
    return solution;
  };
}

function inverseOf(matrix: SparseMatrix, kind: MatrixKind): Transform {
  if (kind === 'positive-definite') return cyclesOn(matrix);
  const factor = directSolver.analyze({ pattern: matrix, kind }).factor(matrix.values);
  return (side) => factor.solve(side);
}

/** P·(PᵀAP)⁻¹·Pᵀ, where P holds smoothed indicator functions of small groups of unknowns. */
export function coarseCorrection(matrix: SparseMatrix, kind: MatrixKind, mirrors: Indices): Transform {
  const symmetric = kind === 'positive-definite';
  const model = symmetric ? matrix : diffusionLike(matrix, mirrors);
  const diagonal = diagonalOf(model);
  if (!diagonal.every((value) => value > 0)) throw indefinite();
  const couplings = strengths(model, diagonal);
  const groups = aggregate(model, couplings);
  const { count } = groups;
  if (count === 0) return () => new Float64Array(matrix.size);
  const basis = prolongation(model, couplings, groups);
  const restriction = transpose(basis, count);
  const sorted = (rows: Rows): Rows => transpose(transpose(rows, count), count);
  const coarse = symmetric
    ? galerkinProduct(matrix, basis, count)
    : sorted(product(restriction, product(matrix, basis, count), count));
  const solve = inverseOf(coarse, kind);
  const [restrict, prolong] = [transformOf(restriction), transformOf(basis)];
  return (residual) => prolong(solve(restrict(residual)));
}
