import { orient2d } from 'robust-predicates';
import { fractionOfEdge } from '../thresholds.js';
import { STRIDE } from './triangulation.js';

const ROOT_3 = Math.sqrt(3);

/** Whether three vertices turn counterclockwise; exact. */
export function turnsLeft(points: Float64Array, a: number, b: number, c: number): boolean {
  const x = points[STRIDE * a];
  const y = points[STRIDE * a + 1];
  const left = (points[STRIDE * b] - x) * (points[STRIDE * c + 1] - y);
  const right = (points[STRIDE * b + 1] - y) * (points[STRIDE * c] - x);
  if (Math.abs(left - right) > 1e-15 * Math.abs(left + right)) return left > right;
  return turnsLeftExactly(points, STRIDE * a, STRIDE * b, STRIDE * c);
}

const turnsLeftExactly = (p: Float64Array, a: number, b: number, c: number): boolean =>
  orient2d(p[a], p[a + 1], p[b], p[b + 1], p[c], p[c + 1]) < 0;

/** The squared length of the edge from `a` to `b` in the metric at `a`. */
export function squareFrom(points: Float64Array, a: number, b: number): number {
  const at = STRIDE * a;
  const y = points[STRIDE * b + 1] - points[at + 1];
  const u = points[at + 2] * (points[STRIDE * b] - points[at]) + points[at + 3] * y;
  const v = points[at + 4] * y;
  return u * u + v * v;
}

/** An edge's length in the metric: the logarithmic mean of its lengths at both ends. */
export function edgeLength(points: Float64Array, a: number, b: number): number {
  const first = Math.sqrt(squareFrom(points, a, b));
  const second = Math.sqrt(squareFrom(points, b, a));
  const mean = (first + second) / 2;
  const spread = (first - second) / (first + second + Number.MIN_VALUE);
  const square = spread * spread;
  return square < 0.05 ? mean * (1 - square * (1 / 3 + square / 11)) : (first - second) / Math.log(first / second);
}

/** (l² − 1) / (l² + 1): about ln l, and never beyond ±1. */
export const strainOf = (square: number): number => (square - 1) / (square + 1);

/** Where an edge reaches `share` of its length in the metric, as a fraction of the way from `a` to `b`. */
export function fractionAt(points: Float64Array, a: number, b: number, share: number): number {
  return fractionOfEdge(Math.sqrt(squareFrom(points, b, a) / squareFrom(points, a, b)), share);
}

/** √det M at a vertex. */
export const density = (points: Float64Array, vertex: number): number =>
  points[STRIDE * vertex + 2] * points[STRIDE * vertex + 4];

/** 4√3 · area ÷ Σ side² in the metric at `judge`: 1 if equilateral, 0 if flat, negative if inverted. */
export function qualityFrom(points: Float64Array, judge: number, a: number, b: number, c: number): number {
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
  return (ROOT_3 * (bu * cv - bv * cu)) / (halfSum + Number.MIN_VALUE);
}

/** A cell's quality in the densest of its corners' metrics. */
export function cellQuality(points: Float64Array, a: number, b: number, c: number): number {
  const denser = density(points, b) > density(points, a) ? b : a;
  return qualityFrom(points, density(points, c) > density(points, denser) ? c : denser, a, b, c);
}

/** Whether two vertices are further apart than the round-off in their coordinates. */
export function areResolved(points: Float64Array, a: number, b: number): boolean {
  const x = points[STRIDE * a];
  const y = points[STRIDE * a + 1];
  const distance = Math.abs(points[STRIDE * b] - x) + Math.abs(points[STRIDE * b + 1] - y);
  return distance > 2 * Number.EPSILON * Math.max(Math.abs(x), Math.abs(y));
}
