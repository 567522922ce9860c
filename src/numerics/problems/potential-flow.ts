import type { Reals } from '../arrays.js';
import { attempt, invalidInput } from '../failure.js';
import type { LinearSolver } from '../linalg/solver.js';
import type { Mesh } from '../mesh/mesh.js';
import { interpolateFields } from '../transfer/interpolate.js';
import type { FlowLabels } from './potential-flow/boundary.js';
import { solveCoupled } from './potential-flow/continuation.js';
import { FlowDomain } from './potential-flow/domain.js';
import { Gas } from './potential-flow/gas.js';
import { FlowIteration } from './potential-flow/iteration.js';
import { MassBalance } from './potential-flow/mass-balance.js';
import { solveBySecant } from './potential-flow/secant.js';
import { flowSolution, type FlowSolution } from './potential-flow/solution.js';
import type { Problem, SolveContext } from './problem.js';

export interface PotentialFlowOptions extends FlowLabels {
  /** Of the free stream: from 0, which is incompressible, to below 1. */
  readonly mach: number;
  /** The angle from the x axis to the free stream, in degrees. Default 0. */
  readonly alpha?: number;
  /** The ratio of specific heats. Default 1.4. */
  readonly kappa?: number;
  /** Finds the circulation as one more unknown of `newton` (the default), or by the `secant` method around it. */
  readonly kutta?: 'newton' | 'secant';
  /** The length that the coefficients refer to. Default: from the trailing edge to the farthest point of the wall. */
  readonly chord?: number;
  /** The largest mass imbalance at a vertex, as a share of the free stream's flux across a chord. Default 1e-9. */
  readonly tolerance?: number;
  /** Default `defaultSolver`. Systems are positive definite unless the flow comes near Mach 1. */
  readonly solver?: LinearSolver;
}

export interface PotentialFlowProblem extends Problem<FlowSolution> {
  readonly kind: 'potential-flow';
  readonly options: PotentialFlowOptions;
}

function previousVelocities(mesh: Mesh, { previous }: SolveContext): Reals | undefined {
  const field = previous?.solution.fields.find(({ name, degree }) => name === 'velocity' && degree === 1);
  if (!previous || !field) return undefined;
  const [{ values }] = interpolateFields(previous.mesh, [field], mesh);
  const velocities = new Float64Array(2 * mesh.cellCount);
  for (let at = 0; at < mesh.cells.length; at++)
    for (let axis = 0; axis < 2; axis++)
      velocities[2 * Math.floor(at / 3) + axis] += values[2 * mesh.cells[at] + axis] / 3;
  return velocities;
}

/** Throws if an option is out of range. */
export function checkFlowOptions({
  mach,
  alpha = 0,
  kappa = 1.4,
  kutta = 'newton',
  chord = 1,
  tolerance = 1e-9,
}: PotentialFlowOptions): void {
  const demand = (key: string, holds: boolean, wanted: string, given: unknown): void => {
    if (!holds) throw invalidInput(`must be ${wanted}, not ${given}`, { key });
  };
  demand('mach', mach >= 0 && mach < 1, 'from 0 to below 1, as the free stream has to be subsonic', mach);
  demand('alpha', Math.abs(alpha) < 90, 'between -90 and 90 degrees', alpha);
  demand('kappa', kappa > 1 && kappa <= 3, 'above 1 and at most 3', kappa);
  demand('kutta', kutta === 'newton' || kutta === 'secant', 'newton or secant', kutta);
  demand('chord', chord > 0 && chord < Infinity, 'a length above 0', chord);
  demand('tolerance', tolerance > 0 && tolerance < 1, 'between 0 and 1', tolerance);
}

function solveFlow(mesh: Mesh, options: PotentialFlowOptions, context: SolveContext): FlowSolution {
  checkFlowOptions(options);
  const { mach, alpha = 0, kappa = 1.4, tolerance = 1e-9, solver } = options;
  const { onProgress } = context;
  const domain = new FlowDomain(mesh, { ...options, alpha });
  const iteration = new FlowIteration(new MassBalance(domain, new Gas(mach, kappa)), { solver, onProgress });
  const uniform = domain.velocitiesOf(new Float64Array(domain.size), 1);
  const previous = previousVelocities(mesh, context);
  if (options.kutta === 'secant') {
    const { unknowns, steps } = solveBySecant(iteration, previous ?? uniform, { tolerance, onProgress });
    return flowSolution(iteration, unknowns, { alpha, newtonSteps: iteration.steps, secantSteps: steps });
  }
  const unknowns = solveCoupled(iteration, previous ? [previous, uniform] : [uniform], tolerance);
  return flowSolution(iteration, unknowns, { alpha, newtonSteps: iteration.steps });
}

/**
 * Steady, inviscid, compressible flow around the holes of a plane mesh, with the Kutta condition at sharp trailing edges.
 * Its outputs are the coefficients `lift` (from the circulation), `liftError`, `pressureLift`, `drag` and `moment`, and
 * `maxMach`, `minPressureCoefficient`, `circulation`, `alpha`, `newtonSteps` and, with that method, `secantSteps`.
 *
 * @example potentialFlow({ mach: 0.5, alpha: 2 })
 */
export function potentialFlow(options: PotentialFlowOptions): PotentialFlowProblem {
  return {
    kind: 'potential-flow',
    options,
    solve: (mesh, context = {}) => attempt(() => solveFlow(mesh, options, context)),
  };
}
