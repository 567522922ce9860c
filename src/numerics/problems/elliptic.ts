import type { Reals } from '../arrays.js';
import { attempt } from '../failure.js';
import type { Sampler } from '../fem/coefficient.js';
import { errorNorms } from '../fem/error-norms.js';
import type { Mesh } from '../mesh/mesh.js';
import { equationOn, type EllipticEquation, type EllipticOptions } from './elliptic/equation.js';
import { solveInContext } from './elliptic/solve.js';
import type { Problem, Solution, SolveContext } from './problem.js';
import type { ScalarSolution } from './scalar-solution.js';

/** What `elliptic` makes. */
export interface EllipticProblem extends Problem<ScalarSolution> {
  readonly kind: 'elliptic';
  readonly options: EllipticOptions;
}

/** The true errors; in energy too, if the coefficients are scalars that are constant in each region. */
function errorsOf(
  equation: EllipticEquation,
  weights: Reals,
  exact: Sampler,
): Required<Pick<Solution, 'errors' | 'notes'>> {
  const { space, conductivity, reaction } = equation;
  const [scalar, ...others] = conductivity.entries;
  if (others.length > 0 || !scalar.uniform || !reaction.uniform) return errorNorms(space, weights, exact);
  const byCell = new Float64Array(4 * space.mesh.cellCount);
  const { errors, notes } = errorNorms(space, weights, exact, { byCell });
  const [ks, cs] = [scalar.constants, reaction.constants];
  let energy = 0;
  space.mesh.regions.forEach((region, cell) => {
    energy += (ks.get(region) ?? 0) * byCell[4 * cell] + Math.abs(cs.get(region) ?? 0) * byCell[4 * cell + 1];
  });
  return { errors: { ...errors, energy: Math.sqrt(energy) }, notes };
}

/**
 * The problem −∇·(k∇u) + b·∇u + cu = f, on triangles, tetrahedra or a surface. Its field is `u`; its outputs are `min`,
 * `max` and, without convection, `energy`: ½a(u, u) − ℓ(u).
 *
 * @example elliptic({ source: 1, boundary: [{ on: 'all', value: 0 }] })
 */
export function elliptic(options: EllipticOptions = {}): EllipticProblem {
  const solve = (mesh: Mesh, context: SolveContext): ScalarSolution => {
    const equation = equationOn(mesh, options);
    const { exact } = equation;
    const solution = solveInContext(equation, options.solver, context);
    if (!exact) return solution;
    const { errors, notes } = errorsOf(equation, solution.weights, exact);
    return { ...solution, errors, notes: [...(solution.notes ?? []), ...notes] };
  };
  return { kind: 'elliptic', options, solve: (mesh, context = {}) => attempt(() => solve(mesh, context)) };
}
