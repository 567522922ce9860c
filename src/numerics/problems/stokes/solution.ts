import type { Reals } from '../../arrays.js';
import { pointArrays } from '../../fem/batch.js';
import type { Sampler } from '../../fem/coefficient.js';
import { errorNorms } from '../../fem/error-norms.js';
import { sample } from '../../fem/sample.js';
import { sweep } from '../../fem/sweep.js';
import { pickRows } from '../../mesh/rows.js';
import { jumpAt, multipliersAt, pointsOf, type Mortar } from '../../mortar/multipliers.js';
import type { Solution } from '../problem.js';
import { extremesOf, notesOnBends } from '../scalar-solution.js';
import { COMPONENTS, DENSITY, type StokesEquation } from './equation.js';
import type { StokesSystem, Unknowns } from './system.js';

/** The multiplier on one straight interface. */
interface InterfaceTraction {
  /** The subdomains to the left and to the right of `points`, counted from 0. */
  readonly subdomains: readonly number[];
  /** x and y of the nodes of the coarser trace, from end to end. */
  readonly points: Reals;
  /** The two components at each point of λ = μ ∂U/∂n − βρn, with n out of the second subdomain. */
  readonly traction: Reals;
}

/** Its fields are `velocity` and `density`. */
export interface StokesSolution extends Solution {
  readonly interfaces: readonly InterfaceTraction[];
}

function tractionOn({ space }: StokesEquation, mortar: Mortar, multipliers: Reals): InterfaceTraction {
  const { coarse, traces } = mortar;
  const traction = new Float64Array(2 * coarse.nodes.length).map((_, at) =>
    multipliersAt(mortar, at >> 1).reduce((sum, [row, factor]) => sum + factor * multipliers[2 * row + (at & 1)], 0),
  );
  const subdomains = traces.map(({ subdomain }) => subdomain);
  return { subdomains, points: pickRows(space.points, 2, coarse.nodes), traction };
}

function jumpNorm(mortars: readonly Mortar[], velocity: Reals): number {
  let sum = 0;
  for (const mortar of mortars)
    for (const point of pointsOf(mortar)) sum += point.weight * Math.hypot(...jumpAt(mortar, velocity, point)) ** 2;
  return Math.sqrt(sum);
}

/** The density, with the mean of the exact one wherever the equations leave that free. */
function levelled({ equation: { space }, enclosures }: StokesSystem, density: Reals, exact: Sampler): Reals {
  const level = density.slice();
  const found = pointArrays(3);
  for (const { nodes } of enclosures.filter(({ incompressible }) => incompressible)) {
    const isInside = new Uint8Array(space.nodeCount);
    for (const node of nodes) isInside[node] = 1;
    let [excess, area] = [0, 0];
    sweep(space, { quadrature: 6 }, (batch) => {
      const wanted = exact.at(batch);
      sample(batch, space, density, found);
      for (let p = 0; p < batch.count; p++) {
        const weight = batch.weights[p] * isInside[space.mesh.cells[3 * batch.cells[p]]];
        excess += weight * (found[0][p] - wanted[p]);
        area += weight;
      }
    });
    for (const node of nodes) level[node] -= excess / area;
  }
  return level;
}

function errorsOf(system: StokesSystem, velocity: Reals, density: Reals): Pick<Solution, 'errors' | 'notes'> {
  const { space, exact } = system.equation;
  if (!exact) return {};
  const [x, y] = exact.velocity.map((wanted, component) =>
    errorNorms(space, velocity, wanted, { key: 'exact.velocity', components: 2, component }),
  );
  const errors = { L2: Math.hypot(x.errors.L2, y.errors.L2), H1: Math.hypot(x.errors.H1, y.errors.H1) };
  const notes = [...new Set([...x.notes, ...y.notes])];
  if (!exact.density) return { errors, notes };
  const inDensity = errorNorms(space, levelled(system, density, exact.density), exact.density, {
    key: 'exact.density',
  });
  return { errors: { ...errors, density: inDensity.errors.L2 }, notes };
}

export function stokesSolution(system: StokesSystem, { weights, multipliers, iterations }: Unknowns): StokesSolution {
  const { equation, constraints } = system;
  const { space, mortars } = equation;
  const { degree } = space.basis;
  const velocity = new Float64Array(2 * space.nodeCount).map((_, at) => weights[COMPONENTS * (at >> 1) + (at & 1)]);
  const density = new Float64Array(space.nodeCount).map((_, node) => weights[COMPONENTS * node + DENSITY]);
  const speeds = density.map((_, node) => Math.hypot(velocity[2 * node], velocity[2 * node + 1]));
  const { min: minDensity, max: maxDensity } = extremesOf(density);
  const coupled = mortars.length > 0 && { interfaceIterations: iterations, jump: jumpNorm(mortars, velocity) };
  const { errors, notes = [] } = errorsOf(system, velocity, density);
  return {
    fields: [
      { name: 'velocity', degree, components: 2, values: velocity },
      { name: 'density', degree, components: 1, values: density },
    ],
    unknowns: constraints.fixed.reduce((free, isFixed) => free + 1 - isFixed, multipliers.length),
    outputs: { maxSpeed: extremesOf(speeds).max, minDensity, maxDensity, ...coupled },
    ...(errors && { errors }),
    notes: [...notesOnBends(space), ...notes],
    interfaces: mortars.map((mortar) => tractionOn(equation, mortar, multipliers)),
  };
}
