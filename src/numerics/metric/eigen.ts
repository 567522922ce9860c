import type { Reals } from '../arrays.js';
import type { Dimension } from '../mesh/mesh.js';

/** Room for a symmetric tensor's eigenvalues, in no order. The unit vector of `values[k]` starts at `vectors[3 * k]`. */
interface Eigen {
  readonly values: Float64Array;
  readonly vectors: Float64Array;
}

export const createEigen = (): Eigen => ({ values: new Float64Array(3), vectors: new Float64Array(9) });

/** Decomposes the tensor at `t[at]`. */
export function decompose(dimension: Dimension, t: Reals, at: number, out: Eigen): void {
  if (dimension === 2) decompose2(t, at, out);
  else decompose3(t, at, out);
}

/** Writes Σ values[k]·vₖvₖᵀ at `out[to]`. */
export function compose(dimension: Dimension, { values, vectors: v }: Eigen, out: Float64Array, to: number): void {
  const a = values[0];
  const b = values[1];
  const c = dimension === 2 ? 0 : values[2];
  out[to] = a * v[0] * v[0] + b * v[3] * v[3] + c * v[6] * v[6];
  out[to + 1] = a * v[0] * v[1] + b * v[3] * v[4] + c * v[6] * v[7];
  out[to + 2] = a * v[1] * v[1] + b * v[4] * v[4] + c * v[7] * v[7];
  if (dimension === 2) return;
  out[to + 3] = a * v[0] * v[2] + b * v[3] * v[5] + c * v[6] * v[8];
  out[to + 4] = a * v[1] * v[2] + b * v[4] * v[5] + c * v[7] * v[8];
  out[to + 5] = a * v[2] * v[2] + b * v[5] * v[5] + c * v[8] * v[8];
}

/** The tangent of the smaller turn that makes [a b; b c] diagonal. Unlike mean ± radius, it keeps small eigenvalues. */
function jacobiTangent(a: number, b: number, c: number): number {
  const cotangent = (c - a) / (2 * b);
  return (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
}

function decompose2(t: Reals, at: number, { values, vectors }: Eigen): void {
  const b = t[at + 1];
  const tan = b === 0 ? 0 : jacobiTangent(t[at], b, t[at + 2]);
  const cos = 1 / Math.sqrt(1 + tan * tan);
  values[0] = t[at] - tan * b;
  values[1] = t[at + 2] + tan * b;
  vectors[0] = vectors[4] = cos;
  vectors[1] = -tan * cos;
  vectors[3] = tan * cos;
  vectors[2] = vectors[5] = 0;
}

// Entry k couples the two axes other than k.
const coupling = new Float64Array(3);
const MAX_TURNS = 60;

/** Jacobi's cyclic method: closed forms lose the small eigenvalues of a stretched tensor. */
function decompose3(t: Reals, at: number, { values, vectors }: Eigen): void {
  values[0] = t[at];
  values[1] = t[at + 2];
  values[2] = t[at + 5];
  coupling[0] = t[at + 4];
  coupling[1] = t[at + 3];
  coupling[2] = t[at + 1];
  for (let i = 0; i < 9; i++) vectors[i] = i % 4 === 0 ? 1 : 0;
  for (let turn = 0, idle = 0, p = 0, q = 1, r = 2; idle < 3 && turn < MAX_TURNS; turn++) {
    const b = coupling[r];
    if (b * b > 1e-32 * Math.abs(values[p] * values[q])) {
      const tan = jacobiTangent(values[p], b, values[q]);
      const cos = 1 / Math.sqrt(1 + tan * tan);
      const sin = tan * cos;
      values[p] -= tan * b;
      values[q] += tan * b;
      const rp = coupling[q];
      coupling[q] = cos * rp - sin * coupling[p];
      coupling[p] = sin * rp + cos * coupling[p];
      coupling[r] = 0;
      for (let i = 0; i < 3; i++) {
        const x = vectors[3 * p + i];
        vectors[3 * p + i] = cos * x - sin * vectors[3 * q + i];
        vectors[3 * q + i] = sin * x + cos * vectors[3 * q + i];
      }
      idle = 1;
    } else idle++;
    const first = p;
    p = q;
    q = r;
    r = first;
  }
}
