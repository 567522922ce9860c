import type { Reals } from '../arrays.js';
import { checkChoice } from '../checks.js';
import { invalidInput } from '../failure.js';
import { refuseNullVectors } from './accuracy.js';
import { checkSymmetry, checkVector, mirrorsOf } from './checks.js';
import { type IterationLimits, type LinearMap, conjugateGradients } from './conjugate-gradients.js';
import { multigridCycle } from './multigrid/cycle.js';
import { diagonalScaling } from './scaling.js';
import type { Analysis, Factor, LinearSolver, SystemShape } from './solver.js';
import { type SparseMatrix, diagonalOf, multiply } from './sparse.js';
import { maxNorm, probeVector } from './vectors.js';

/** Options of `iterativeSolver`. */
export interface IterativeOptions extends IterationLimits {
  /** Algebraic multigrid, the default, or the matrix's diagonal. */
  readonly preconditioner?: 'multigrid' | 'diagonal';
}

function inverseDiagonal(matrix: SparseMatrix): LinearMap {
  const diagonal = diagonalOf(matrix);
  return (vector, image) => {
    for (let at = 0; at < image.length; at++) image[at] = vector[at] / diagonal[at];
  };
}

/** A cycle that round-off let through on a singular matrix turns any vector into a null vector. */
function checkedCycle(matrix: SparseMatrix): LinearMap {
  const cycle = multigridCycle(matrix);
  const image = new Float64Array(matrix.size);
  cycle(probeVector(matrix.size), image);
  const norm = maxNorm(image);
  const candidate = image.map((value) => value / norm);
  if (matrix.size > 0) refuseNullVectors(matrix, candidate, candidate);
  return cycle;
}

const PRECONDITIONERS = { multigrid: checkedCycle, diagonal: inverseDiagonal };

/** The rows with nothing but a diagonal, such as fixed values, each with that entry. */
function uncoupledRows({ size, rowStarts, columns, values }: SparseMatrix): [row: number, diagonal: number][] {
  const rows: [number, number][] = [];
  for (let row = 0; row < size; row++) {
    let diagonal = 0;
    let at = rowStarts[row];
    for (; at < rowStarts[row + 1] && (values[at] === 0 || columns[at] === row); at++) diagonal += values[at];
    if (at === rowStarts[row + 1]) rows.push([row, diagonal]);
  }
  return rows;
}

function analyzeIterative({ pattern, kind, onProgress }: SystemShape, options: IterativeOptions): Analysis {
  const { preconditioner = 'multigrid', tolerance, maxIterations } = options;
  checkChoice('preconditioner', preconditioner, Object.keys(PRECONDITIONERS));
  if (kind !== 'positive-definite') {
    throw invalidInput(
      `conjugate gradients need a positive definite matrix, and this is ${kind}; use the direct solver`,
    );
  }
  const { size, rowStarts, columns } = pattern;
  const mirrors = mirrorsOf(pattern);

  const factor = (values: Reals): Factor => {
    checkVector('the matrix', values, rowStarts[size]);
    const matrix = { size, rowStarts, columns, values: values.slice() };
    checkSymmetry(matrix, mirrors, diagonalScaling(matrix).rows);
    const precondition = PRECONDITIONERS[preconditioner](matrix);
    const uncoupled = uncoupledRows(matrix);
    const apply: LinearMap = (vector, image) => multiply(matrix, vector, image);
    const solve = (rightSide: Reals, guess?: Reals): Float64Array => {
      checkVector('the right side', rightSide, size);
      // Uncoupled rows have a scale of their own, which must not count in the relative residual.
      const coupledSide = rightSide.slice();
      const start = guess?.slice();
      for (const [row] of uncoupled) {
        coupledSide[row] = 0;
        if (start) start[row] = 0;
      }
      const settings = { precondition, guess: start, tolerance, maxIterations, onProgress };
      const { solution } = conjugateGradients(apply, coupledSide, settings);
      for (const [row, diagonal] of uncoupled) solution[row] = rightSide[row] / diagonal;
      return solution;
    };
    return { solve, solveTransposed: (rightSide) => solve(rightSide) };
  };
  return { factor };
}

/** Preconditioned conjugate gradients, for positive definite matrices. Its memory is proportional to the matrix's. */
export function iterativeSolver(options: IterativeOptions = {}): LinearSolver {
  return { analyze: (shape) => analyzeIterative(shape, options) };
}
