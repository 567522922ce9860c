import { identity, pipe, type OperatorFunction } from 'rxjs';
import type { Estimator } from '../numerics/estimators/estimator.js';
import { invalidInput } from '../numerics/failure.js';
import type { Problem, Solution } from '../numerics/problems/problem.js';
import { checkConvergence } from '../operators/check-convergence.js';
import { estimate } from '../operators/estimate.js';
import { fitRates, type FitRatesOptions, type Rated } from '../operators/fit-rates.js';
import { refine } from '../operators/refine.js';
import type { Checked, Estimated, Snapshot, Solved } from '../operators/snapshot.js';
import { solve } from '../operators/solve.js';
import { mapLater } from '../operators/stage.js';
import { adapt } from './adapt.js';

/** A snapshot of a convergence study. */
export type Studied<S extends Solution = Solution> = Solved<S> & Partial<Estimated> & Checked & Rated;

/** Options of `convergenceStudy`. */
export interface StudyOptions<S extends Solution = Solution> extends FitRatesOptions {
  /** The number of meshes, the first included. Default 4. */
  readonly levels?: number;
  /** With one, its estimate is measured too; without, the problem needs an exact solution. */
  readonly estimator?: Estimator<S>;
  /** Makes the next mesh. Default `refine()`, which halves every edge. */
  readonly improve?: OperatorFunction<Studied<S>, Snapshot>;
}

/**
 * Solves a problem on finer and finer meshes, and emits each solution with the orders of convergence so far.
 *
 * @example of(snapshot(mesh)).pipe(convergenceStudy(problem)).subscribe((s) => console.log(s.rates.latest));
 */
export function convergenceStudy<S extends Solution>(
  problem: Problem<S>,
  { levels = 4, estimator, improve = refine(), minVertices }: StudyOptions<S> = {},
): OperatorFunction<Snapshot, Studied<S>> {
  const measure: OperatorFunction<Solved<S>, Solved<S>> = estimator ? estimate(estimator) : identity;
  const checked = mapLater((solved: Solved<S>) => {
    if (!(Number.isInteger(levels) && levels >= 1))
      throw invalidInput(`it must be a whole number from 1 up, not ${levels}`, { key: 'levels' });
    if (solved.solution.errors || estimator) return solved;
    throw invalidInput('a convergence study needs a problem with an `exact` solution, or an `estimator`');
  });
  return adapt<Studied<S>>({
    assess: pipe(
      solve(problem),
      checked,
      measure,
      fitRates({ minVertices }),
      checkConvergence({ iterations: levels - 1 }),
    ),
    improve,
  });
}
