// The tensor kernels for users: one tensor at a time, checked, in a new array.
import { checkChoice } from '../checks.js';
import { attempt, invalidInput, type Result } from '../failure.js';
import type { Dimension } from '../mesh/mesh.js';
import { largestEllipseKernel } from './cubic.js';
import { createEigen, decompose } from './eigen.js';
import { INTERPOLATIONS, tensorMean, type TensorInterpolation } from './interpolation.js';
import { intersectTensors } from './intersect.js';
import { tensorWidth } from './metric.js';
import { expTensor, isPositiveDefinite, logTensor, mapTensors } from './tensor.js';

/** A symmetric tensor: m11 m12 m22, then m13 m23 m33 in space. */
export type Tensor = ArrayLike<number>;

type Read = readonly [Dimension, Float64Array];

function read(tensor: Tensor, widths: readonly [number, number] = [3, 6]): Read {
  const entries = Float64Array.from(tensor);
  if (!widths.includes(entries.length) || !entries.every(Number.isFinite))
    throw invalidInput(`a tensor needs ${widths.join(' or ')} finite numbers, not (${entries.join(', ')})`);
  return [entries.length === widths[0] ? 2 : 3, entries];
}

function readPositive(tensor: Tensor, like: Tensor = tensor): Read {
  const [dimension, entries] = read(tensor);
  if (tensor.length !== like.length) throw invalidInput(`the tensors have ${like.length} and ${tensor.length} entries`);
  if (!isPositiveDefinite(dimension, entries, 0))
    throw invalidInput(`the tensor (${entries.join(', ')}) is not positive definite`);
  return [dimension, entries];
}

/** An eigenvalue with its eigenvector. */
export interface Eigenpair {
  readonly value: number;
  /** Of length 1. */
  readonly vector: readonly number[];
}

/** A symmetric tensor's eigenvalues, rising, with their vectors. A metric's size along a vector is 1/√value. */
export const tensorEigenpairs = (tensor: Tensor): Result<Eigenpair[]> =>
  attempt(() => {
    const [dimension, entries] = read(tensor);
    const eigen = createEigen();
    decompose(dimension, entries, 0, eigen);
    return Array.from(eigen.values.subarray(0, dimension), (value, k) => ({
      value,
      vector: Array.from(eigen.vectors.subarray(3 * k, 3 * k + dimension)),
    })).sort((a, b) => a.value - b.value);
  });

/** The matrix logarithm of a positive-definite tensor. */
export const tensorLog = (tensor: Tensor): Result<Float64Array> =>
  attempt(() => mapTensors(...readPositive(tensor), logTensor));

/** The matrix exponential of a symmetric tensor. */
export const tensorExp = (tensor: Tensor): Result<Float64Array> =>
  attempt(() => {
    const result = mapTensors(...read(tensor), expTensor);
    if (!result.every(Number.isFinite)) throw invalidInput(`the exponential of (${Array.from(tensor)}) overflows`);
    return result;
  });

/** The tensor of the largest ellipse inside those of two others, by simultaneous reduction. */
export const tensorIntersection = (a: Tensor, b: Tensor): Result<Float64Array> =>
  attempt(() => {
    const [dimension, result] = readPositive(a);
    intersectTensors(dimension, result, 0, readPositive(b, a)[1], 0, result, 0);
    return result;
  });

/** Options of `tensorBetween`. */
export interface TensorInterpolationOptions {
  /** The share of the way from the first tensor to the second, from 0 to 1. */
  readonly at: number;
  /** Default `log-euclidean`. */
  readonly method?: TensorInterpolation;
}

/** A positive-definite tensor between two others. */
export const tensorBetween = (a: Tensor, b: Tensor, options: TensorInterpolationOptions): Result<Float64Array> =>
  attempt(() => {
    const { at, method = 'log-euclidean' } = options;
    if (!(at >= 0 && at <= 1)) throw invalidInput(`must be from 0 to 1, not ${at}`, { key: 'at' });
    checkChoice('method', method, INTERPOLATIONS);
    const [dimension, result] = readPositive(a);
    const tensors = Float64Array.of(...result, ...readPositive(b, a)[1]);
    tensorMean({ dimension, tensors }, method, 2)(Int32Array.of(0, 1), 0, Float64Array.of(1 - at, at), result, 0);
    return result;
  });

/**
 * The tensor A of the largest ellipse xᵀAx ≤ 1 on which a cubic form is at most 1 in absolute value. The form is given
 * as third derivatives are: xxx xxy xyy yyy, then xxz xyz yyz xzz yzz zzz in space.
 */
export const largestEllipse = (cubic: ArrayLike<number>): Result<Float64Array> =>
  attempt(() => {
    const [dimension, entries] = read(cubic, [4, 10]);
    const tensor = new Float64Array(tensorWidth(dimension));
    largestEllipseKernel(dimension, 1e-7)(entries, 0, tensor, 0);
    return tensor;
  });
