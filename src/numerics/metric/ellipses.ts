import type { Reals } from '../arrays.js';
import { maxNorm } from '../linalg/vectors.js';
import type { Field } from '../mesh/field.js';
import type { Dimension, Mesh } from '../mesh/mesh.js';
import { vertexNeighbors } from '../mesh/topology.js';
import { SymmetricForms, axisLists } from '../recovery/forms.js';
import { recoverDerivatives, type Recovery } from '../recovery/recover.js';
import { largestEllipseKernel, type CubicKernel } from './cubic.js';
import { intersectSemidefinite } from './intersect.js';
import { tensorWidth } from './metric.js';
import { absTensor, mapTensors, powerTensor, scaleTensor } from './tensor.js';

/** The metric of the error relative to the field: |H|ᵖ / max(cutoff, |u|ᵖ). */
interface RelativeError {
  /** p. Default 1. */
  readonly exponent?: number;
  /** Default: |u|ᵖ at a twentieth of the largest magnitude in the field. */
  readonly cutoff?: number;
}

export const CUBICS = ['largest-ellipse', 'gradient-hessians'] as const;

export interface EllipseOptions {
  /** For fields of degree 1. Default `least-squares`. */
  readonly recovery?: Recovery;
  /**
   * For fields of degree 2: the `largest-ellipse` inside the unit set of the third derivatives (the default), or the
   * intersection of the `gradient-hessians` H(uₓ) ∩ H(u_y).
   */
  readonly cubic?: 'largest-ellipse' | 'gradient-hessians';
  /** Default: the absolute error. */
  readonly relative?: RelativeError;
}

/** Semidefinite tensors A such that, along an edge e, an interpolant's error is proportional to (eᵀAe)^(order/2). */
export interface ErrorEllipses {
  readonly tensors: Reals;
  /** Of the interpolant. */
  readonly degree: 1 | 2;
  readonly order: number;
  /** 0 if that is the error of the values, 1 if of the gradient. */
  readonly derivative: number;
}

function gradientHessiansKernel(d: Dimension): CubicKernel {
  const { slots } = new SymmetricForms(d, 3);
  const pairs = Int32Array.from(axisLists(d, 2), ([i, j]) => i * d + j);
  const hessian = new Float64Array(pairs.length);
  return (t, at, out, to) => {
    for (let axis = 0; axis < d; axis++) {
      for (let i = 0; i < pairs.length; i++) hessian[i] = t[at + slots[axis * d * d + pairs[i]]];
      absTensor(d, hessian, 0, hessian, 0);
      intersectSemidefinite(d, out, to, hessian, 0);
    }
  };
}

function ellipsesOfCubics({ spaceDimension: d, vertexCount }: Mesh, cubics: Reals, kernel: CubicKernel): Float64Array {
  const out = new Float64Array(vertexCount * tensorWidth(d));
  const width = cubics.length / vertexCount;
  for (let vertex = 0; vertex < vertexCount; vertex++) kernel(cubics, vertex * width, out, vertex * tensorWidth(d));
  return out;
}

const NEIGHBORS_SHARE = 0.7;

/** Averages each tensor with its neighbors'. An error is felt over whole cells, also where u has an inflection. */
function smoothed(mesh: Mesh, tensors: Float64Array): Float64Array {
  const { starts, items } = vertexNeighbors(mesh);
  const width = tensorWidth(mesh.spaceDimension);
  const out = new Float64Array(tensors.length);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    for (let k = 0; k < width; k++) {
      let sum = 0;
      for (let i = starts[vertex]; i < starts[vertex + 1]; i++) sum += tensors[items[i] * width + k];
      out[vertex * width + k] =
        (1 - NEIGHBORS_SHARE) * tensors[vertex * width + k] +
        (NEIGHBORS_SHARE * sum) / (starts[vertex + 1] - starts[vertex]);
    }
  }
  return out;
}

/** Where u vanishes, so that no mesh bounds the relative error, a much lower cutoff draws in nearly all vertices. */
const CUTOFF_SHARE = 0.05;

function makeRelative(d: Dimension, tensors: Float64Array, field: Field, order: number, error: RelativeError): void {
  const { components, values } = field;
  const { exponent = 1, cutoff = (CUTOFF_SHARE * maxNorm(values)) ** exponent || 1 } = error;
  for (let vertex = 0, at = 0; at < tensors.length; vertex++, at += tensorWidth(d)) {
    let squared = 0;
    for (let c = 0; c < components; c++) squared += values[vertex * components + c] ** 2;
    if (exponent !== 1) powerTensor(d, tensors, at, exponent, tensors, at);
    scaleTensor(d, tensors, at, Math.max(cutoff, squared ** (exponent / 2)) ** (-2 / order), tensors, at);
  }
}

/** The ellipses of a field's interpolation error, intersected over its components and the regions at each vertex. */
export function errorEllipses(whole: Mesh, field: Field, options: EllipseOptions): ErrorEllipses {
  const d = whole.spaceDimension;
  const width = tensorWidth(d);
  const quadratic = field.degree === 2;
  const ofGradient = quadratic && options.cubic === 'gradient-hessians';
  const { mesh, originals, derivatives } = recoverDerivatives(whole, field, quadratic ? 3 : 2, options.recovery);
  const [first, ...others] = derivatives.map((entries) => {
    if (!quadratic) return smoothed(mesh, mapTensors(d, entries, absTensor));
    const kernel = ofGradient ? gradientHessiansKernel(d) : largestEllipseKernel(d, 0.02);
    return smoothed(mesh, ellipsesOfCubics(mesh, entries, kernel));
  });
  for (const other of others)
    for (let at = 0; at < first.length; at += width) intersectSemidefinite(d, first, at, other, at);
  for (let copy = whole.vertexCount; copy < mesh.vertexCount; copy++)
    intersectSemidefinite(d, first, originals[copy] * width, first, copy * width);
  const tensors = first.subarray(0, whole.vertexCount * width);
  const order = quadratic && !ofGradient ? 3 : 2;
  if (options.relative) makeRelative(d, tensors, field, order, options.relative);
  return { tensors, degree: quadratic ? 2 : 1, order, derivative: ofGradient ? 1 : 0 };
}
