// Vertices on lines: where they go, and how closely their edges follow the curves.
import { FIXED, LINE_BYTES, NONE, PARAMETER, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { MAX_BULGE } from '../../src/numerics/remesh/thresholds';
import { readMetric, sample } from './background';
import { evaluateCurve } from './host';
import { NO_FLAGS, freeScratch, keepTables, zeros } from '../common/tables';
import { fan, gather, hints, kinds, marks, points, previous, probe } from './triangulation';

const SAMPLES = 8;

@unmanaged
class Line {
  startParameter: f64;
  endParameter: f64;
  /** A background cell beside the line. */
  hint: i32;
  edgeCount: i32;
  fewestEdges: i32;
  isLoose: bool;
  isCurved: bool;
  /** Its vertices no longer slide. */
  isHeld: bool;
}

let lines = NO_FLAGS;
let curveTolerance: f64;

export function lineAt(line: i32): Line {
  return changetype<Line>(changetype<usize>(lines) + LINE_BYTES * line);
}

export function allocateLines(count: i32, tolerance: f64): void {
  freeScratch();
  lines = zeros<u8>(LINE_BYTES * count);
  keepTables();
  curveTolerance = tolerance;
}

export function setLine(
  line: i32,
  isLoose: bool,
  isCurved: bool,
  start: f64,
  end: f64,
  hint: i32,
  edgeCount: i32,
  fewestEdges: i32,
): void {
  const record = lineAt(line);
  record.isLoose = isLoose;
  record.isCurved = isCurved;
  record.startParameter = start;
  record.endParameter = end;
  record.hint = hint;
  record.edgeCount = edgeCount;
  record.fewestEdges = fewestEdges;
}

export function countEdge(line: i32): void {
  lineAt(line).edgeCount++;
}

export function holdLine(line: i32): void {
  lineAt(line).isHeld = true;
}

export function startParameter(line: i32, vertex: i32): f64 {
  return kinds[vertex] === FIXED ? lineAt(line).startParameter : points[STRIDE * vertex + PARAMETER];
}

export function endParameter(line: i32, vertex: i32): f64 {
  return kinds[vertex] === FIXED ? lineAt(line).endParameter : points[STRIDE * vertex + PARAMETER];
}

/** Puts the probe at a fraction of the way from `a` to `b`, which follow each other along `line` unless that is `NONE`. */
export function probeBetween(a: i32, b: i32, fraction: f64, line: i32): void {
  const at = STRIDE * probe;
  if (line !== NONE && lineAt(line).isCurved) {
    const from = startParameter(line, a);
    points[at + PARAMETER] = from + fraction * (endParameter(line, b) - from);
    evaluateCurve(line, points[at + PARAMETER]);
    points[at] = sample[0];
    points[at + 1] = sample[1];
  } else {
    for (let axis = 0; axis < 2; axis++)
      points[at + axis] =
        points[STRIDE * a + axis] + fraction * (points[STRIDE * b + axis] - points[STRIDE * a + axis]);
  }
  // The hint of a fixed vertex, such as the tip of a slit, may lie on the other lip.
  hints[probe] = kinds[a] !== FIXED ? hints[a] : kinds[b] !== FIXED || line === NONE ? hints[b] : lineAt(line).hint;
  readMetric(probe);
}

export function distance(a: i32, b: i32): f64 {
  return Math.hypot(points[STRIDE * b] - points[STRIDE * a], points[STRIDE * b + 1] - points[STRIDE * a + 1]);
}

/** The largest distance from the curve between `a` and `b` to the segment between them. */
export function deviation(line: i32, a: i32, b: i32): f64 {
  if (!lineAt(line).isCurved) return 0;
  const from = startParameter(line, a);
  const step = (endParameter(line, b) - from) / SAMPLES;
  const x = points[STRIDE * a];
  const y = points[STRIDE * a + 1];
  const ex = points[STRIDE * b] - x;
  const ey = points[STRIDE * b + 1] - y;
  let largest: f64 = 0;
  for (let k = 1; k < SAMPLES; k++) {
    evaluateCurve(line, from + f64(k) * step);
    const dx = sample[0] - x;
    const dy = sample[1] - y;
    const share = min(1, max(0, (dx * ex + dy * ey) / (ex * ex + ey * ey + f64.MIN_VALUE)));
    const offX = dx - share * ex;
    const offY = dy - share * ey;
    largest = max(largest, offX * offX + offY * offY);
  }
  // The peak may fall between two samples, and what is left below round-off cannot be helped.
  return max(0, 1.03 * sqrt(largest) - 16 * f64.EPSILON * (abs(x) + abs(y)));
}

/** Whether one edge from `a` to `b` would be close enough to the line's curve. */
export function followsCurve(line: i32, a: i32, b: i32): bool {
  if (!lineAt(line).isCurved) return true;
  return deviation(line, a, b) <= min(curveTolerance, MAX_BULGE * distance(a, b));
}

/** The half-edge that leaves a sliding vertex along its line. Overwrites `fan`. */
export function edgeAhead(vertex: i32): i32 {
  const count = gather(vertex);
  for (let i = 0; i < count; i++) if ((marks[fan[i]] & 1) === 0) return fan[i];
  return NONE;
}

/** The half-edge that reaches a sliding vertex along its line. Overwrites `fan`. */
export function edgeBehind(vertex: i32): i32 {
  const count = gather(vertex);
  for (let i = 0; i < count; i++) if ((marks[previous(fan[i])] & 1) === 0) return previous(fan[i]);
  return NONE;
}
