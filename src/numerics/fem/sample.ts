import type { Reals } from '../arrays.js';
import { tensorWidth } from '../metric/metric.js';
import type { Batch } from './batch.js';
import { EDGE_ENDS, lagrange } from './lagrange.js';
import type { Space } from './space.js';

/** One of several functions whose weights on a basis are stored together. */
export interface Component {
  /** Default 1. */
  readonly components?: number;
  /** Default 0. */
  readonly component?: number;
}

/** `sample` for P1 on straight triangles in the plane, where each item has one gradient. */
function sampleLinear(
  { items, starts, cells, barycentric: shares, barycentricGradients: slopes }: Batch,
  { cellNodes }: Space,
  weights: Reals,
  [us, xs, ys]: readonly Float64Array[],
  components: number,
  component: number,
): void {
  for (let item = 0, p = 0; item < items; item++) {
    const a = weights[cellNodes[3 * cells[p]] * components + component];
    const b = weights[cellNodes[3 * cells[p] + 1] * components + component];
    const c = weights[cellNodes[3 * cells[p] + 2] * components + component];
    const x = a * slopes[6 * p] + b * slopes[6 * p + 2] + c * slopes[6 * p + 4];
    const y = a * slopes[6 * p + 1] + b * slopes[6 * p + 3] + c * slopes[6 * p + 5];
    for (const end = starts[item + 1]; p < end; p++) {
      us[p] = a * shares[3 * p] + b * shares[3 * p + 1] + c * shares[3 * p + 2];
      xs[p] = x;
      ys[p] = y;
    }
  }
}

/** Writes a function of a space at the points of a batch: its values to `out[0]`, its derivatives to the arrays after. */
export function sample(
  batch: Batch,
  space: Space,
  weights: Reals,
  out: readonly Float64Array[],
  { components = 1, component = 0 }: Component = {},
): void {
  if (space.basis === lagrange(1) && space.mesh.spaceDimension === 2 && !batch.bends)
    return sampleLinear(batch, space, weights, out, components, component);
  const { values, gradients } = batch.basisOf(space);
  const { cellNodes, nodesPerCell: size } = space;
  const { cells, count } = batch;
  const axes = space.mesh.spaceDimension;
  const [us, xs, ys, zs] = out;
  for (let p = 0, at = 0; p < count; p++) {
    let u = 0;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = cells[p] * size, end = i + size; i < end; i++, at++) {
      const weight = weights[cellNodes[i] * components + component];
      u += weight * values[at];
      x += weight * gradients[at * axes];
      y += weight * gradients[at * axes + 1];
      if (axes === 3) z += weight * gradients[at * axes + 2];
    }
    us[p] = u;
    xs[p] = x;
    ys[p] = y;
    if (axes === 3) zs[p] = z;
  }
}

/** Writes the second derivatives of a space's basis at the points of a batch, laid out as `Basis` says. */
export function basisHessians(batch: Batch, space: Space, out: Float64Array): void {
  const { dimension, spaceDimension: axes } = space.mesh;
  const width = tensorWidth(axes);
  const size = space.nodesPerCell;
  if (space.basis.hessians) space.basis.hessians(batch, out);
  else out.fill(0, 0, batch.count * size * width);
  if (!batch.bends || space.basis !== lagrange(2)) return;
  // In a curved cell, the chain rule takes away ∇φ·(the map's second derivatives).
  const { curved, cellEdges, offsets } = batch.bends;
  const { gradients } = batch.basisOf(space);
  const edges = EDGE_ENDS[dimension].length / 2;
  const ofMap = new Float64Array(axes);
  for (let p = 0; p < batch.count; p++) {
    if (!curved[batch.cells[p]]) continue;
    for (let entry = 0; entry < width; entry++) {
      ofMap.fill(0);
      for (let e = 0; e < edges; e++)
        for (let axis = 0; axis < axes; axis++)
          ofMap[axis] +=
            offsets[cellEdges[batch.cells[p] * edges + e] * axes + axis] *
            out[(p * size + dimension + 1 + e) * width + entry];
      for (let at = p * size; at < (p + 1) * size; at++)
        for (let axis = 0; axis < axes; axis++) out[at * width + entry] -= gradients[at * axes + axis] * ofMap[axis];
    }
  }
}
