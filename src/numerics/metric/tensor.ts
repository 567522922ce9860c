// Kernels on symmetric tensors in Medit's order, each given as an array and an offset.
// They allocate nothing, and their output may be one of their inputs.
import type { Reals } from '../arrays.js';
import type { Dimension } from '../mesh/mesh.js';
import { compose, createEigen, decompose } from './eigen.js';
import { tensorWidth } from './metric.js';

/** Below this share of the largest, an eigenvalue is lost in the round-off of a turned tensor's entries. */
export const EIGENVALUE_RESOLUTION = 1e-15;

/** Where the entry (i, j) is stored. */
export const entryOf = (i: number, j: number): number => (i < j ? (j * (j + 1)) / 2 + i : (i * (i + 1)) / 2 + j);

const eigen = createEigen();

export function determinant(dimension: Dimension, t: Reals, at: number): number {
  const minor = t[at] * t[at + 2] - t[at + 1] * t[at + 1];
  if (dimension === 2) return minor;
  // By elimination: the expansion in cofactors is off by eps·λmax³, which drowns the result at modest stretches.
  const coupling = t[at] * t[at + 4] - t[at + 1] * t[at + 3];
  if (t[at] !== 0) return (minor * (t[at] * t[at + 5] - t[at + 3] * t[at + 3]) - coupling * coupling) / t[at];
  return t[at + 1] * (2 * t[at + 3] * t[at + 4] - t[at + 1] * t[at + 5]) - t[at + 2] * t[at + 3] * t[at + 3];
}

export const trace = (dimension: Dimension, t: Reals, at: number): number =>
  t[at] + t[at + 2] + (dimension === 2 ? 0 : t[at + 5]);

/** False also where an entry is not finite. */
export function isPositiveDefinite(dimension: Dimension, t: Reals, at: number): boolean {
  if (!(t[at] > 0 && trace(dimension, t, at) < Infinity)) return false;
  const pivot = t[at + 2] - (t[at + 1] / t[at]) * t[at + 1];
  if (dimension === 2 || !(pivot > 0)) return pivot > 0;
  const coupling = t[at + 4] - (t[at + 1] / t[at]) * t[at + 3];
  return t[at + 5] - (t[at + 3] / t[at]) * t[at + 3] - (coupling / pivot) * coupling > 0;
}

/** eᵀMe for e = (x, y, z); z is ignored in the plane. */
export function squaredLength(dimension: Dimension, t: Reals, at: number, x: number, y: number, z: number): number {
  const plane = t[at] * x * x + 2 * t[at + 1] * x * y + t[at + 2] * y * y;
  return dimension === 2 ? plane : plane + z * (2 * (t[at + 3] * x + t[at + 4] * y) + t[at + 5] * z);
}

/** (a − b) / ln(a / b): an edge's length, from its lengths in the metrics at its two ends. */
export const logarithmicMean = (a: number, b: number): number =>
  Math.abs(a - b) <= 1e-5 * a ? (a + b) / 2 : (a - b) / Math.log(a / b);

/** Decomposes a tensor that should be positive definite, and lifts eigenvalues that round-off has taken to zero. */
function decomposePositive(dimension: Dimension, t: Reals, at: number): Float64Array {
  decompose(dimension, t, at, eigen);
  const { values } = eigen;
  for (let k = 0; k < dimension; k++) if (values[k] <= 0) values[k] = EIGENVALUE_RESOLUTION * trace(dimension, t, at);
  return values;
}

export function logTensor(dimension: Dimension, t: Reals, at: number, out: Float64Array, to: number): void {
  const values = decomposePositive(dimension, t, at);
  for (let k = 0; k < dimension; k++) values[k] = Math.log(values[k]);
  compose(dimension, eigen, out, to);
}

export function expTensor(dimension: Dimension, t: Reals, at: number, out: Float64Array, to: number): void {
  decompose(dimension, t, at, eigen);
  for (let k = 0; k < dimension; k++) eigen.values[k] = Math.exp(eigen.values[k]);
  compose(dimension, eigen, out, to);
}

/** A positive-definite tensor to any power. */
export function powerTensor(
  dimension: Dimension,
  t: Reals,
  at: number,
  exponent: number,
  out: Float64Array,
  to: number,
): void {
  const values = decomposePositive(dimension, t, at);
  for (let k = 0; k < dimension; k++) values[k] **= exponent;
  compose(dimension, eigen, out, to);
}

/** |T|: the same eigenvectors, with the eigenvalues' absolute values. */
export function absTensor(dimension: Dimension, t: Reals, at: number, out: Float64Array, to: number): void {
  decompose(dimension, t, at, eigen);
  for (let k = 0; k < dimension; k++) eigen.values[k] = Math.abs(eigen.values[k]);
  compose(dimension, eigen, out, to);
}

/** Writes `value` times the identity. */
export function setIsotropic(dimension: Dimension, value: number, out: Float64Array, to: number): void {
  for (let i = 0; i < tensorWidth(dimension); i++) out[to + i] = i === 0 || i === 2 || i === 5 ? value : 0;
}

/** Writes `factor` times the tensor. */
export function scaleTensor(
  dimension: Dimension,
  t: Reals,
  at: number,
  factor: number,
  out: Float64Array,
  to: number,
): void {
  for (let i = 0; i < tensorWidth(dimension); i++) out[to + i] = factor * t[at + i];
}

/** Applies a kernel such as `logTensor` to every tensor of an array. */
export function mapTensors(dimension: Dimension, tensors: Reals, kernel: typeof logTensor): Float64Array {
  const out = new Float64Array(tensors.length);
  for (let at = 0; at < out.length; at += tensorWidth(dimension)) kernel(dimension, tensors, at, out, at);
  return out;
}

/** Adds `factor`·eeᵀ for e = (x, y, z) to a tensor with room for six entries. */
export function addOuterProduct(out: Float64Array, factor: number, x: number, y: number, z: number): void {
  out[0] += factor * x * x;
  out[1] += factor * x * y;
  out[2] += factor * y * y;
  out[3] += factor * x * z;
  out[4] += factor * y * z;
  out[5] += factor * z * z;
}

/** Restricts a tensor in space to the plane with the unit normal at `normals[from]`, which gets the eigenvalue `across`. */
export function projectOnPlane(t: Float64Array, at: number, normals: Reals, from: number, across: number): void {
  const x = normals[from];
  const y = normals[from + 1];
  const z = normals[from + 2];
  // T − n·wᵀ − w·nᵀ, with w = Tn − ½(nᵀTn + across)·n
  const half = (squaredLength(3, t, at, x, y, z) + across) / 2;
  const wx = t[at] * x + t[at + 1] * y + t[at + 3] * z - half * x;
  const wy = t[at + 1] * x + t[at + 2] * y + t[at + 4] * z - half * y;
  const wz = t[at + 3] * x + t[at + 4] * y + t[at + 5] * z - half * z;
  t[at] -= 2 * x * wx;
  t[at + 1] -= x * wy + y * wx;
  t[at + 2] -= 2 * y * wy;
  t[at + 3] -= x * wz + z * wx;
  t[at + 4] -= y * wz + z * wy;
  t[at + 5] -= 2 * z * wz;
}
