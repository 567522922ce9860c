import { canFlip, settleAround } from './delaunay.js';
import { flip, splitCell, splitEdge } from './edits.js';
import { probeBetween } from './lines.js';
import { areResolved, fractionAt, qualityFrom, turnsLeft } from './measures.js';
import { removeVertex } from './remove.js';
import { FREE, NONE, SLIDING, next, previous, type Triangulation } from './triangulation.js';
import type { Line, Work } from './work.js';

/** How many vertices and edges may give way to one point of a curve. */
const MAX_CLEARINGS = 10_000;

/** The side of the cell of `edge` that the probe lies beyond, other than `edge` itself; or `NONE`. */
function sideInTheWay({ points, origins, probe }: Triangulation, edge: number): number {
  if (edge === NONE) return NONE;
  const apex = origins[previous(edge)];
  if (!turnsLeft(points, probe, origins[next(edge)], apex)) return next(edge);
  return turnsLeft(points, probe, apex, origins[edge]) ? NONE : previous(edge);
}

/** Whether the probe can be put on an edge without inverting a cell. */
export function canSplit(mesh: Triangulation, edge: number): boolean {
  const { points, origins, probe } = mesh;
  return (
    areResolved(points, probe, origins[edge]) &&
    areResolved(points, probe, origins[next(edge)]) &&
    sideInTheWay(mesh, edge) === NONE &&
    sideInTheWay(mesh, mesh.twins[edge]) === NONE
  );
}

/** Puts a vertex like the probe on an edge, and returns it. */
export function splitAtProbe({ mesh, lines }: Work, edge: number): number {
  const mark = mesh.marks[edge];
  const vertex = mesh.addVertex(mesh.probe, mark === NONE ? FREE : SLIDING);
  if (mark !== NONE) lines[mark >> 1].edgeCount++;
  splitEdge(mesh, edge, vertex);
  settleAround(mesh, vertex);
  return vertex;
}

/** Puts a vertex like the probe in the cell of `edge`, or on its side; `NONE` if that is a line's. */
export function insertProbe(work: Work, edge: number): number {
  const { mesh } = work;
  const { points, origins, probe } = mesh;
  for (let side = edge & ~3, end = side + 3; side < end; side++) {
    const a = origins[side];
    const b = origins[next(side)];
    if (qualityFrom(points, probe, probe, a, b) > 1e-6 && turnsLeft(points, probe, a, b)) continue;
    if (mesh.marks[side] === NONE && canSplit(mesh, side)) return splitAtProbe(work, side);
    if (!turnsLeft(points, probe, a, b)) return NONE;
  }
  const vertex = mesh.addVertex(probe, FREE);
  splitCell(mesh, edge, vertex);
  settleAround(mesh, vertex);
  return vertex;
}

/**
 * Puts a vertex on `line` at `share` of the length from `a` to `b`, and returns it or `NONE`.
 * Where the curve bulges into the cells behind the edge, they give way.
 */
export function splitLine(work: Work, line: Line, a: number, b: number, share: number): number {
  const { mesh } = work;
  probeBetween(work, a, b, fractionAt(mesh.points, a, b, share), line);
  for (let clearings = 0; clearings < MAX_CLEARINGS; clearings++) {
    const edge = mesh.edgeBetween(a, b);
    if (canSplit(mesh, edge)) return splitAtProbe(work, edge);
    const side = Math.max(sideInTheWay(mesh, edge), sideInTheWay(mesh, mesh.twins[edge]));
    if (side === NONE || !clear(work, side, a, b)) break;
  }
  return NONE;
}

function clear(work: Work, side: number, a: number, b: number): boolean {
  const { mesh } = work;
  const { origins, kinds } = mesh;
  const apex = origins[side] === a || origins[side] === b ? origins[next(side)] : origins[side];
  if (kinds[apex] === FREE && removeVertex(work, apex)) return true;
  // A removal that failed may still have changed the cell.
  const edge = mesh.edgeBetween(a, b);
  const blocking = Math.max(sideInTheWay(mesh, edge), sideInTheWay(mesh, mesh.twins[edge]));
  if (blocking === NONE) return true;
  if (canFlip(mesh, blocking)) flip(mesh, blocking);
  else {
    if (mesh.marks[blocking] !== NONE) return false;
    const beyond = origins[previous(mesh.twins[blocking])];
    return kinds[beyond] === FREE && removeVertex(work, beyond);
  }
  return true;
}
