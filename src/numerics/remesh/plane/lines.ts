// Vertices on lines: where they go, and how closely their edges follow the curves.
import { MAX_BULGE } from '../thresholds.js';
import { FIXED, NONE, PARAMETER, STRIDE, next, previous } from './triangulation.js';
import type { Line, Work } from './work.js';

const SAMPLES = 8;

const sample = new Float64Array(4);

export const startParameter = ({ mesh }: Work, line: Line, vertex: number): number =>
  mesh.kinds[vertex] === FIXED ? line.startParameter : mesh.points[STRIDE * vertex + PARAMETER];

export const endParameter = ({ mesh }: Work, line: Line, vertex: number): number =>
  mesh.kinds[vertex] === FIXED ? line.endParameter : mesh.points[STRIDE * vertex + PARAMETER];

/** Puts the probe at a fraction of the way from `a` to `b`, which follow each other along `line` if there is one. */
export function probeBetween(work: Work, a: number, b: number, fraction: number, line?: Line): void {
  const { mesh } = work;
  const { points, probe, hints, kinds } = mesh;
  const at = STRIDE * probe;
  if (line?.evaluate) {
    const from = startParameter(work, line, a);
    points[at + PARAMETER] = from + fraction * (endParameter(work, line, b) - from);
    line.evaluate(points[at + PARAMETER], sample);
    points[at] = sample[0];
    points[at + 1] = sample[1];
  } else {
    for (let axis = 0; axis < 2; axis++)
      points[at + axis] =
        points[STRIDE * a + axis] + fraction * (points[STRIDE * b + axis] - points[STRIDE * a + axis]);
  }
  // The hint of a fixed vertex, such as the tip of a slit, may lie on the other lip.
  hints[probe] = kinds[a] !== FIXED ? hints[a] : kinds[b] !== FIXED || !line ? hints[b] : line.hint;
  work.background.read(mesh, probe);
}

export const distance = ({ mesh: { points } }: Work, a: number, b: number): number =>
  Math.hypot(points[STRIDE * b] - points[STRIDE * a], points[STRIDE * b + 1] - points[STRIDE * a + 1]);

/** The largest distance from the curve between `a` and `b` to the segment between them. */
export function deviation(work: Work, line: Line, a: number, b: number): number {
  if (!line.evaluate) return 0;
  const { points } = work.mesh;
  const from = startParameter(work, line, a);
  const step = (endParameter(work, line, b) - from) / SAMPLES;
  const x = points[STRIDE * a];
  const y = points[STRIDE * a + 1];
  const ex = points[STRIDE * b] - x;
  const ey = points[STRIDE * b + 1] - y;
  let largest = 0;
  for (let k = 1; k < SAMPLES; k++) {
    line.evaluate(from + k * step, sample);
    const dx = sample[0] - x;
    const dy = sample[1] - y;
    const share = Math.min(1, Math.max(0, (dx * ex + dy * ey) / (ex * ex + ey * ey + Number.MIN_VALUE)));
    largest = Math.max(largest, (dx - share * ex) ** 2 + (dy - share * ey) ** 2);
  }
  // The peak may fall between two samples, and what is left below round-off cannot be helped.
  return Math.max(0, 1.03 * Math.sqrt(largest) - 16 * Number.EPSILON * (Math.abs(x) + Math.abs(y)));
}

/** How far the curve is to the left of the edge from `a` to `b`, at a fraction of the way along the edge. */
export function heightOfCurve(work: Work, line: Line, a: number, b: number, fraction: number): number {
  const { points } = work.mesh;
  const [x, y] = [points[STRIDE * a], points[STRIDE * a + 1]];
  const [ex, ey] = [points[STRIDE * b] - x, points[STRIDE * b + 1] - y];
  let [before, after] = [startParameter(work, line, a), endParameter(work, line, b)];
  for (let halvings = 0; halvings < 30; halvings++) {
    const middle = (before + after) / 2;
    line.evaluate?.(middle, sample);
    if ((sample[0] - x) * ex + (sample[1] - y) * ey < fraction * (ex * ex + ey * ey)) before = middle;
    else after = middle;
  }
  return (ex * (sample[1] - y) - ey * (sample[0] - x)) / Math.hypot(ex, ey);
}

/** Whether one edge from `a` to `b` would be close enough to the line's curve. */
export function followsCurve(work: Work, line: Line, a: number, b: number): boolean {
  if (!line.evaluate) return true;
  return deviation(work, line, a, b) <= Math.min(work.curveTolerance, MAX_BULGE * distance(work, a, b));
}

/** The half-edge that leaves a sliding vertex along its line. Overwrites `fan`. */
export function edgeAhead({ mesh }: Work, vertex: number): number {
  const count = mesh.gather(vertex);
  for (let i = 0; i < count; i++) if ((mesh.marks[mesh.fan[i]] & 1) === 0) return mesh.fan[i];
  return NONE;
}

/** The half-edge that reaches a sliding vertex along its line. Overwrites `fan`. */
export function edgeBehind({ mesh }: Work, vertex: number): number {
  const count = mesh.gather(vertex);
  for (let i = 0; i < count; i++) if ((mesh.marks[previous(mesh.fan[i])] & 1) === 0) return previous(mesh.fan[i]);
  return NONE;
}

/** The vertices of a line, from its start to its end. */
export function verticesAlong(work: Work, index: number): number[] {
  const { mesh, lines } = work;
  const { start } = lines[index];
  const count = mesh.gather(start);
  const [first] = mesh.fan.subarray(0, count).filter((edge) => mesh.marks[edge] === 2 * index);
  const vertices = [start];
  for (let edge = first; ;) {
    const vertex = mesh.origins[next(edge)];
    vertices.push(vertex);
    if (mesh.kinds[vertex] === FIXED) return vertices;
    edge = edgeAhead(work, vertex);
  }
}
