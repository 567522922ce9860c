import { STRIDE } from '../../src/numerics/remesh/plane/layout';
import { fractionOfEdge } from '../../src/numerics/remesh/thresholds';
import { turnsLeftExactly } from './host';
import { points } from './triangulation';

export const ROOT_3 = 1.7320508075688772;

/** Whether three vertices turn counterclockwise; exact. */
export function turnsLeft(a: i32, b: i32, c: i32): bool {
  const x = points[STRIDE * a];
  const y = points[STRIDE * a + 1];
  const left = (points[STRIDE * b] - x) * (points[STRIDE * c + 1] - y);
  const right = (points[STRIDE * b + 1] - y) * (points[STRIDE * c] - x);
  if (abs(left - right) > 1e-15 * abs(left + right)) return left > right;
  return turnsLeftExactly(x, y, points[STRIDE * b], points[STRIDE * b + 1], points[STRIDE * c], points[STRIDE * c + 1]);
}

/** The squared length of the edge from `a` to `b` in the metric at `a`. */
export function squareFrom(a: i32, b: i32): f64 {
  const at = STRIDE * a;
  const y = points[STRIDE * b + 1] - points[at + 1];
  const u = points[at + 2] * (points[STRIDE * b] - points[at]) + points[at + 3] * y;
  const v = points[at + 4] * y;
  return u * u + v * v;
}

/** An edge's length in the metric: the logarithmic mean of its lengths at both ends. */
export function edgeLength(a: i32, b: i32): f64 {
  const first = sqrt(squareFrom(a, b));
  const second = sqrt(squareFrom(b, a));
  const mean = (first + second) / 2;
  const spread = (first - second) / (first + second + f64.MIN_VALUE);
  const square = spread * spread;
  return square < 0.05 ? mean * (1 - square * (1 / 3 + square / 11)) : (first - second) / Math.log(first / second);
}

/** (l² − 1) / (l² + 1): about ln l, and never beyond ±1. */
export function strainOf(square: f64): f64 {
  return (square - 1) / (square + 1);
}

/** Where an edge reaches `share` of its length in the metric, as a fraction of the way from `a` to `b`. */
export function fractionAt(a: i32, b: i32, share: f64): f64 {
  return fractionOfEdge(sqrt(squareFrom(b, a) / squareFrom(a, b)), share);
}

/** √det M at a vertex. */
export function density(vertex: i32): f64 {
  return points[STRIDE * vertex + 2] * points[STRIDE * vertex + 4];
}

/** 4√3 · area ÷ Σ side² in the metric at `judge`: 1 if equilateral, 0 if flat, negative if inverted. */
export function qualityFrom(judge: i32, a: i32, b: i32, c: i32): f64 {
  const f = STRIDE * judge;
  const x = points[STRIDE * a];
  const y = points[STRIDE * a + 1];
  const by = points[STRIDE * b + 1] - y;
  const cy = points[STRIDE * c + 1] - y;
  const bu = points[f + 2] * (points[STRIDE * b] - x) + points[f + 3] * by;
  const cu = points[f + 2] * (points[STRIDE * c] - x) + points[f + 3] * cy;
  const bv = points[f + 4] * by;
  const cv = points[f + 4] * cy;
  const halfSum = bu * (bu - cu) + cu * cu + bv * (bv - cv) + cv * cv;
  return (ROOT_3 * (bu * cv - bv * cu)) / (halfSum + f64.MIN_VALUE);
}

/** A cell's quality in the densest of its corners' metrics. */
export function cellQuality(a: i32, b: i32, c: i32): f64 {
  const denser = density(b) > density(a) ? b : a;
  return qualityFrom(density(c) > density(denser) ? c : denser, a, b, c);
}

/** Whether two vertices are further apart than the round-off in their coordinates. */
export function areResolved(a: i32, b: i32): bool {
  const x = points[STRIDE * a];
  const y = points[STRIDE * a + 1];
  const distance = abs(points[STRIDE * b] - x) + abs(points[STRIDE * b + 1] - y);
  return distance > 2 * f64.EPSILON * max(abs(x), abs(y));
}
