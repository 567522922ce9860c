import type { Reals } from '../arrays.js';
import type { Dimension } from '../mesh/mesh.js';
import { compose, createEigen, decompose } from './eigen.js';
import { tensorWidth } from './metric.js';
import { EIGENVALUE_RESOLUTION, isPositiveDefinite, scaleTensor, trace } from './tensor.js';

const difference = new Float64Array(6);
const eigen = createEigen();

/** Whether `slack`·A − B is positive definite: A asks for sizes at least as small as B's, in every direction. */
export function dominates(dimension: Dimension, a: Reals, i: number, b: Reals, j: number, slack: number): boolean {
  for (let k = 0; k < tensorWidth(dimension); k++) difference[k] = slack * a[i + k] - b[j + k];
  return isPositiveDefinite(dimension, difference, 0);
}

/**
 * The intersection by simultaneous reduction, written at `out[to]`, which may be an input.
 * With S = A + B and D = A − B it is ½(S + S·|S⁻¹D|). The eigenvalues of S⁻¹D lie in [−1, 1], so this form stays
 * accurate for very stretched tensors and gives the same bits in either order. One input may be semidefinite.
 */
export function intersectTensors(
  dimension: Dimension,
  a: Reals,
  i: number,
  b: Reals,
  j: number,
  out: Float64Array,
  to: number,
): void {
  if (dimension === 2) intersect2(a, i, b, j, out, to);
  else if (dominates(3, a, i, b, j, 1)) scaleTensor(3, a, i, 1, out, to);
  else if (dominates(3, b, j, a, i, 1)) scaleTensor(3, b, j, 1, out, to);
  else intersect3(a, i, b, j, out, to);
}

function intersect2(a: Reals, i: number, b: Reals, j: number, out: Float64Array, to: number): void {
  const d0 = a[i] - b[j];
  const d1 = a[i + 1] - b[j + 1];
  const d2 = a[i + 2] - b[j + 2];
  const detD = d0 * d2 - d1 * d1;
  if (detD >= 0) return d0 + d2 >= 0 ? scaleTensor(2, a, i, 1, out, to) : scaleTensor(2, b, j, 1, out, to);
  const s0 = a[i] + b[j];
  const s1 = a[i + 1] + b[j + 1];
  const s2 = a[i + 2] + b[j + 2];
  // By Cayley–Hamilton, |N| = (tr N·N − 2 det N·I) / √(tr² N − 4 det N) where det N < 0.
  const detS = Math.max(s0 * s2 - s1 * s1, EIGENVALUE_RESOLUTION * s0 * s2, Number.MIN_VALUE);
  const traceN = (s0 * d2 + s2 * d0 - 2 * s1 * d1) / detS;
  const detN = detD / detS;
  const gap = Math.sqrt(traceN * traceN - 4 * detN);
  const ofD = traceN / (2 * gap);
  const ofS = 0.5 - detN / gap;
  out[to] = ofS * s0 + ofD * d0;
  out[to + 1] = ofS * s1 + ofD * d1;
  out[to + 2] = ofS * s2 + ofD * d2;
}

const sum = new Float64Array(6);
const rootOf = (pivot: number, diagonal: number): number =>
  Math.sqrt(Math.max(pivot, EIGENVALUE_RESOLUTION * diagonal));

function intersect3(a: Reals, i: number, b: Reals, j: number, out: Float64Array, to: number): void {
  const d = difference;
  for (let k = 0; k < 6; k++) {
    sum[k] = a[i + k] + b[j + k];
    d[k] = a[i + k] - b[j + k];
  }
  // S = L·Lᵀ
  const l00 = Math.sqrt(sum[0]);
  const l10 = sum[1] / l00;
  const l20 = sum[3] / l00;
  const l11 = rootOf(sum[2] - l10 * l10, sum[2]);
  const l21 = (sum[4] - l20 * l10) / l11;
  const l22 = rootOf(sum[5] - l20 * l20 - l21 * l21, sum[5]);
  // Y = L⁻¹·D, then D ← Y·L⁻ᵀ.
  const y00 = d[0] / l00;
  const y01 = d[1] / l00;
  const y02 = d[3] / l00;
  const y10 = (d[1] - l10 * y00) / l11;
  const y11 = (d[2] - l10 * y01) / l11;
  const y12 = (d[4] - l10 * y02) / l11;
  const y22 = (d[5] - l20 * y02 - l21 * y12) / l22;
  d[0] = y00 / l00;
  d[1] = y10 / l00;
  d[2] = (y11 - l10 * d[1]) / l11;
  d[3] = (y02 - l20 * d[0] - l21 * d[1]) / l22;
  d[4] = (y12 - l20 * d[1] - l21 * d[2]) / l22;
  d[5] = (y22 - l20 * d[3] - l21 * d[4]) / l22;
  decompose(3, d, 0, eigen);
  const { values, vectors: v } = eigen;
  for (let k = 0, at = 0; k < 3; k++, at += 3) {
    values[k] = Math.min(Math.abs(values[k]), 1);
    v[at + 2] = l20 * v[at] + l21 * v[at + 1] + l22 * v[at + 2];
    v[at + 1] = l10 * v[at] + l11 * v[at + 1];
    v[at] *= l00;
  }
  compose(3, eigen, d, 0);
  for (let k = 0; k < 6; k++) out[to + k] = (sum[k] + d[k]) / 2;
}

/** Intersects semidefinite tensors in place, by lifting one just enough that their sum is definite. */
export function intersectSemidefinite(d: Dimension, out: Float64Array, to: number, other: Reals, at: number): void {
  const lift = 1e-14 * (trace(d, out, to) + trace(d, other, at));
  if (lift === 0) return;
  for (let axis = 0; axis < d; axis++) out[to + (axis * (axis + 3)) / 2] += lift;
  intersectTensors(d, out, to, other, at, out, to);
}
