import { NONE, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { flip } from './edits';
import { squareFrom, turnsLeft } from './measures';
import { allocate, freeScratch } from '../common/tables';
import {
  fan,
  gather,
  kinds,
  marks,
  mesh,
  next,
  nextVisit,
  origins,
  pending,
  points,
  previous,
  twins,
} from './triangulation';

/** Whether both cells would still be the right way round after a flip. */
export function canFlip(edge: i32): bool {
  if (marks[edge] !== NONE) return false;
  const c = origins[previous(edge)];
  const d = origins[previous(twins[edge])];
  return turnsLeft(origins[edge], d, c) && turnsLeft(origins[next(edge)], c, d);
}

/** Flips an edge whose opposite angles, in the metric at the vertex `judge`, add up to more than π. */
function flipToDelaunay(edge: i32, judge: i32): bool {
  if (marks[edge] !== NONE) return false;
  const a = STRIDE * origins[edge];
  const b = STRIDE * origins[next(edge)];
  const c = STRIDE * origins[previous(edge)];
  const d = STRIDE * origins[previous(twins[edge])];
  const fa = points[STRIDE * judge + 2];
  const fb = points[STRIDE * judge + 3];
  const fc = points[STRIDE * judge + 4];
  const au = fa * (points[a] - points[c]) + fb * (points[a + 1] - points[c + 1]);
  const av = fc * (points[a + 1] - points[c + 1]);
  const bu = fa * (points[b] - points[c]) + fb * (points[b + 1] - points[c + 1]);
  const bv = fc * (points[b + 1] - points[c + 1]);
  const du = fa * (points[d] - points[c]) + fb * (points[d + 1] - points[c + 1]);
  const dv = fc * (points[d + 1] - points[c + 1]);
  // sin(γ + δ) = sin γ cos δ + cos γ sin δ, times the four sides.
  const first = (au * bv - av * bu) * ((bu - du) * (au - du) + (bv - dv) * (av - dv));
  const second = (au * bu + av * bv) * ((bu - du) * (av - dv) - (bv - dv) * (au - du));
  if (first + second >= -1e-9 * abs(first - second) || !canFlip(edge)) return false;
  flip(edge);
  return true;
}

/** Flips the edges that face a new vertex until they are Delaunay in its metric. Each flip adds to its edges, so it ends. */
export function settleAround(vertex: i32): void {
  gather(vertex);
  let edge = fan[0];
  const firstNeighbor = origins[next(edge)];
  for (;;) {
    const facing = next(edge);
    // After the flip the vertex's first new cell is the one that kept `facing`.
    if (flipToDelaunay(facing, vertex)) edge = next(facing);
    else {
      edge = twins[previous(edge)];
      if (edge === NONE || origins[next(edge)] === firstNeighbor) return;
    }
  }
}

/** After a collapse: makes the hole that `removed` left Delaunay in its metric. The hole's cells are those of `fan`. */
export function settleHole(count: i32, removed: i32): void {
  const visit = nextVisit();
  for (let i = 0; i < count; i++) if (origins[fan[i]] !== NONE) marks[fan[i] | 3] = visit;
  for (let round = 0, flipped = true; flipped && round < count; round++) {
    flipped = false;
    for (let i = 0; i < count; i++) {
      if (origins[fan[i]] === NONE) continue;
      for (let edge = fan[i] & ~3, end = edge + 3; edge < end; edge++)
        if (twins[edge] > edge && marks[twins[edge] | 3] === visit && flipToDelaunay(edge, removed)) flipped = true;
    }
  }
}

/** Flips those edges of a moved vertex that are not Delaunay in its metric. */
export function settleSpokes(vertex: i32): void {
  for (let i = gather(vertex) - 1; i >= 0; i--) if (flipToDelaunay(fan[i], vertex)) i = gather(vertex);
}

/** Shorter edges than this are left to the local changes. */
const OVERLONG = 1.5;
/** Where the metric turns, flips can go round in circles; this many for each cell are enough elsewhere. */
const MOST_FLIPS = 20;

/**
 * Flips the long edges at `pending` vertices until they are Delaunay. Adding and removing vertices keeps a mesh so, but
 * does not make it so: edges made for another metric would stay wherever there is no room for new vertices.
 */
export function settleLongEdges(): void {
  freeScratch();
  const stack = allocate<i32>(kinds.length);
  let flipsLeft = 1000 + MOST_FLIPS * mesh.cellCount;
  for (let start = 0; start < mesh.edgeEnd; start++) {
    if ((start & 3) === 3 || origins[start] === NONE || twins[start] < start) continue;
    if (!pending[origins[start]] && !pending[origins[next(start)]]) continue;
    stack[0] = start;
    for (let size = 1; size > 0 && flipsLeft > 0;) {
      const edge = stack[--size];
      const a = origins[edge];
      const b = origins[next(edge)];
      if (marks[edge] !== NONE || squareFrom(a, b) < OVERLONG * OVERLONG) continue;
      // Both diagonals have the same judge, or they could replace each other for ever.
      const twin = twins[edge];
      if (!flipToDelaunay(edge, min(min(a, b), min(origins[previous(edge)], origins[previous(twin)])))) continue;
      flipsLeft--;
      stack.require(size + 4);
      stack[size++] = next(edge);
      stack[size++] = previous(edge);
      stack[size++] = next(twin);
      stack[size++] = previous(twin);
    }
  }
}
