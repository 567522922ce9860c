import type { Reals } from '../arrays.js';
import type { Dimension } from '../mesh/mesh.js';
import { expTensor, logTensor, powerTensor } from './tensor.js';

/**
 * What varies linearly between two tensors.
 * - `log-euclidean`: log M, so that sizes vary geometrically. The remeshers use it.
 * - `direct`: M. The finer tensor dominates, which makes too many cells.
 * - `size`: M^(−1/2), the sizes themselves.
 * - `inverse`: M⁻¹, the squared sizes.
 */
export type TensorInterpolation = (typeof INTERPOLATIONS)[number];

export const INTERPOLATIONS = ['log-euclidean', 'direct', 'size', 'inverse'] as const;

const EXPONENTS = { direct: 1, size: -0.5, inverse: -1 } as const;

/** The tensor at the share `t` of the way from `a` to `b`. */
export function blendTensors(d: Dimension, a: Reals, b: Reals, t: number, method: TensorInterpolation): Float64Array {
  const [from, to] = [a, b].map((tensor) => {
    const linear = new Float64Array(tensor.length);
    if (method === 'log-euclidean') logTensor(d, tensor, 0, linear, 0);
    else powerTensor(d, tensor, 0, EXPONENTS[method], linear, 0);
    return linear;
  });
  const blend = from.map((entry, i) => (1 - t) * entry + t * to[i]);
  if (method === 'log-euclidean') expTensor(d, blend, 0, blend, 0);
  else powerTensor(d, blend, 0, 1 / EXPONENTS[method], blend, 0);
  return blend;
}
