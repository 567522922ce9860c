import type { Reals } from '../arrays.js';
import { pointArrays, type Batch } from '../fem/batch.js';
import type { ScalarForm } from '../fem/scalar-form.js';
import type { Discrete } from '../fem/space.js';
import { entryIndex, tensorEntry } from '../fem/tensor-coefficient.js';
import { tensorWidth } from '../metric/metric.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';
import { streamlineTime } from '../problems/elliptic/streamline.js';
import { cellIntegrals, type Linearization } from './bubble-error.js';

/** Writes −K·gradient. */
function fluxOf(
  count: number,
  tensor: readonly Reals[],
  gradient: readonly Reals[],
  out: readonly Float64Array[],
): void {
  out.forEach((flux, a) => {
    if (tensor.length === 1) {
      const [k] = tensor;
      const slope = gradient[a];
      for (let p = 0; p < count; p++) flux[p] = -k[p] * slope[p];
      return;
    }
    flux.fill(0);
    for (let b = 0; b < out.length; b++)
      for (let p = 0; p < count; p++) flux[p] -= tensor[entryIndex(a, b)][p] * gradient[b][p];
  });
}

/** Writes K + τ·b⊗b: along the flow, convection resists an error as this much diffusion would. */
function withStreamlineDiffusion(
  batch: Batch,
  form: ScalarForm,
  degree: number,
  out: readonly Float64Array[],
): readonly Reals[] {
  const { diffusion = [], convection = [] } = form;
  for (let p = 0; p < batch.count; p++) {
    const time = streamlineTime(batch, form, degree, p);
    for (let b = 0; b < convection.length; b++)
      for (let a = 0; a <= b; a++)
        out[entryIndex(a, b)][p] = tensorEntry(diffusion, a, b, p) + time * convection[a][p] * convection[b][p];
  }
  return out;
}

/** The residual and its positive form, as `errorInBubbles` takes them. */
export function residualForm(equation: EllipticEquation): Linearization['formAt'] {
  const { space, conductivity, convection, reaction, source } = equation;
  const axes = space.mesh.spaceDimension;
  const [rest, absorption, ...flux] = pointArrays(2 + axes);
  const widened = pointArrays(convection ? tensorWidth(axes) : 0);
  return (batch, [u, ...gradient]) => {
    const { count } = batch;
    const diffusion = conductivity.at(batch);
    fluxOf(count, diffusion, gradient, flux);
    if (source.zero && reaction.zero && !convection) return { diffusion, flux };
    const f = source.at(batch);
    const c = reaction.at(batch);
    for (let p = 0; p < count; p++) {
      rest[p] = f[p] - c[p] * u[p];
      absorption[p] = Math.max(c[p], 0);
    }
    const form = { diffusion, flux, source: rest, reaction: reaction.zero ? undefined : absorption };
    if (!convection) return form;
    const velocity = convection.map((component) => component.at(batch));
    velocity.forEach((b, axis) => {
      for (let p = 0; p < count; p++) rest[p] -= b[p] * gradient[axis][p];
    });
    return {
      ...form,
      diffusion: withStreamlineDiffusion(batch, { ...form, convection: velocity }, space.basis.degree, widened),
    };
  };
}

/** For each cell, ∫∇z·K∇z, and ∫c·z² too if asked. */
export function energies(
  { conductivity, reaction, space }: EllipticEquation,
  z: Discrete,
  withReaction: boolean,
  only?: readonly number[],
): Float64Array {
  const flux = pointArrays(space.mesh.spaceDimension);
  const quadrature = 2 * space.basis.degree + (withReaction ? 2 : 0);
  const density = (batch: Batch, [value, ...gradient]: readonly Reals[], out: Float64Array): void => {
    fluxOf(batch.count, conductivity.at(batch), gradient, flux);
    const c = withReaction ? reaction.at(batch) : undefined;
    for (let p = 0; p < batch.count; p++) {
      out[p] = c ? Math.abs(c[p]) * value[p] ** 2 : 0;
      for (let axis = 0; axis < flux.length; axis++) out[p] -= flux[axis][p] * gradient[axis][p];
    }
  };
  return cellIntegrals(z, quadrature, density, only && [...new Set(only)]);
}
