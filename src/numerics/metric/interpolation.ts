import type { Indices, Reals } from '../arrays.js';
import { tensorWidth, type Metric } from './metric.js';
import { expTensor, logTensor, mapTensors, powerTensor } from './tensor.js';

/**
 * What varies linearly between two tensors.
 * - `log-euclidean`: log M, so that sizes vary geometrically. The default.
 * - `direct`: M. The finer tensor dominates, which makes too many cells.
 * - `size`: M^(−1/2), the sizes themselves.
 * - `inverse`: M⁻¹, the squared sizes.
 */
export type TensorInterpolation = (typeof INTERPOLATIONS)[number];

export const INTERPOLATIONS = ['log-euclidean', 'direct', 'size', 'inverse'] as const;

const EXPONENTS = { direct: 1, size: -0.5, inverse: -1 } as const;

/** Writes the mean of the tensors at a cell's vertices, which are listed from `at` on. */
export type TensorMean = (vertices: Indices, at: number, weights: Reals, out: Float64Array, to: number) => void;

export function tensorMean({ dimension: d, tensors }: Metric, method: TensorInterpolation, count: number): TensorMean {
  const width = tensorWidth(d);
  const exponent = method === 'log-euclidean' ? 0 : EXPONENTS[method];
  const linear = mapTensors(
    d,
    tensors,
    exponent === 0 ? logTensor : (_, t, at, out, to) => powerTensor(d, t, at, exponent, out, to),
  );
  return (vertices, at, weights, out, to) => {
    for (let i = 0; i < width; i++) {
      out[to + i] = 0;
      for (let k = 0; k < count; k++) out[to + i] += Math.max(weights[k], 0) * linear[width * vertices[at + k] + i];
    }
    if (exponent === 0) expTensor(d, out, to, out, to);
    else powerTensor(d, out, to, 1 / exponent, out, to);
  };
}
