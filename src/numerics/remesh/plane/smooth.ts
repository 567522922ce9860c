import { edgeAhead, edgeBehind, followsCurve, probeBetween } from './lines.js';
import { cellQuality, edgeLength, fractionAt, squareFrom, turnsLeft } from './measures.js';
import { FREE, STRIDE, next, previous, type Triangulation } from './triangulation.js';
import type { Work } from './work.js';

/** How much an edge's length counts beside a cell's shape. */
const LENGTH_WEIGHT = 0.5;
/** Shorter moves than this, in the metric, are not worth making. */
const SMALLEST_MOVE = 0.02;
const RELAX = 1.3;

/** What smoothing lowers, over the cells of `fan` with their common vertex at `center`: Σ 1/quality + w Σ (l − 1/l)²/4. */
export function starEnergy({ points, origins, fan }: Triangulation, count: number, center: number): number {
  let energy = 0;
  for (let i = 0; i < count; i++) {
    const b = origins[next(fan[i])];
    const c = origins[previous(fan[i])];
    const quality = cellQuality(points, center, b, c);
    if (quality <= 0 || (quality < 1e-3 && !turnsLeft(points, center, b, c))) return Infinity;
    const square = Math.sqrt(squareFrom(points, center, b) * squareFrom(points, b, center));
    energy += 1 / quality + (LENGTH_WEIGHT / 4) * (square + 1 / square);
  }
  return energy;
}

/** Moves a free or sliding vertex to a better place. False if it stays. */
export function smoothVertex(work: Work, vertex: number): boolean {
  return work.mesh.kinds[vertex] === FREE ? smoothFree(work, vertex) : smoothSliding(work, vertex);
}

/** One Newton step on the star's energy, in the vertex's own metric and with the Hessian of a regular star. */
function smoothFree({ mesh, background }: Work, vertex: number): boolean {
  const count = mesh.gather(vertex);
  const { points, origins, fan, probe } = mesh;
  const at = STRIDE * vertex;
  const [x, y, fa, fb, fc] = [points[at], points[at + 1], points[at + 2], points[at + 3], points[at + 4]];
  let pullU = 0;
  let pullV = 0;
  let stiffness = 0;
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
    const square = Math.sqrt(own * squareFrom(points, neighbor, vertex));
    const force = ((LENGTH_WEIGHT / 2) * (square - 1 / square)) / own;
    pullU += force * cu;
    pullV += force * cv;
    stiffness += ((LENGTH_WEIGHT / 2) * (square + 1 / square)) / own;
    bu = cu;
    bv = cv;
  }
  if (!(pullU * pullU + pullV * pullV > (SMALLEST_MOVE * stiffness) ** 2)) return false;
  const before = starEnergy(mesh, count, vertex);
  for (let step = RELAX / stiffness, tries = 0; tries < 2; step *= 0.35, tries++) {
    const dy = (step * pullV) / fc;
    points[STRIDE * probe] = x + (step * pullU - fb * dy) / fa;
    points[STRIDE * probe + 1] = y + dy;
    mesh.hints[probe] = mesh.hints[vertex];
    background.read(mesh, probe);
    if (starEnergy(mesh, count, probe) >= before) continue;
    mesh.copyVertex(probe, vertex);
    return true;
  }
  return false;
}

/** Tries the way towards the middle of the vertex's two edges on its line. */
function smoothSliding(work: Work, vertex: number): boolean {
  const { mesh } = work;
  const { points, origins, probe } = mesh;
  const ahead = edgeAhead(work, vertex);
  const a = origins[edgeBehind(work, vertex)];
  const b = origins[next(ahead)];
  const line = work.lines[mesh.marks[ahead] >> 1];
  const [toA, toB] = [edgeLength(points, a, vertex), edgeLength(points, vertex, b)];
  const move = (toB - toA) / 2;
  if (Math.abs(move) < SMALLEST_MOVE) return false;
  if (move > 0) probeBetween(work, vertex, b, fractionAt(points, vertex, b, move / toB), line);
  else probeBetween(work, a, vertex, fractionAt(points, a, vertex, 1 + move / toA), line);
  const count = mesh.gather(vertex);
  if (starEnergy(mesh, count, probe) >= starEnergy(mesh, count, vertex)) return false;
  if (!followsCurve(work, line, a, probe) || !followsCurve(work, line, probe, b)) return false;
  mesh.copyVertex(probe, vertex);
  return true;
}
