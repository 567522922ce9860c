import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { checkVector, mirrorsOf } from '../linalg/checks.js';
import type { IterationLimits } from '../linalg/conjugate-gradients.js';
import { directSolver } from '../linalg/direct.js';
import { firstThatConverges, lazily } from '../linalg/fallback.js';
import { incompleteInverse } from '../linalg/incomplete.js';
import type { Analysis, Factor, LinearSolver, SystemShape } from '../linalg/solver.js';
import { addMultiple } from '../linalg/vectors.js';
import { pickRows } from '../mesh/rows.js';
import { coarseCorrection, transformOf } from './coarse-space.js';
import { gmres, type Transform } from './gmres.js';
import { subdomainsOf, type Subdomain } from './subdomains.js';

/** Options of `schwarzSolver`. */
export interface SchwarzOptions extends IterationLimits {
  /** The fewest subdomains. There are more if one would have over 5,000 unknowns. Default 2. */
  readonly subdomains?: number;
  /** The layers of neighbors that each subdomain takes from the others. Default 2, and 1 in space. */
  readonly overlap?: number;
}

const LARGEST_SUBDOMAIN = 5000;
/** Incomplete factors of positive definite blocks halve the time as a rule. After so many steps, full ones take over. */
const MOST_INCOMPLETE_STEPS = 40;

/** Restricted additive Schwarz: each subdomain solves with its overlap, and keeps the values of its own unknowns. */
function localCorrection(subdomains: readonly Subdomain[], inverses: readonly Transform[]): Transform {
  return (residual) => {
    const correction = new Float64Array(residual.length);
    subdomains.forEach(({ unknowns, own }, index) => {
      const local = inverses[index](pickRows(residual, 1, unknowns));
      for (let i = 0; i < own.length; i++) correction[unknowns[own[i]]] = local[own[i]];
    });
    return correction;
  };
}

/** The coarse correction, and then the local one for what that leaves. */
function twoLevels(apply: Transform, coarse: Transform, local: Transform): Transform {
  return (residual) => {
    const correction = coarse(residual);
    const rest = apply(correction);
    for (let at = 0; at < rest.length; at++) rest[at] = residual[at] - rest[at];
    addMultiple(correction, 1, local(rest));
    return correction;
  };
}

function analyzeSchwarz(shape: SystemShape, options: SchwarzOptions): Analysis {
  const { pattern, kind, points, onProgress } = shape;
  const { subdomains: fewest = 2, overlap = points?.dimension === 3 ? 1 : 2, tolerance, maxIterations } = options;
  for (const [key, value] of Object.entries({ subdomains: fewest, overlap }))
    if (!(Number.isInteger(value) && value >= 1))
      throw invalidInput(`must be a whole number from 1 up, not ${value}`, { key });
  if (kind === 'quasi-definite')
    throw invalidInput('domain decomposition cannot solve a saddle point; use the direct solver');
  const mirrors = mirrorsOf(pattern);
  const subdomains = subdomainsOf(shape, Math.max(fewest, Math.ceil(pattern.size / LARGEST_SUBDOMAIN)), overlap);
  const analyses = lazily(() => subdomains.map((subdomain) => directSolver.analyze(subdomain.shape)));

  /** Gives a solver for each choice of the blocks' inverses. They share the coarse problem. */
  const solversFor = (values: Reals): ((inverses: readonly Transform[], most?: number) => Factor['solve']) => {
    const matrix = { ...pattern, values };
    const [apply, coarse] = [transformOf(matrix), coarseCorrection(matrix, kind, mirrors)];
    return (inverses, most = maxIterations) => {
      const precondition = twoLevels(apply, coarse, localCorrection(subdomains, inverses));
      return (rightSide, guess) => {
        checkVector('the right side', rightSide, pattern.size);
        if (guess) checkVector('the guess', guess, pattern.size);
        return gmres(apply, rightSide, { tolerance, maxIterations: most, precondition, guess, onProgress });
      };
    };
  };
  const factor = (given: Reals): Factor => {
    checkVector('the matrix', given, pattern.rowStarts[pattern.size]);
    const values = given.slice();
    const blocks = subdomains.map(({ shape, entries }) => ({ ...shape.pattern, values: pickRows(values, 1, entries) }));
    const factors = lazily(() => analyses().map((analysis, index) => analysis.factor(blocks[index].values)));
    const exact = (name: keyof Factor): Transform[] => factors().map((local) => (side) => local[name](side));
    const solverWith = solversFor(values);
    if (kind === 'unsymmetric') {
      const transposed = lazily(() => solversFor(pickRows(values, 1, mirrors))(exact('solveTransposed')));
      return { solve: solverWith(exact('solve')), solveTransposed: (rightSide) => transposed()(rightSide) };
    }
    const solve = firstThatConverges(
      solverWith(blocks.map(incompleteInverse), Math.min(maxIterations ?? Infinity, MOST_INCOMPLETE_STEPS)),
      () => solverWith(exact('solve')),
    );
    return { solve, solveTransposed: (rightSide) => solve(rightSide) };
  };
  return { factor };
}

/**
 * Two-level overlapping domain decomposition with GMRES, for positive definite and unsymmetric matrices.
 * Only the subdomains' blocks and a coarse problem are factored.
 *
 * @example elliptic({ source: 1, boundary: [{ on: 'all', value: 0 }], solver: schwarzSolver({ subdomains: 8 }) })
 */
export function schwarzSolver(options: SchwarzOptions = {}): LinearSolver {
  return { analyze: (shape) => analyzeSchwarz(shape, options) };
}
