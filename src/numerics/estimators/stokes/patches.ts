import { solveDense } from '../../linalg/dense.js';
import { jumpAt, pointsOf, type Mortar } from '../../mortar/multipliers.js';
import { COMPONENTS } from '../../problems/stokes/equation.js';
import { bumpAt } from './bumps.js';
import type { CellErrors } from './cells.js';
import { bumpsAt, type Flow } from './edges.js';

/** The cells of both subdomains along one segment of a multiplier, whose bump θ ties them together. */
interface Patch {
  /** ∫θ·[U]. */
  readonly jump: Float64Array;
  /** For each side of a cell: ∫θ·[its bump], and its length within the segment. */
  readonly members: Map<number, { moment: number; length: number }>;
}

function patchesOf(flow: Flow, mortar: Mortar): Patch[] {
  const coarse = mortar.traces.indexOf(mortar.coarse);
  const patches = mortar.coarse.facets.map((): Patch => ({ jump: new Float64Array(2), members: new Map() }));
  for (const point of pointsOf(mortar)) {
    const { jump, members } = patches[point.segments[coarse]];
    const theta = point.weight * bumpAt(mortar.degree, point.shares[coarse]);
    jumpAt(mortar, flow.velocity, point).forEach((value, axis) => (jump[axis] += theta * value));
    for (const { side, bump } of bumpsAt(flow, mortar, point)) {
      const { moment = 0, length = 0 } = members.get(side) ?? {};
      members.set(side, { moment: moment + theta * bump, length: length + point.weight });
    }
  }
  return patches;
}

/** The weight of θ in each component, for which the jump of the mended velocity is orthogonal to it. */
function multiplierError({ jump, members }: Patch, { errors, inverses }: CellErrors, size: number): Float64Array {
  const [compliance, excess] = [new Float64Array(4), jump.slice()];
  for (const [side, { moment }] of members) {
    const [cell, first] = [Math.floor(side / 3), COMPONENTS * (side % 3)];
    const inverse = inverses.get(cell) ?? [];
    for (const i of [0, 1]) {
      excess[i] += moment * errors[cell * size + first + i];
      for (const j of [0, 1]) compliance[2 * i + j] += moment * moment * inverse[(first + i) * size + first + j];
    }
  }
  return solveDense(compliance, excess, 2) ? excess : excess.fill(0);
}

/** Solves the patches' problems by eliminating their cells. A cell in several takes their mean, by its length in each. */
export function solveInPatches(flow: Flow, cells: CellErrors): Float64Array {
  const size = COMPONENTS * flow.bumps.nodesPerCell;
  const patches = flow.equation.mortars.flatMap((mortar) => patchesOf(flow, mortar));
  const lengths = new Float64Array(flow.bumps.mesh.cellCount);
  for (const { members } of patches) for (const [side, { length }] of members) lengths[Math.floor(side / 3)] += length;
  const errors = cells.errors.slice();
  for (const patch of patches) {
    const [thetaX, thetaY] = multiplierError(patch, cells, size);
    for (const [side, { moment, length }] of patch.members) {
      const cell = Math.floor(side / 3);
      const inverse = cells.inverses.get(cell) ?? [];
      const load = (moment * length) / lengths[cell];
      for (let row = 0, at = COMPONENTS * (side % 3); row < size; row++, at += size)
        errors[cell * size + row] -= load * (inverse[at] * thetaX + inverse[at + 1] * thetaY);
    }
  }
  return errors;
}
