import type { Reals } from '../arrays.js';
import { analyzeDirect } from './direct.js';
import { firstThatConverges, lazily, orElse } from './fallback.js';
import { iterativeSolver } from './iterative.js';
import type { Analysis, Factor, LinearSolver, SystemShape } from './solver.js';

/** A multigrid iteration takes as long as this many operations of a factorization, for each entry of the matrix. */
const ITERATION_COST = 150;
/** Multigrid is chosen if a factorization would cost more iterations than this. Its setup and a solve take about 35. */
const BREAK_EVEN = 60;
/** Where there is no direct solve to turn to. */
const MOST_ITERATIONS = 5000;

function analyze(shape: SystemShape): Analysis {
  if (shape.kind !== 'positive-definite') return analyzeDirect(shape);
  const direct = orElse(
    ['limit-exceeded'],
    () => analyzeDirect(shape),
    () => undefined,
  );
  const lastResort = lazily(() => iterativeSolver({ maxIterations: MOST_ITERATIONS }).analyze(shape));
  if (!direct?.fits) return lastResort();

  const directCost = direct.operations / (ITERATION_COST * shape.pattern.rowStarts[shape.pattern.size]);
  const factorDirectly = (values: Reals): Factor =>
    orElse(
      ['limit-exceeded'],
      () => direct.factor(values),
      () => lastResort().factor(values),
    );
  if (!(directCost > BREAK_EVEN)) return { factor: factorDirectly };

  // Iterating for as long as a factorization would take at most doubles the time, if multigrid does not converge.
  const multigrid = iterativeSolver({ maxIterations: Math.ceil(directCost) }).analyze(shape);
  const factor = (values: Reals): Factor => {
    const kept = values.slice();
    const solve = firstThatConverges(multigrid.factor(kept).solve, () => factorDirectly(kept).solve);
    return { solve, solveTransposed: (rightSide) => solve(rightSide) };
  };
  return { factor };
}

/**
 * The solver that problems use unless they are given another. It is the direct solver, but for a positive definite
 * matrix whose factor would cost much more than multigrid or not fit in memory, as in large 3D problems.
 */
export const defaultSolver: LinearSolver = { analyze };
