import type { Indices, Reals } from '../arrays.js';
import { invalidInput, limitExceeded } from '../failure.js';
import { checkRegular, solveRefined } from './accuracy.js';
import { checkSymmetry, checkVector, mirrorsOf } from './checks.js';
import { lazily, orElse } from './fallback.js';
import { type FrontTree, frontTree } from './fronts.js';
import { eliminate, workspaceRoom } from './multifrontal.js';
import { dissect } from './dissection.js';
import { type Scaling, diagonalScaling, equilibrate, scaled } from './scaling.js';
import type { Analysis, Factor, LinearSolver, MatrixKind, SystemShape, Inverse } from './solver.js';
import type { SparseMatrix } from './sparse.js';
import { substitute, transposed } from './triangles.js';
import { maxNorm, weighted } from './vectors.js';
import { MEMORY_LIMIT_BYTES } from '../web-assembly.js';

const FACTOR_LIMIT_BYTES = 2 ** 33;
/** A Cholesky factor with no smaller pivot, on a unit diagonal, is taken as regular without a probe. */
const SAFE_PIVOT = 1e-3;

/** The symbolic phase, with what a factorization will cost. */
interface DirectAnalysis extends Analysis {
  readonly operations: number;
  /** Whether the factor and the workspace are within the limits. */
  readonly fits: boolean;
}

interface Inverses {
  readonly plain: Inverse;
  readonly transposed: Inverse;
}

function cholesky(matrix: SparseMatrix, mirrors: Indices, tree: FrontTree): Inverses {
  const factor = eliminate(matrix, mirrors, tree, 'positive-definite');
  const inverse = substitute.bind(undefined, factor, tree.order);
  if (factor.smallestPivot < SAFE_PIVOT) checkRegular(matrix, inverse);
  return { plain: inverse, transposed: inverse };
}

function refined(matrix: SparseMatrix, mirrors: Indices, tree: FrontTree, kind: MatrixKind): Inverses {
  const factor = eliminate(matrix, mirrors, tree, kind);
  const inverse = substitute.bind(undefined, factor, tree.order);
  const inverseTransposed = substitute.bind(undefined, transposed(factor), tree.order);
  checkRegular(matrix, inverse, inverseTransposed);
  const transpose = lazily(() => ({ ...matrix, values: matrix.values.map((_, at) => matrix.values[mirrors[at]]) }));
  return {
    plain: (rightSide) => solveRefined(matrix, inverse, rightSide),
    transposed: (rightSide) => solveRefined(transpose(), inverseTransposed, rightSide),
  };
}

/** LDLᵀ, which gives way to pivoted LU if it turns out to need pivoting after all. */
function quasiDefinite(matrix: SparseMatrix, mirrors: Indices, tree: FrontTree): Inverses {
  const pivoted = lazily(() => refined(matrix, mirrors, tree, 'unsymmetric'));
  const unpivoted = orElse(['invalid-input'], () => refined(matrix, mirrors, tree, 'quasi-definite'), pivoted);
  const inverse: Inverse = (rightSide) =>
    orElse(
      ['not-converged'],
      () => unpivoted.plain(rightSide),
      () => pivoted().plain(rightSide),
    );
  return { plain: inverse, transposed: inverse };
}

function unscaled(inverses: Inverses, { rows, columns }: Scaling): Factor {
  const solve = (inverse: Inverse, before: Reals, after: Reals, rightSide: Reals): Float64Array => {
    checkVector('the right side', rightSide, before.length);
    const solution = weighted(inverse(weighted(rightSide, before)), after);
    if (!Number.isFinite(maxNorm(solution))) throw invalidInput('the solution overflows; choose other units');
    return solution;
  };
  return {
    solve: (rightSide) => solve(inverses.plain, rows, columns, rightSide),
    solveTransposed: (rightSide) => solve(inverses.transposed, columns, rows, rightSide),
  };
}

export function analyzeDirect({ pattern, kind, points }: SystemShape): DirectAnalysis {
  const { size, rowStarts, columns } = pattern;
  const mirrors = mirrorsOf(pattern);
  const tree = frontTree(pattern, dissect(pattern, points));
  const triangles = kind === 'unsymmetric' ? 2 : 1;
  const factorBytes = 8 * triangles * tree.entries;
  const workspaceBytes = 8 * workspaceRoom(tree, kind);
  const fits = factorBytes <= FACTOR_LIMIT_BYTES && workspaceBytes <= MEMORY_LIMIT_BYTES;

  const factor = (values: Reals): Factor => {
    if (!fits) {
      const gibibytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GiB`;
      throw limitExceeded(
        `a direct solve of ${size} unknowns needs ${gibibytes(factorBytes)} for its factor and ` +
          `${gibibytes(workspaceBytes)} of workspace, and the limits are 8 and 4 GiB; use fewer unknowns`,
      );
    }
    checkVector('the matrix', values, rowStarts[size]);
    const matrix = { size, rowStarts, columns, values };
    const scaling = kind === 'positive-definite' ? diagonalScaling(matrix) : equilibrate(matrix);
    if (kind === 'unsymmetric') return unscaled(refined(scaled(matrix, scaling), mirrors, tree, kind), scaling);
    checkSymmetry(matrix, mirrors, scaling.rows);
    const bothSides = { rows: scaling.rows, columns: scaling.rows };
    const invert = kind === 'positive-definite' ? cholesky : quasiDefinite;
    return unscaled(invert(scaled(matrix, bothSides), mirrors, tree), bothSides);
  };
  return { factor, operations: triangles * tree.operations, fits };
}

/** Supernodal Cholesky, LDLᵀ or LU, by the matrix's kind, in a nested dissection order. */
export const directSolver: LinearSolver = { analyze: analyzeDirect };
