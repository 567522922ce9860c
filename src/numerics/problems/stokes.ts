import { checkChoice } from '../checks.js';
import { attempt, invalidInput } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Observed } from '../progress.js';
import type { Problem, SolveContext } from './problem.js';
import { invertSubdomains } from './stokes/blocks.js';
import { stokesEquation, type CouplingOptions, type StokesOptions } from './stokes/equation.js';
import { solveIteratively } from './stokes/iteration.js';
import { solveMonolithic } from './stokes/monolithic.js';
import { stokesSolution, type StokesSolution } from './stokes/solution.js';
import { settle, stokesSystem, type StokesSystem, type Unknowns } from './stokes/system.js';

/** What `stokes` makes. */
export interface StokesProblem extends Problem<StokesSolution> {
  readonly kind: 'stokes';
  readonly options: StokesOptions;
}

function checkCoupling({ method, tolerance = 0.5, maxIterations = 1 }: CouplingOptions): void {
  checkChoice('coupling.method', method, ['iterative', 'monolithic']);
  if (!(tolerance > 0 && tolerance < 1))
    throw invalidInput(`must be above 0 and below 1, not ${tolerance}`, { key: 'coupling.tolerance' });
  if (!(maxIterations >= 1))
    throw invalidInput(`must be at least 1, not ${maxIterations}`, { key: 'coupling.maxIterations' });
}

function unknownsOf(
  system: StokesSystem,
  { coupling = {}, solver }: StokesOptions,
  { onProgress }: Observed,
): Unknowns {
  if (system.coupling.size === 0)
    return { weights: invertSubdomains(system, solver)(system.loads), multipliers: new Float64Array(0), iterations: 0 };
  if (coupling.method === 'monolithic') return solveMonolithic(system, solver);
  return solveIteratively(system, { ...coupling, solver, onProgress });
}

/**
 * The generalized Stokes problem αU − ∇·(μ∇U) + β∇ρ = f, β∇·U + γρ = h in the plane, with stabilized elements of equal
 * order. Parts of the mesh that touch without sharing vertices, as `joinSubdomains` makes them, are coupled by mortars.
 * Its outputs are `maxSpeed`, `minDensity`, `maxDensity` and, with interfaces, `interfaceIterations` and `jump`.
 *
 * @example stokes({ boundary: [{ on: 'top', value: [1, 0] }, { on: 'all', value: 0 }] })
 */
export function stokes(options: StokesOptions = {}): StokesProblem {
  const solve = (mesh: Mesh, context: SolveContext): StokesSolution => {
    checkCoupling(options.coupling ?? {});
    const system = stokesSystem(stokesEquation(mesh, options));
    const unknowns = unknownsOf(system, options, context);
    settle(system, unknowns);
    const solution = stokesSolution(system, unknowns);
    return context.previous
      ? solution
      : { ...solution, notes: [...system.constraints.notes, ...(solution.notes ?? [])] };
  };
  return { kind: 'stokes', options, solve: (mesh, context = {}) => attempt(() => solve(mesh, context)) };
}
