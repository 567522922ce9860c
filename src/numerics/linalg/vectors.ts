import type { Reals } from '../arrays.js';

export function dot(a: Reals, b: Reals): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** The largest magnitude; NaN if there is one. */
export function maxNorm(vector: Reals): number {
  let largest = 0;
  for (let at = 0; at < vector.length; at++) largest = Math.max(largest, Math.abs(vector[at]));
  return largest;
}

/** target += factor · source */
export function addMultiple(target: Float64Array, factor: number, source: Reals): void {
  for (let at = 0; at < target.length; at++) target[at] += factor * source[at];
}

/** The product entry by entry. */
export function weighted(vector: Reals, weights: Reals): Float64Array {
  const product = new Float64Array(vector.length);
  for (let at = 0; at < product.length; at++) product[at] = vector[at] * weights[at];
  return product;
}

/** Fixed numbers between 0.5 and 1.5 with no pattern that a mesh could share, to probe a matrix with. */
export function probeVector(size: number): Float64Array {
  const probe = new Float64Array(size);
  for (let at = 0, state = 1; at < size; at++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    probe[at] = 1 + state / 2 ** 32;
  }
  return probe;
}
