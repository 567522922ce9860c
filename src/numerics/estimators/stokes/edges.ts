import type { Reals } from '../../arrays.js';
import { assemble } from '../../fem/assemble.js';
import { Batch, pointArrays } from '../../fem/batch.js';
import { gaussLegendre } from '../../fem/gauss.js';
import type { Rule } from '../../fem/quadrature.js';
import { sample } from '../../fem/sample.js';
import type { Space } from '../../fem/space.js';
import { cellsByRegion, sweep } from '../../fem/sweep.js';
import { edgesOf, facetSides } from '../../mesh/topology.js';
import { JUMP_SIGNS, pointsOf, vectorAt, type InterfacePoint, type Mortar } from '../../mortar/multipliers.js';
import { COMPONENTS, type StokesEquation } from '../../problems/stokes/equation.js';
import { tractionTerms } from '../../problems/stokes/form.js';
import { bumpAt } from './bumps.js';

/** A solution, and the bumps in which its error is sought. */
export interface Flow {
  readonly equation: StokesEquation;
  readonly bumps: Space;
  readonly velocity: Reals;
  readonly density: Reals;
  /** For each mortar. */
  readonly tractions: readonly Reals[];
}

/** What the edges put into the cells' problems. Edge e has its two components at `COMPONENTS * e`. */
export interface EdgeData {
  /** The work of the unbalanced traction on the edge's bump. */
  readonly loads: Reals;
  /** The share of that which each side of each cell takes: by viscosity, so a half in a uniform fluid. */
  readonly shares: Reals;
  /** Where a velocity is prescribed, the bump that best mends its interpolation; NaN elsewhere. */
  readonly prescribed: Reals;
}

function sideRule(side: number, count: number): Rule {
  const { points, weights } = gaussLegendre(count);
  const shares = points.flatMap((t) => [0, 1, 2].map((k) => [0, 1 - t, t][(k + 3 - side) % 3]));
  return { points: Float64Array.from(shares), weights: Float64Array.from(weights) };
}

/** Takes each cell's own traction off the loads of its edges, and gives the viscosity along each of its sides. */
function subtractTractions({ equation, bumps, velocity, density }: Flow, loads: Float64Array): Float64Array {
  const { space, mu, beta } = equation;
  const { ofCells } = edgesOf(space.mesh);
  const viscosities = new Float64Array(ofCells.length);
  const [speed, pressure] = [pointArrays(3), pointArrays(3)];
  const sides = new Batch(space, (batch) => {
    const { items, ids, starts, weights, normal } = batch;
    const { values } = batch.basisOf(bumps);
    const mus = mu.at(batch);
    sample(batch, space, density, pressure);
    for (let axis = 0; axis < 2; axis++) {
      sample(batch, space, velocity, speed, { components: 2, component: axis });
      for (let item = 0; item < items; item++) {
        const side = ids[item];
        for (let p = starts[item]; p < starts[item + 1]; p++) {
          const slope = speed[1][p] * normal[0][p] + speed[2][p] * normal[1][p];
          const traction = mus[p] * slope - beta * pressure[0][p] * normal[axis][p];
          loads[COMPONENTS * ofCells[side] + axis] -=
            weights[p] * traction * values[p * bumps.nodesPerCell + (side % 3)];
          viscosities[side] += mus[p];
        }
      }
    }
  });
  const rules = [0, 1, 2].map((side) => sideRule(side, space.basis.degree + 1));
  for (const cell of cellsByRegion(space.mesh)) for (let k = 0; k < 3; k++) sides.add(3 * cell + k, cell, rules[k], k);
  sides.flush();
  return viscosities;
}

/** For each trace, the side of a cell that an interface's point is on, and that side's bump there, signed as in a jump. */
export function bumpsAt({ equation }: Flow, mortar: Mortar, point: InterfacePoint): { side: number; bump: number }[] {
  return mortar.traces.map(({ facets, vertices }, trace) => {
    const [segment, share] = [point.segments[trace], point.shares[trace]];
    const bump = bumpAt(mortar.degree, vertices[segment] < vertices[segment + 1] ? share : 1 - share);
    return { side: facetSides(equation.space.mesh)[facets[segment]], bump: JUMP_SIGNS[trace] * bump };
  });
}

function addMultipliers(flow: Flow, loads: Float64Array): void {
  const { space, mortars } = flow.equation;
  const { ofCells } = edgesOf(space.mesh);
  mortars.forEach((mortar, i) => {
    const coarse = mortar.traces.indexOf(mortar.coarse);
    for (const point of pointsOf(mortar)) {
      const traction = vectorAt(mortar.degree, flow.tractions[i], point.segments[coarse], point.shares[coarse]);
      for (const { side, bump } of bumpsAt(flow, mortar, point))
        for (const axis of [0, 1]) loads[COMPONENTS * ofCells[side] + axis] -= point.weight * traction[axis] * bump;
    }
  });
}

function prescribedBumps({ equation: { space, conditions }, bumps, velocity }: Flow): Reals {
  const { count, ofCells } = edgesOf(space.mesh);
  const sides = facetSides(space.mesh);
  const prescribed = new Float64Array(COMPONENTS * count).fill(NaN);
  const found = pointArrays(3);
  for (const { facets, vector } of conditions.filter(({ kind }) => kind === 'value')) {
    sweep(space, { facets, quadrature: 7 }, (batch) => {
      const { values } = batch.basisOf(bumps);
      for (const component of [0, 1]) {
        const wanted = vector[component].at(batch);
        sample(batch, space, velocity, found, { components: 2, component });
        for (let item = 0; item < batch.items; item++) {
          const side = sides[batch.ids[item]];
          let [moment, mass] = [0, 0];
          for (let p = batch.starts[item]; p < batch.starts[item + 1]; p++) {
            const bump = values[p * bumps.nodesPerCell + (side % 3)];
            moment += batch.weights[p] * bump * (wanted[p] - found[0][p]);
            mass += batch.weights[p] * bump * bump;
          }
          prescribed[COMPONENTS * ofCells[side] + component] = moment / mass;
        }
      }
    });
  }
  return prescribed;
}

export function edgeData(flow: Flow): EdgeData {
  const { equation, bumps } = flow;
  const { count, ofCells } = edgesOf(bumps.mesh);
  const loads = assemble(bumps, tractionTerms(equation, bumps), { components: COMPONENTS }).vector;
  addMultipliers(flow, loads);
  const viscosities = subtractTractions(flow, loads);
  const sums = new Float64Array(count);
  ofCells.forEach((edge, side) => (sums[edge] += viscosities[side]));
  const shares = viscosities.map((viscosity, side) => viscosity / sums[ofCells[side]]);
  return { loads, shares, prescribed: prescribedBumps(flow) };
}
