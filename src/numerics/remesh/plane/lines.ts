import { FIXED, STRIDE } from './layout.js';
import { next } from './triangulation.js';
import type { Line, Work } from './work.js';

const sample = new Float64Array(4);

/** How far the curve is to the left of the edge from `a` to `b`, at a fraction of the way along the edge. */
export function heightOfCurve(work: Work, line: Line, a: number, b: number, fraction: number): number {
  const { points } = work.mesh;
  const [x, y] = [points[STRIDE * a], points[STRIDE * a + 1]];
  const [ex, ey] = [points[STRIDE * b] - x, points[STRIDE * b + 1] - y];
  let [before, after] = [work.mesh.startParameter(line.index, a), work.mesh.endParameter(line.index, b)];
  for (let halvings = 0; halvings < 30; halvings++) {
    const middle = (before + after) / 2;
    line.evaluate?.(middle, sample);
    if ((sample[0] - x) * ex + (sample[1] - y) * ey < fraction * (ex * ex + ey * ey)) before = middle;
    else after = middle;
  }
  return (ex * (sample[1] - y) - ey * (sample[0] - x)) / Math.hypot(ex, ey);
}

/** The vertices of a line, from its start to its end. The hidden line is no run of edges, and has none. */
export function verticesAlong({ mesh }: Work, { index, status, start }: Line): number[] {
  if (status === 'hidden') return [];
  const count = mesh.gather(start);
  const [first] = mesh.fan.subarray(0, count).filter((edge) => mesh.marks[edge] === 2 * index);
  const vertices = [start];
  for (let edge = first; ;) {
    const vertex = mesh.origins[next(edge)];
    vertices.push(vertex);
    if (mesh.kinds[vertex] === FIXED) return vertices;
    edge = mesh.edgeAhead(vertex);
  }
}
