import type { Background } from './background.js';
import { findProbe } from './disc.js';
import { edgeLength } from './measures.js';
import { NONE, STRIDE, next, type Triangulation } from './triangulation.js';

const CORRECTIONS = 3;
/** After a correction this small, the metric that was read before it still serves. */
const SETTLED = 0.05;

/** The two sides that the cell is to have, in the metric of its base. */
const sides = new Float64Array(2);

/** Puts the probe where the cell on a→b would have the `sides`, or as near as leaves it some height. */
function aim({ points, probe }: Triangulation, a: number, b: number): void {
  const p = STRIDE * a;
  const q = STRIDE * b;
  const fa = (points[p + 2] + points[q + 2]) / 2;
  const fb = (points[p + 3] + points[q + 3]) / 2;
  const fc = (points[p + 4] + points[q + 4]) / 2;
  const ex = points[q] - points[p];
  const ey = points[q + 1] - points[p + 1];
  const eu = fa * ex + fb * ey;
  const ev = fc * ey;
  const inverse = 1 / (eu * eu + ev * ev);
  const first = sides[0] * sides[0] * inverse;
  const second = sides[1] * sides[1] * inverse;
  // Both are shares of the base: how far along it the apex stands, and how high above it.
  const along = Math.max(0, Math.min(1, (1 + first - second) / 2));
  const height = Math.sqrt(
    Math.max(Math.min(first - along * along, second - (1 - along) ** 2), Math.min(first, second) / 3),
  );
  const dy = (height * eu) / fc;
  points[STRIDE * probe] = points[p] + along * ex - (height * ev + fb * dy) / fa;
  points[STRIDE * probe + 1] = points[p + 1] + along * ey + dy;
}

/** A first guess at the apex of the unit cell on an edge, from the metric at the edge's ends alone. */
export function guessApex(mesh: Triangulation, edge: number): void {
  sides[0] = sides[1] = 1;
  aim(mesh, mesh.origins[edge], mesh.origins[next(edge)]);
}

/** Corrects the guess until it is one unit from both ends. Returns a half-edge of its cell, or `NONE` if beyond a line. */
export function refineApex(mesh: Triangulation, background: Background, edge: number): number {
  const { points, origins, probe, kinds, hints } = mesh;
  const a = origins[edge];
  const b = origins[next(edge)];
  hints[probe] = hints[kinds[a] <= kinds[b] ? a : b];
  let cell = findProbe(mesh, edge);
  for (let correction = 0; cell !== NONE; correction++) {
    background.read(mesh, probe);
    const fromA = edgeLength(points, a, probe);
    const fromB = edgeLength(points, b, probe);
    const error = Math.max(Math.abs(fromA - 1), Math.abs(fromB - 1));
    if (error < 1e-4 || correction === CORRECTIONS) break;
    sides[0] /= Math.max(0.7, Math.min(2, fromA));
    sides[1] /= Math.max(0.7, Math.min(2, fromB));
    aim(mesh, a, b);
    cell = findProbe(mesh, cell);
    if (error < SETTLED) break;
  }
  return cell;
}
