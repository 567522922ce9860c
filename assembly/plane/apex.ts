import { NONE, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { readMetric } from './background';
import { findProbe } from './disc';
import { edgeLength } from './measures';
import { hints, kinds, next, origins, points, probe } from './triangulation';

const CORRECTIONS = 3;
/** After a correction this small, the metric that was read before it still serves. */
const SETTLED = 0.05;

/** The two sides that the cell is to have, in the metric of its base. */
let firstSide: f64;
let secondSide: f64;

/** Puts the probe where the cell on a→b would have those sides, or as near as leaves it some height. */
function aim(a: i32, b: i32): void {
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
  const first = firstSide * firstSide * inverse;
  const second = secondSide * secondSide * inverse;
  // Both are shares of the base: how far along it the apex stands, and how high above it.
  const along = max(0, min(1, (1 + first - second) / 2));
  const height = sqrt(max(min(first - along * along, second - (1 - along) * (1 - along)), min(first, second) / 3));
  const dy = (height * eu) / fc;
  points[STRIDE * probe] = points[p] + along * ex - (height * ev + fb * dy) / fa;
  points[STRIDE * probe + 1] = points[p + 1] + along * ey + dy;
}

/** A first guess at the apex of the unit cell on an edge, from the metric at the edge's ends alone. */
export function guessApex(edge: i32): void {
  firstSide = secondSide = 1;
  aim(origins[edge], origins[next(edge)]);
}

/** Corrects the guess until it is one unit from both ends. Returns a half-edge of its cell, or `NONE` if beyond a line. */
export function refineApex(edge: i32): i32 {
  const a = origins[edge];
  const b = origins[next(edge)];
  hints[probe] = hints[kinds[a] <= kinds[b] ? a : b];
  let cell = findProbe(edge);
  for (let correction = 0; cell !== NONE; correction++) {
    readMetric(probe);
    const fromA = edgeLength(a, probe);
    const fromB = edgeLength(b, probe);
    const error = max(abs(fromA - 1), abs(fromB - 1));
    if (error < 1e-4 || correction === CORRECTIONS) break;
    firstSide /= max(0.7, min(2, fromA));
    secondSide /= max(0.7, min(2, fromB));
    aim(a, b);
    cell = findProbe(cell);
    if (error < SETTLED) break;
  }
  return cell;
}
