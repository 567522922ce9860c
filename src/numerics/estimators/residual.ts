import { attempt } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { axisymmetricEquation } from '../problems/axisymmetric/equation.js';
import type { AxisymmetricProblem } from '../problems/axisymmetric.js';
import { equationOn } from '../problems/elliptic/equation.js';
import type { EllipticProblem } from '../problems/elliptic.js';
import type { InterpolationProblem } from '../problems/interpolation.js';
import type { MinimizationProblem } from '../problems/minimization.js';
import type { Solution } from '../problems/problem.js';
import type { StokesProblem } from '../problems/stokes.js';
import { axisymmetricResidual } from './axisymmetric-residual.js';
import { ellipticResidual } from './elliptic-residual.js';
import type { Estimate, Estimator, Norm } from './estimator.js';
import { knownError } from './known-error.js';
import { minimizationResidual } from './minimization-residual.js';
import { withMissedLoads } from './missed-loads.js';
import { stokesResidual } from './stokes-residual.js';
import { weightsOf } from './weights.js';

/** Options of `residual`. */
export interface ResidualOptions {
  /**
   * Default `H1`; `L2` for interpolation. `energy` is the root of ∫∇e·k∇e + c·e². For linear scalar problems,
   * `L1`, `L2` and `Linf` take one more solve, or two with degree 1 and curves. For axisymmetric problems, all
   * integrals are weighted by the radius. For Stokes problems it is the velocity's error, and there is no `energy`.
   */
  readonly norm?: Norm | 'energy';
}

/**
 * Estimates a solution's error from its residual, by solving for the error among the functions of the next degree.
 * It needs no constants for the cells' shapes or the coefficients, and is typically 1.1 to 1.3 times the true error.
 * For an interpolation the residual is the error itself, so even a front that the mesh does not resolve is counted.
 *
 * @example pipe(solve(problem), estimate(residual(problem)))
 */
export function residual(
  problem: EllipticProblem | AxisymmetricProblem | InterpolationProblem | MinimizationProblem | StokesProblem,
  { norm = problem.kind === 'interpolation' ? 'L2' : 'H1' }: ResidualOptions = {},
): Estimator {
  const estimate = (mesh: Mesh, solution: Solution): Estimate => {
    if (problem.kind === 'interpolation') return knownError(mesh, solution, norm === 'energy' ? 'H1' : norm);
    if (problem.kind === 'minimization') return minimizationResidual(mesh, problem.options, solution, norm);
    if (problem.kind === 'stokes') return stokesResidual(mesh, problem.options, solution, norm);
    if (problem.kind === 'axisymmetric') {
      const equation = axisymmetricEquation(mesh, problem.options);
      return axisymmetricResidual(equation, weightsOf(equation.space, solution), norm);
    }
    const equation = equationOn(mesh, problem.options);
    return withMissedLoads(equation, ellipticResidual(equation, weightsOf(equation.space, solution), norm));
  };
  return { estimate: (mesh, solution) => attempt(() => estimate(mesh, solution)) };
}
