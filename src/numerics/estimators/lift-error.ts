import { attempt } from '../failure.js';
import { flowOf } from '../problems/potential-flow/solution.js';
import { estimateOf, type Estimator } from './estimator.js';

/**
 * The error of a potential flow's lift coefficient, from the residual weighted by the lift's adjoint.
 *
 * @example pipe(solve(potentialFlow({ mach: 0.5, alpha: 2 })), estimate(liftError()))
 */
export function liftError(): Estimator {
  return {
    estimate: (_, solution) =>
      attempt(() => estimateOf({ of: 'lift', indicators: flowOf(solution).liftErrors, power: 1, order: 2 })),
  };
}
