import type { Reals } from '../../arrays.js';
import { invalidInput, notConverged } from '../../failure.js';
import { maxNorm } from '../../linalg/vectors.js';
import { vertexField } from '../../mesh/field.js';
import { vertexAverages } from '../../mesh/vertex-averages.js';
import type { Solution } from '../problem.js';
import type { FlowDomain } from './domain.js';
import { MACH_LIMIT } from './gas.js';
import type { FlowIteration } from './iteration.js';
import { liftErrorsOf } from './lift-errors.js';
import { pressureForces, skinOf, type Skin } from './skin.js';

/**
 * A flow, with speed and density 1 in the free stream. Its fields are `potential`, which jumps by the circulation behind
 * a trailing edge, `velocity`, `mach` and `pressureCoefficient` at the vertices, and `density` in the cells.
 */
export interface FlowSolution extends Solution {
  /** One for each body. */
  readonly skins: readonly Skin[];
  /** Two numbers a cell: the gradient of the potential, without its jump. */
  readonly cellVelocities: Reals;
  /** At each vertex, the change of the lift coefficient that a unit source of mass there would cause. */
  readonly adjoint: Reals;
  /** Each cell's share of the output `liftError`. */
  readonly liftErrors: Reals;
  readonly chord: number;
}

export const isFlow = (solution: Solution): solution is FlowSolution => 'skins' in solution && 'adjoint' in solution;

/** Throws unless the solution is a flow. */
export function flowOf(solution: Solution): FlowSolution {
  if (isFlow(solution)) return solution;
  throw invalidInput('this stage needs the solution of a potential-flow problem');
}

/** A real shock at this Mach number loses 2% of the total pressure; an isentropic one loses none. */
const STRONG_SHOCK = 1.3;
const SHOCK_WARNING =
  `the flow passes Mach ${STRONG_SHOCK}, so its shock is too strong for the potential model: ` +
  'a real one would be weaker and further forward, with another lift';
const NOT_UNIQUE = 'the potential model has several solutions here, and this one is unstable; do not trust its lift';
const FEWEST_WALL_EDGES = 20;
const COARSE_WALL = `a wall has fewer than ${FEWEST_WALL_EDGES} edges, too few to trust the lift or its estimated error`;
const SHARP_NOSE = 'a leading edge is sharp: where the flow turns around it, the highest speed depends on the mesh';
const NO_EDGE = 'a body with no sharp trailing edge was given no circulation';

/** Averages of the cells' velocities, but on the walls their more accurate tangential ones. */
function vertexVelocities({ mesh }: FlowDomain, cellVelocities: Reals, skins: readonly Skin[]): Reals {
  const velocities = vertexAverages(mesh, cellVelocities, 2);
  for (const { vertices, x, y, velocity } of skins) {
    const last = vertices.length - 1;
    for (let i = 0; i < last; i++) {
      const before = i === 0 ? last - 1 : i - 1;
      const [ax, ay, bx, by] = [x[i] - x[before], y[i] - y[before], x[i + 1] - x[i], y[i + 1] - y[i]];
      // Where the wall turns back, at a sharp edge, the flow leaves along the bisector.
      const sign = i === 0 && ax * bx + ay * by < 0 ? -1 : 1;
      const ratio = (sign * Math.hypot(bx, by)) / Math.hypot(ax, ay);
      const [tx, ty] = [ratio * ax + bx, ratio * ay + by];
      velocities[2 * vertices[i]] = (velocity[i] * tx) / Math.hypot(tx, ty);
      velocities[2 * vertices[i] + 1] = (velocity[i] * ty) / Math.hypot(tx, ty);
    }
  }
  return velocities;
}

/** The solution at some unknowns, to which `iteration` has just converged. */
export function flowSolution(iteration: FlowIteration, unknowns: Reals, counts: Solution['outputs']): FlowSolution {
  const { balance } = iteration;
  const { domain, gas, velocities: cellVelocities } = balance;
  const { mesh, chord, direction } = domain;
  const { coordinates, vertexCount } = mesh;
  const skins = domain.bodies.map((body) => skinOf(domain, gas, body, unknowns));
  const velocity = vertexVelocities(domain, cellVelocities, skins);
  const squaredSpeeds = new Float64Array(vertexCount).map((_, i) => velocity[2 * i] ** 2 + velocity[2 * i + 1] ** 2);
  const mach = squaredSpeeds.map((s) => Math.sqrt(gas.squaredMach(s)));
  const pressure = squaredSpeeds.map((s) => gas.pressureCoefficient(s));
  const potential = mach.map(
    (_, i) => unknowns[i] + direction[0] * coordinates[2 * i] + direction[1] * coordinates[2 * i + 1],
  );
  const circulation = domain.circulationsOf(unknowns).reduce((sum, gamma) => sum + gamma, 0);
  const adjoint = iteration.system.adjoint().map((value) => (2 * value) / chord);
  const liftErrors = liftErrorsOf(balance, skins, adjoint);
  const maxMach = maxNorm(mach);
  const sharpNose = domain.bodies.some((body) => body.sharpNose);
  if (!(maxMach < 0.999 * MACH_LIMIT)) {
    const remedy = `${sharpNose ? 'round the sharp leading edge, or ' : ''}lower mach or alpha`;
    throw notConverged(`the flow passes Mach ${MACH_LIMIT}, far beyond the potential model; ${remedy}`);
  }
  return {
    fields: [
      vertexField('potential', potential),
      { name: 'velocity', degree: 1, components: 2, values: velocity },
      vertexField('mach', mach),
      vertexField('pressureCoefficient', pressure),
      { name: 'density', degree: 0, components: 1, values: balance.densities.values },
    ],
    unknowns: domain.size - 1,
    outputs: {
      lift: (2 * circulation) / chord,
      liftError: liftErrors.reduce((sum, share) => sum + share, 0),
      ...pressureForces(domain, gas, unknowns),
      maxMach,
      minPressureCoefficient: pressure.reduce((lowest, value) => Math.min(lowest, value)),
      circulation,
      ...counts,
    },
    notes: [
      ...(maxMach > STRONG_SHOCK ? [SHOCK_WARNING] : []),
      ...(sharpNose ? [SHARP_NOSE] : []),
      ...(domain.vortices.every((_, i) => iteration.system.isStable(i)) ? [] : [NOT_UNIQUE]),
      ...(domain.bodies.some(({ lengths }) => lengths.length < FEWEST_WALL_EDGES) ? [COARSE_WALL] : []),
      ...(domain.vortices.length < skins.length ? [NO_EDGE] : []),
    ],
    skins,
    cellVelocities,
    adjoint,
    liftErrors,
    chord,
  };
}
