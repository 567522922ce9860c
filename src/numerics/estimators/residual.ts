import { attempt, invalidInput } from '../failure.js';
import { equationOn } from '../problems/elliptic-equation.js';
import type { EllipticProblem } from '../problems/elliptic.js';
import { ellipticResidual } from './elliptic-residual.js';
import type { Estimator } from './estimator.js';
import { weightsOf } from './weights.js';

export interface ResidualOptions {
  /** `H1`, the default, is ‖∇e‖; `energy` is the root of ∫∇e·k∇e + c·e². */
  readonly norm?: 'H1' | 'energy';
}

/**
 * Estimates a solution's error from its residual, by solving for the error among the functions of the next degree.
 * It needs no constants for the cells' shapes or the coefficients, and is typically 1.05 to 1.3 times the true error.
 *
 * @example pipe(solve(problem), estimate(residual(problem)))
 */
export function residual(problem: EllipticProblem, { norm = 'H1' }: ResidualOptions = {}): Estimator {
  return {
    estimate: (mesh, solution) =>
      attempt(() => {
        if (norm !== 'H1' && norm !== 'energy')
          throw invalidInput(`it must be H1 or energy; for ${norm}, use interpolationError`, { key: 'norm' });
        const equation = equationOn(mesh, problem.options);
        return ellipticResidual(equation, weightsOf(equation.space, solution), norm);
      }),
  };
}
