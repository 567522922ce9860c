import { edgeAhead, edgeBehind, followsCurve, probeBetween } from './lines.js';
import { LENGTH_WEIGHT, starEnergy } from './energy.js';
import { edgeLength, fractionAt, squareFrom, turnsLeft } from './measures.js';
import { FREE, STRIDE, next, previous } from './triangulation.js';
import type { Work } from './work.js';

/** Shorter moves than this, in the metric, are not worth making. */
const SMALLEST_MOVE = 0.03;
/** Nor are moves below this share of how much the edges' ends disagree on their squared lengths: most would be refused. */
const NOISE = 0.45;
/** Where they disagree by less than this, a move up to `SURE_MOVE` lowers the energy 999 times in 1,000, and is not checked. */
const SMOOTH = 0.03;
const SURE_MOVE = 0.2;

/** Moves a free or sliding vertex to a better place. False if it stays. */
export function smoothVertex(work: Work, vertex: number): boolean {
  return work.mesh.kinds[vertex] === FREE ? smoothFree(work, vertex) : smoothSliding(work, vertex);
}

/** Reads the probe's metric, unless a cell of `fan` would be inverted if their common vertex moved there. */
function canMoveToProbe({ mesh, background }: Work, count: number, vertex: number): boolean {
  const { points, origins, fan, probe } = mesh;
  for (let i = 0; i < count; i++)
    if (!turnsLeft(points, probe, origins[next(fan[i])], origins[previous(fan[i])])) return false;
  mesh.hints[probe] = mesh.hints[vertex];
  background.read(mesh, probe);
  return true;
}

/** One Newton step on the star's energy, in the vertex's own metric and with the Hessian of a regular star. */
function smoothFree(work: Work, vertex: number): boolean {
  const { mesh } = work;
  const count = mesh.gather(vertex);
  const { points, origins, fan, probe } = mesh;
  const at = STRIDE * vertex;
  const x = points[at];
  const y = points[at + 1];
  const fa = points[at + 2];
  const fb = points[at + 3];
  const fc = points[at + 4];
  let pullU = 0;
  let pullV = 0;
  let stiffness = 0;
  let roughness = 0;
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
    const weight = inverse / Math.sqrt(3);
    const ratio = s * inverse;
    pullU += weight * (bu + cu + ratio * (bv - cv));
    pullV += weight * (bv + cv + ratio * (cu - bu));
    stiffness += (2 / 3) * weight * ratio * ratio;
    const theirs = squareFrom(points, neighbor, vertex);
    const square = Math.sqrt(own * theirs);
    roughness += Math.abs(own - theirs);
    const force = ((LENGTH_WEIGHT / 2) * (square - 1 / square)) / own;
    pullU += force * cu;
    pullV += force * cv;
    stiffness += ((LENGTH_WEIGHT / 2) * (square + 1 / square)) / own;
    bu = cu;
    bv = cv;
  }
  const leastPull = Math.max(SMALLEST_MOVE, (NOISE * roughness) / count) * stiffness;
  const pull = Math.sqrt(pullU * pullU + pullV * pullV);
  if (!(pull > leastPull)) return false;
  const dy = pullV / (stiffness * fc);
  points[STRIDE * probe] = x + (pullU / stiffness - fb * dy) / fa;
  points[STRIDE * probe + 1] = y + dy;
  if (!canMoveToProbe(work, count, vertex)) return false;
  const isSure = roughness < SMOOTH * count && pull < SURE_MOVE * stiffness;
  if (!isSure && starEnergy(mesh, count, probe) >= starEnergy(mesh, count, vertex)) return false;
  mesh.moveToProbe(vertex);
  return true;
}

/** Tries the way towards the middle of the vertex's two edges on its line. */
function smoothSliding(work: Work, vertex: number): boolean {
  const { mesh } = work;
  const { points, origins, probe } = mesh;
  const ahead = edgeAhead(work, vertex);
  const a = origins[edgeBehind(work, vertex)];
  const b = origins[next(ahead)];
  const line = work.lines[mesh.marks[ahead] >> 1];
  if (line.isHeld) return false;
  const [toA, toB] = [edgeLength(points, a, vertex), edgeLength(points, vertex, b)];
  const move = (toB - toA) / 2;
  if (Math.abs(move) < SMALLEST_MOVE) return false;
  if (move > 0) probeBetween(work, vertex, b, fractionAt(points, vertex, b, move / toB), line);
  else probeBetween(work, a, vertex, fractionAt(points, a, vertex, 1 + move / toA), line);
  const count = mesh.gather(vertex);
  if (starEnergy(mesh, count, probe) >= starEnergy(mesh, count, vertex)) return false;
  if (!followsCurve(work, line, a, probe) || !followsCurve(work, line, probe, b)) return false;
  mesh.moveToProbe(vertex);
  return true;
}

/** Three directions 120° apart, then the three between them. */
const COMPASS = Float64Array.of(1, 0, -0.5, 0.866, -0.5, -0.866, -1, 0, 0.5, -0.866, 0.5, 0.866);
const FIRST_STEP = 0.2;
const LAST_STEP = 0.04;

/** Searches in steps around a free vertex. Slower than `smoothVertex`, but it sees the metric's change and the faults. */
export function searchVertex(work: Work, vertex: number): boolean {
  const { mesh } = work;
  const count = mesh.gather(vertex);
  const { points, probe } = mesh;
  const at = STRIDE * vertex;
  const before = starEnergy(mesh, count, vertex);
  let lowest = before;
  let reach = 1;
  for (let i = 0; i < count; i++)
    reach = Math.min(reach, 2 * Math.sqrt(squareFrom(points, vertex, mesh.origins[next(mesh.fan[i])])));
  for (let step = FIRST_STEP * reach, k = 0, misses = 0, tries = 0; step > LAST_STEP * reach && tries < 24; tries++) {
    const dy = (step * COMPASS[k + 1]) / points[at + 4];
    points[STRIDE * probe] = points[at] + (step * COMPASS[k] - points[at + 3] * dy) / points[at + 2];
    points[STRIDE * probe + 1] = points[at + 1] + dy;
    const energy = canMoveToProbe(work, count, vertex) ? starEnergy(mesh, count, probe) : Infinity;
    if (energy < lowest - 1e-3) {
      lowest = energy;
      misses = 0;
      mesh.moveToProbe(vertex);
      continue;
    }
    k = (k + 2) % COMPASS.length;
    if (++misses % 3 === 0) step /= 2;
  }
  return lowest < before;
}
