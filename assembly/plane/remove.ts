import { FREE, NONE, SLIDING } from '../../src/numerics/remesh/plane/layout';
import { canFlip, settleHole } from './delaunay';
import { collapse, flip } from './edits';
import { edgeAhead, edgeBehind, followsCurve, lineAt } from './lines';
import { cellQuality, turnsLeft } from './measures';
import { edgeBetween, fan, gather, kinds, marks, next, origins, previous, twins } from './triangulation';

/** Cells flatter than this are not made on purpose: they may be three points of one straight line. */
const FLAT = 1e-9;
/** Removing a free vertex can take the cube of its neighbors' count, so one with more stays. */
const MOST_NEIGHBORS = 300;

/**
 * The lowest quality among the cells of `fan` if their common vertex were at `target`, leaving out those that hold
 * `target`; 0 if one would be inverted.
 */
export function qualityAt(count: i32, target: i32): f64 {
  let lowest: f64 = 1;
  for (let i = 0; i < count; i++) {
    const b = origins[next(fan[i])];
    const c = origins[previous(fan[i])];
    if (b === target || c === target) continue;
    const quality = cellQuality(target, b, c);
    if (quality <= 0 || (quality < 1e-3 && !turnsLeft(target, b, c))) return 0;
    if (quality < lowest) lowest = quality;
  }
  return lowest;
}

/** Takes a free or sliding vertex out, and fills its place with Delaunay cells. False if it has to stay. */
export function removeVertex(vertex: i32): bool {
  const kind = kinds[vertex];
  const canGo = kind === FREE ? gather(vertex) <= MOST_NEIGHBORS : kind === SLIDING && lineCanSpare(vertex);
  if (!canGo) return false;
  do {
    const edge = kind === FREE ? freeCollapse(vertex) : slidingCollapse(vertex);
    if (edge === NONE) continue;
    if (kind === SLIDING) lineAt(marks[edge] >> 1).edgeCount--;
    settleHole(collapse(edge, vertex), vertex);
    return true;
  } while (flipAway(vertex));
  return false;
}

function lineCanSpare(vertex: i32): bool {
  const ahead = edgeAhead(vertex);
  const behind = edgeBehind(vertex);
  const line = marks[ahead] >> 1;
  const a = origins[behind];
  const b = origins[next(ahead)];
  if (lineAt(line).edgeCount <= lineAt(line).fewestEdges || !followsCurve(line, a, b)) return false;
  // An edge that already joins the neighbors must be free to take the line's place, and close a single cell.
  const joining = max(edgeBetween(a, b), edgeBetween(b, a));
  if (joining === NONE) return true;
  return (
    marks[joining] === NONE && (origins[previous(joining)] === vertex || origins[previous(twins[joining])] === vertex)
  );
}

function freeCollapse(vertex: i32): i32 {
  const count = gather(vertex);
  for (let i = 0; i < count; i++) if (qualityAt(count, origins[next(fan[i])]) > FLAT) return fan[i];
  return NONE;
}

function slidingCollapse(vertex: i32): i32 {
  const ahead = edgeAhead(vertex);
  const behind = edgeBehind(vertex);
  const count = gather(vertex);
  if (qualityAt(count, origins[behind]) > FLAT) return behind;
  return qualityAt(count, origins[next(ahead)]) > FLAT ? ahead : NONE;
}

/** Flips one edge away from a vertex. */
function flipAway(vertex: i32): bool {
  const count = gather(vertex);
  for (let i = 0; i < count; i++) {
    const edge = fan[i];
    if (!canFlip(edge)) continue;
    const c = origins[previous(edge)];
    const d = origins[previous(twins[edge])];
    if (cellQuality(vertex, d, c) < FLAT || cellQuality(origins[next(edge)], c, d) < FLAT) continue;
    flip(edge);
    return true;
  }
  return false;
}
