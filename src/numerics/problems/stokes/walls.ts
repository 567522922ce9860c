import { interpolateAtNodes } from '../../fem/nodal-values.js';
import type { Constraints } from '../../fem/system.js';
import { describePoint } from '../../geometry/point.js';
import { maxNorm } from '../../linalg/vectors.js';
import { COMPONENTS, type StokesEquation } from './equation.js';

export interface Walls extends Required<Constraints> {
  /** About the data, and so the same on every mesh. */
  readonly notes: readonly string[];
}

/** Two conditions that differ by less than this share of the largest velocity are taken to agree. */
const ROUNDING = 1e-3;

/** The unknowns that `value` conditions prescribe. Where two meet, the later one holds. */
export function prescribedVelocities({ space, conditions }: StokesEquation): Walls {
  const fixed = new Uint8Array(COMPONENTS * space.nodeCount);
  const values = new Float64Array(fixed.length);
  let largest = { jump: 0, node: 0 };
  for (const { facets, vector } of conditions.filter(({ kind }) => kind === 'value')) {
    vector.forEach((component, axis) => {
      const take = (node: number, value: number): void => {
        const row = COMPONENTS * node + axis;
        if (fixed[row] && Math.abs(value - values[row]) > largest.jump)
          largest = { jump: Math.abs(value - values[row]), node };
        fixed[row] = 1;
        values[row] = value;
      };
      interpolateAtNodes(space, component, take, facets);
    });
  }
  const place = describePoint(space.points[2 * largest.node], space.points[2 * largest.node + 1]);
  const note = `the prescribed velocity jumps at ${place}, so no mesh makes the H1 error small; the L2 error does fall`;
  return { fixed, values, notes: largest.jump > ROUNDING * maxNorm(values) ? [note] : [] };
}
