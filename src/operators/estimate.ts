import type { Estimator } from '../numerics/estimators/estimator.js';
import { notConverged, unwrap } from '../numerics/failure.js';
import type { Solution } from '../numerics/problems/problem.js';
import type { Estimated, Solved } from './snapshot.js';
import { stage, type Stage } from './stage.js';

/**
 * Estimates the error of each snapshot's solution, in total and cell by cell.
 *
 * @example pipe(solve(problem), estimate(residual(problem)))
 */
export function estimate<S extends Solution>(estimator: Estimator<S>): Stage<Solved<S>, Pick<Estimated, 'estimate'>> {
  return stage(({ mesh, solution }: Solved<S>) => {
    const result = unwrap(estimator.estimate(mesh, solution));
    if (!Number.isFinite(result.total)) throw notConverged(`the estimate of the error is ${result.total}`);
    return { estimate: result };
  });
}
