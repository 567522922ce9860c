import { FREE, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { readMetric } from './background';
import { LENGTH_WEIGHT, starEnergy } from './energy';
import { edgeAhead, edgeBehind, followsCurve, lineAt, probeBetween } from './lines';
import { ROOT_3, edgeLength, fractionAt, squareFrom, turnsLeft } from './measures';
import { Reals } from '../common/tables';
import { fan, gather, hints, kinds, marks, moveToProbe, next, origins, points, previous, probe } from './triangulation';

/** Shorter moves than this, in the metric, are not worth making. */
const SMALLEST_MOVE = 0.03;
/** Nor are moves below this share of how much the edges' ends disagree on their squared lengths: most would be refused. */
const NOISE = 0.45;
/** Where they disagree by less than this, a move up to `SURE_MOVE` lowers the energy 999 times in 1,000, and is not checked. */
const SMOOTH = 0.03;
const SURE_MOVE = 0.2;
const TWO_THIRDS: f64 = 2 / 3;

/** Moves a free or sliding vertex to a better place. False if it stays. */
export function smoothVertex(vertex: i32): bool {
  return kinds[vertex] === FREE ? smoothFree(vertex) : smoothSliding(vertex);
}

/** Reads the probe's metric, unless a cell of `fan` would be inverted if their common vertex moved there. */
function canMoveToProbe(count: i32, vertex: i32): bool {
  for (let i = 0; i < count; i++) if (!turnsLeft(probe, origins[next(fan[i])], origins[previous(fan[i])])) return false;
  hints[probe] = hints[vertex];
  readMetric(probe);
  return true;
}

/** One Newton step on the star's energy, in the vertex's own metric and with the Hessian of a regular star. */
function smoothFree(vertex: i32): bool {
  const count = gather(vertex);
  const at = STRIDE * vertex;
  const x = points[at];
  const y = points[at + 1];
  const fa = points[at + 2];
  const fb = points[at + 3];
  const fc = points[at + 4];
  let pullU: f64 = 0;
  let pullV: f64 = 0;
  let stiffness: f64 = 0;
  let roughness: f64 = 0;
  let neighbor = origins[next(fan[count - 1])];
  let bu = fa * (points[STRIDE * neighbor] - x) + fb * (points[STRIDE * neighbor + 1] - y);
  let bv = fc * (points[STRIDE * neighbor + 1] - y);
  for (let i = 0; i < count; i++) {
    neighbor = origins[next(fan[i])];
    const cu = fa * (points[STRIDE * neighbor] - x) + fb * (points[STRIDE * neighbor + 1] - y);
    const cv = fc * (points[STRIDE * neighbor + 1] - y);
    const own = cu * cu + cv * cv;
    // 1/quality = s / (√3 d), with s half the sum of the squared sides and d twice the area.
    const s = bu * (bu - cu) + bv * (bv - cv) + own;
    const inverse = 1 / (bu * cv - bv * cu);
    const weight = inverse / ROOT_3;
    const ratio = s * inverse;
    pullU += weight * (bu + cu + ratio * (bv - cv));
    pullV += weight * (bv + cv + ratio * (cu - bu));
    stiffness += TWO_THIRDS * weight * ratio * ratio;
    const theirs = squareFrom(neighbor, vertex);
    const square = sqrt(own * theirs);
    roughness += abs(own - theirs);
    const force = ((LENGTH_WEIGHT / 2) * (square - 1 / square)) / own;
    pullU += force * cu;
    pullV += force * cv;
    stiffness += ((LENGTH_WEIGHT / 2) * (square + 1 / square)) / own;
    bu = cu;
    bv = cv;
  }
  const leastPull = max(SMALLEST_MOVE, (NOISE * roughness) / f64(count)) * stiffness;
  const pull = sqrt(pullU * pullU + pullV * pullV);
  if (!(pull > leastPull)) return false;
  const dy = pullV / (stiffness * fc);
  points[STRIDE * probe] = x + (pullU / stiffness - fb * dy) / fa;
  points[STRIDE * probe + 1] = y + dy;
  if (!canMoveToProbe(count, vertex)) return false;
  const isSure = roughness < SMOOTH * f64(count) && pull < SURE_MOVE * stiffness;
  if (!isSure && starEnergy(count, probe) >= starEnergy(count, vertex)) return false;
  moveToProbe(vertex);
  return true;
}

/** Tries the way towards the middle of the vertex's two edges on its line. */
function smoothSliding(vertex: i32): bool {
  const ahead = edgeAhead(vertex);
  const a = origins[edgeBehind(vertex)];
  const b = origins[next(ahead)];
  const line = marks[ahead] >> 1;
  if (lineAt(line).isHeld) return false;
  const toA = edgeLength(a, vertex);
  const toB = edgeLength(vertex, b);
  const move = (toB - toA) / 2;
  if (abs(move) < SMALLEST_MOVE) return false;
  if (move > 0) probeBetween(vertex, b, fractionAt(vertex, b, move / toB), line);
  else probeBetween(a, vertex, fractionAt(a, vertex, 1 + move / toA), line);
  const count = gather(vertex);
  if (starEnergy(count, probe) >= starEnergy(count, vertex)) return false;
  if (!followsCurve(line, a, probe) || !followsCurve(line, probe, b)) return false;
  moveToProbe(vertex);
  return true;
}

/** Three directions 120° apart, then the three between them. */
const COMPASS = changetype<Reals>(memory.data<f64>([1, 0, -0.5, 0.866, -0.5, -0.866, -1, 0, 0.5, -0.866, 0.5, 0.866]));
const FIRST_STEP = 0.2;
const LAST_STEP = 0.04;

/** Searches in steps around a free vertex. Slower than `smoothVertex`, but it sees the metric's change and the faults. */
export function searchVertex(vertex: i32): bool {
  const count = gather(vertex);
  const at = STRIDE * vertex;
  const before = starEnergy(count, vertex);
  let lowest = before;
  let reach: f64 = 1;
  for (let i = 0; i < count; i++) reach = min(reach, 2 * sqrt(squareFrom(vertex, origins[next(fan[i])])));
  for (let step = FIRST_STEP * reach, k = 0, misses = 0, tries = 0; step > LAST_STEP * reach && tries < 24; tries++) {
    const dy = (step * COMPASS[k + 1]) / points[at + 4];
    points[STRIDE * probe] = points[at] + (step * COMPASS[k] - points[at + 3] * dy) / points[at + 2];
    points[STRIDE * probe + 1] = points[at + 1] + dy;
    const energy = canMoveToProbe(count, vertex) ? starEnergy(count, probe) : Infinity;
    if (energy < lowest - 1e-3) {
      lowest = energy;
      misses = 0;
      moveToProbe(vertex);
      continue;
    }
    k = (k + 2) % 12;
    if (++misses % 3 === 0) step /= 2;
  }
  return lowest < before;
}
