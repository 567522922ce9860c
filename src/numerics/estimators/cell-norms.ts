import { invalidInput } from '../failure.js';
import { pointArrays } from '../fem/batch.js';
import { probingRule } from '../fem/error-parts.js';
import { sample } from '../fem/sample.js';
import type { Discrete } from '../fem/space.js';
import { sweep, type Domain } from '../fem/sweep.js';
import { estimateOf, type Estimate, type Norm } from './estimator.js';

const POWERS: Readonly<Record<Norm, number>> = { H1: 2, L2: 2, L1: 1, Linf: Infinity };

/** The `power` of an estimate in a norm. Throws if there is no such norm. */
export function powerOf(norm: Norm): number {
  if (Object.hasOwn(POWERS, norm)) return POWERS[norm];
  throw invalidInput(`there is no norm "${norm}"; use H1, L1, L2 or Linf`, { key: 'norm' });
}

/** Each cell's norm of the function with these components, each with `shift` added. */
function cellNorms(
  components: readonly Discrete[],
  norm: Norm,
  quadrature: Domain['quadrature'],
  shift?: Discrete,
): Float64Array {
  const [{ space }] = components;
  const norms = new Float64Array(space.mesh.cellCount);
  const [squares, ...sampled] = pointArrays(5);
  const [values, xs, ys, zs] = sampled;
  const shifts = pointArrays(shift ? 4 : 0);
  sweep(space, { quadrature }, (batch) => {
    const { count, cells, weights } = batch;
    squares.fill(0);
    for (const component of components) {
      sample(batch, space, component.weights, sampled);
      if (shift) {
        sample(batch, shift.space, shift.weights, shifts);
        for (let k = 0; k < 4; k++) for (let p = 0; p < count; p++) sampled[k][p] += shifts[k][p];
      }
      if (norm === 'H1') for (let p = 0; p < count; p++) squares[p] += xs[p] * xs[p] + ys[p] * ys[p] + zs[p] * zs[p];
      else for (let p = 0; p < count; p++) squares[p] += values[p] * values[p];
    }
    if (norm === 'Linf') for (let p = 0; p < count; p++) norms[cells[p]] = Math.max(norms[cells[p]], squares[p]);
    else if (norm === 'L1') for (let p = 0; p < count; p++) norms[cells[p]] += weights[p] * Math.sqrt(squares[p]);
    else for (let p = 0; p < count; p++) norms[cells[p]] += weights[p] * squares[p];
  });
  return norm === 'L1' ? norms : norms.map(Math.sqrt);
}

/** The estimate that takes a function on the bubbles of an element's degree, times `safety`, for the error. */
export function estimateInNorm(
  components: readonly Discrete[],
  norm: Norm,
  degree: 1 | 2,
  safety: number,
  shift?: Discrete,
): Estimate {
  const power = powerOf(norm);
  const order = degree + (norm === 'H1' ? 0 : 1);
  const probes = probingRule(components[0].space.mesh.dimension, degree);
  const norms = cellNorms(components, norm, norm === 'Linf' ? () => probes : 2 * order, shift);
  return estimateOf({ of: norm, indicators: norms.map((value) => safety * value), power, order });
}
