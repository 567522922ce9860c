import { verticesAlong } from './lines.js';
import { splitLine } from './split-line.js';
import { NONE } from './layout.js';
import type { Line, Work } from './work.js';

/** The metric is integrated along a line in pieces of at most this length. */
const PIECE = 2;
/** An old vertex this close to a wanted place, as a share of the spacing, serves for it. */
const CLOSE = 0.02;

/** Replaces each run of `pending` vertices on a line by vertices at equal spacing, as near to 1 as a whole number of edges allows. */
export function spaceLines(work: Work): void {
  // All lines take their shape before any loses vertices: an edge of one may stand in the way of another's curve.
  for (let round = 0; round < 4 && splitLines(work); round++);
  const spare: number[][] = [];
  for (const line of work.lines) {
    if (line.status !== 'loose') continue;
    const vertices = verticesAlong(work, line);
    for (let from = 0, to = 1; to < vertices.length; to++) {
      if (to + 1 < vertices.length && work.mesh.pending[vertices[to]]) continue;
      const fewest = to - from + 1 === vertices.length ? line.fewestEdges : 1;
      spare.push(placeVertices(work, line, vertices.slice(from, to + 1), fewest));
      from = to;
    }
  }
  for (const vertices of spare) {
    // Every second vertex, then every second of the rest: no vertex gathers a large fan.
    for (let step = 1; step <= vertices.length; step *= 2)
      for (let i = step - 1; i < vertices.length; i += 2 * step) work.mesh.removeVertex(vertices[i]);
  }
}

/** Halves the lines' edges until they follow their curves and none is above a `PIECE`. True if a retry may do more. */
function splitLines(work: Work): boolean {
  let [split, blocked] = [false, false];
  for (const line of work.lines) {
    if (line.status !== 'loose') continue;
    const ahead = verticesAlong(work, line).reverse();
    for (let a = ahead.pop(); a !== undefined && ahead.length > 0;) {
      const b = ahead[ahead.length - 1];
      const fits = isPiece(work, line, a, b) && work.mesh.followsCurve(line.index, a, b) === 1;
      const middle = fits ? NONE : splitLine(work, line, a, b, 0.5);
      if (middle === NONE) a = ahead.pop();
      else ahead.push(middle);
      split ||= middle !== NONE;
      blocked ||= middle === NONE && !fits;
    }
  }
  return split && blocked;
}

/** Where a curve turns back across a stretched metric, it is far longer than its chord. */
function isPiece(work: Work, line: Line, a: number, b: number): boolean {
  const { probe } = work.mesh;
  if (work.mesh.edgeLength(a, b) > PIECE) return false;
  if (!line.evaluate) return true;
  work.mesh.probeBetween(a, b, 0.5, line.index);
  return work.mesh.edgeLength(a, probe) + work.mesh.edgeLength(probe, b) <= 1.2 * PIECE;
}

/** Adds the wanted vertices between the old ones, and returns the old ones that are not wanted. */
function placeVertices(work: Work, line: Line, old: readonly number[], fewest: number): number[] {
  const lengths = old.slice(1).map((b, i) => {
    const length = work.mesh.edgeLength(old[i], b);
    if (work.curveTolerance === Infinity) return length;
    // The distance from a curve grows as an edge's length squared.
    return Math.max(length, 1.1 * Math.sqrt(work.mesh.deviation(line.index, old[i], b) / work.curveTolerance));
  });
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const fewer = Math.floor(total);
  const count = Math.max(fewest, total * total > fewer * (fewer + 1) ? fewer + 1 : fewer);
  const spacing = total / count;
  const spare: number[] = [];
  let placed = 1;
  let reached = 0;
  for (let i = 0; i < lengths.length; i++) {
    const end = reached + lengths[i];
    let [a, wanted] = [old[i], false];
    for (; placed < count && (placed - CLOSE) * spacing <= end; placed++) {
      const share = (placed * spacing - reached) / (end - reached);
      const vertex = (placed + CLOSE) * spacing >= end ? NONE : splitLine(work, line, a, old[i + 1], share);
      if (vertex === NONE) wanted = true;
      else {
        a = vertex;
        reached = placed * spacing;
      }
    }
    reached = end;
    if (!wanted && i + 2 < old.length) spare.push(old[i + 1]);
  }
  return spare;
}
