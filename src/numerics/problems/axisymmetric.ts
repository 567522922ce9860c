import { attempt, Failure } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { axisymmetricEquation, type AxisymmetricEquation, type AxisymmetricOptions } from './axisymmetric/equation.js';
import { weightedErrors } from './axisymmetric/errors.js';
import { solveInContext } from './elliptic/solve.js';
import type { Problem, SolveContext } from './problem.js';
import type { ScalarSolution } from './scalar-solution.js';

/** What `axisymmetric` makes. */
export interface AxisymmetricProblem extends Problem<ScalarSolution> {
  readonly kind: 'axisymmetric';
  readonly options: AxisymmetricOptions;
}

/** A condition that was set aside may be why there is no solution, and a failure carries no notes. */
function withAxisNotes({ notes }: AxisymmetricEquation, solve: () => ScalarSolution): ScalarSolution {
  try {
    return solve();
  } catch (error) {
    if (!(error instanceof Failure) || error.place.key !== 'boundary' || notes.length === 0) throw error;
    throw new Failure(error.kind, `${error.reason} (${notes.join('; ')})`, error.place);
  }
}

/**
 * One Fourier mode of a diffusion problem in a body of revolution, on a meridian mesh: x runs along the axis and y is
 * the radius. Its field and outputs are those of `elliptic`; integrals and `errors` are weighted by y.
 *
 * @example axisymmetric({ source: 'y', boundary: [{ on: 'all', value: 0 }] })
 */
export function axisymmetric(options: AxisymmetricOptions = {}): AxisymmetricProblem {
  const solve = (mesh: Mesh, context: SolveContext): ScalarSolution => {
    const equation = axisymmetricEquation(mesh, options);
    const { space, exact, mode } = equation;
    const solution = withAxisNotes(equation, () => solveInContext(equation, options.solver, context));
    const measured = exact && weightedErrors(space, solution.weights, exact, mode);
    return { ...solution, ...measured, notes: [equation.notes, solution.notes ?? [], measured?.notes ?? []].flat() };
  };
  return { kind: 'axisymmetric', options, solve: (mesh, context = {}) => attempt(() => solve(mesh, context)) };
}
