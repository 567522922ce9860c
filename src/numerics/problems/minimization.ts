import { attempt } from '../failure.js';
import { errorNorms } from '../fem/error-norms.js';
import type { Mesh } from '../mesh/mesh.js';
import { transferredGuess } from './first-guess.js';
import { minimizationOn, type MinimizationOptions } from './minimization/equation.js';
import { minimize } from './minimization/minimize.js';
import type { Problem, SolveContext } from './problem.js';
import type { ScalarSolution } from './scalar-solution.js';

export interface MinimizationProblem extends Problem<ScalarSolution> {
  readonly kind: 'minimization';
  readonly options: MinimizationOptions;
}

/**
 * The function u with the least ∫F(x, y, z, u, ux, uy, uz), by Newton's method from the previous solution. A `flux` is
 * ∂F/∂(∇u)·n. Its field is `u`; its outputs are `min`, `max`, `energy` and `newtonSteps`.
 *
 * @example minimization({ functional: 'sqrt(1 + ux^2 + uy^2)', boundary: [{ on: 'all', value: 'x*y' }] })
 */
export function minimization(options: MinimizationOptions): MinimizationProblem {
  const solve = (mesh: Mesh, context: SolveContext): ScalarSolution => {
    const equation = minimizationOn(mesh, options);
    const { space, exact } = equation;
    const guess = transferredGuess(space, context);
    const solution = minimize(equation, { ...options, guess, onProgress: context.onProgress });
    if (!exact) return solution;
    const { errors, notes } = errorNorms(space, solution.weights, exact);
    return { ...solution, errors, notes: [...(solution.notes ?? []), ...notes] };
  };
  return { kind: 'minimization', options, solve: (mesh, context = {}) => attempt(() => solve(mesh, context)) };
}
