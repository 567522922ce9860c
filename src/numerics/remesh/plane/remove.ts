import { canFlip, settleHole } from './delaunay.js';
import { collapse, flip } from './edits.js';
import { edgeAhead, edgeBehind, followsCurve } from './lines.js';
import { cellQuality, turnsLeft } from './measures.js';
import { FREE, NONE, SLIDING, next, previous, type Triangulation } from './triangulation.js';
import type { Work } from './work.js';

/** Cells flatter than this are not made on purpose: they may be three points of one straight line. */
const FLAT = 1e-9;
/** Removing a free vertex can take the cube of its neighbors' count, so one with more stays. */
const MOST_NEIGHBORS = 300;

/**
 * The lowest quality among the cells of `fan` if their common vertex were at `target`, leaving out those that hold
 * `target`; 0 if one would be inverted.
 */
export function qualityAt({ points, origins, fan }: Triangulation, count: number, target: number): number {
  let lowest = 1;
  for (let i = 0; i < count; i++) {
    const b = origins[next(fan[i])];
    const c = origins[previous(fan[i])];
    if (b === target || c === target) continue;
    const quality = cellQuality(points, target, b, c);
    if (quality <= 0 || (quality < 1e-3 && !turnsLeft(points, target, b, c))) return 0;
    if (quality < lowest) lowest = quality;
  }
  return lowest;
}

/** Takes a free or sliding vertex out, and fills its place with Delaunay cells. False if it has to stay. */
export function removeVertex(work: Work, vertex: number): boolean {
  const { mesh } = work;
  const kind = mesh.kinds[vertex];
  const canGo = kind === FREE ? mesh.gather(vertex) <= MOST_NEIGHBORS : kind === SLIDING && lineCanSpare(work, vertex);
  if (!canGo) return false;
  do {
    const edge = kind === FREE ? freeCollapse(mesh, vertex) : slidingCollapse(work, vertex);
    if (edge === NONE) continue;
    if (kind === SLIDING) work.lines[mesh.marks[edge] >> 1].edgeCount--;
    settleHole(mesh, collapse(mesh, edge, vertex), vertex);
    return true;
  } while (flipAway(mesh, vertex));
  return false;
}

function lineCanSpare(work: Work, vertex: number): boolean {
  const { mesh } = work;
  const ahead = edgeAhead(work, vertex);
  const behind = edgeBehind(work, vertex);
  const line = work.lines[mesh.marks[ahead] >> 1];
  const a = mesh.origins[behind];
  const b = mesh.origins[next(ahead)];
  if (line.edgeCount <= line.fewestEdges || !followsCurve(work, line, a, b)) return false;
  // An edge that already joins the neighbors must be free to take the line's place, and close a single cell.
  const joining = Math.max(mesh.edgeBetween(a, b), mesh.edgeBetween(b, a));
  if (joining === NONE) return true;
  const { origins, twins, marks } = mesh;
  return (
    marks[joining] === NONE && (origins[previous(joining)] === vertex || origins[previous(twins[joining])] === vertex)
  );
}

function freeCollapse(mesh: Triangulation, vertex: number): number {
  const count = mesh.gather(vertex);
  const { origins, fan } = mesh;
  for (let i = 0; i < count; i++) if (qualityAt(mesh, count, origins[next(fan[i])]) > FLAT) return fan[i];
  return NONE;
}

function slidingCollapse(work: Work, vertex: number): number {
  const { mesh } = work;
  const ahead = edgeAhead(work, vertex);
  const behind = edgeBehind(work, vertex);
  const count = mesh.gather(vertex);
  if (qualityAt(mesh, count, mesh.origins[behind]) > FLAT) return behind;
  return qualityAt(mesh, count, mesh.origins[next(ahead)]) > FLAT ? ahead : NONE;
}

/** Flips one edge away from a vertex. */
function flipAway(mesh: Triangulation, vertex: number): boolean {
  const count = mesh.gather(vertex);
  const { points, origins, twins, fan } = mesh;
  for (let i = 0; i < count; i++) {
    const edge = fan[i];
    if (!canFlip(mesh, edge)) continue;
    const c = origins[previous(edge)];
    const d = origins[previous(twins[edge])];
    if (cellQuality(points, vertex, d, c) < FLAT || cellQuality(points, origins[next(edge)], c, d) < FLAT) continue;
    flip(mesh, edge);
    return true;
  }
  return false;
}
