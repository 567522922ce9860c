import type { Reals } from '../arrays.js';
import type { LocalSystems } from './assemble.js';
import type { Batch } from './batch.js';
import type { Space } from './space.js';

/**
 * A second-order form for one unknown, by its coefficients at the points of a batch; vectors have an array for each axis.
 *
 *     matrix: ∫ ∇v·K∇u + v b·∇u + u d·∇v + c u v        vector: ∫ f v + g·∇v
 */
export interface ScalarForm {
  /** K: one array for a multiple of the identity, or a symmetric tensor's entries in the order of `Metric`. */
  readonly diffusion?: readonly Reals[];
  /** b */
  readonly convection?: readonly Reals[];
  /** d */
  readonly drift?: readonly Reals[];
  /** c */
  readonly reaction?: Reals;
  /** f */
  readonly source?: Reals;
  /** g */
  readonly flux?: readonly Reals[];
}

/** Adds a scalar form to the local systems of a batch. */
export function addScalarForm(batch: Batch, space: Space, form: ScalarForm, { matrices, vectors }: LocalSystems): void {
  if (matrices && form.diffusion) addDiffusion(batch, space, form.diffusion, matrices);
  if (matrices && (form.convection || form.drift || form.reaction)) addLowerOrder(batch, space, form, matrices);
  if (form.source || form.flux) addLoad(batch, space, form, vectors);
}

function addDiffusion(batch: Batch, space: Space, diffusion: readonly Reals[], matrices: Float64Array): void {
  const { items, starts, weights } = batch;
  const { gradients } = batch.basisOf(space);
  const size = space.nodesPerCell;
  const axes = space.mesh.spaceDimension;
  const isotropic = diffusion.length === 1;
  const [xx, xy, yy, xz, yz, zz] = diffusion;
  for (let item = 0; item < items; item++) {
    const base = item * size * size;
    for (let p = starts[item]; p < starts[item + 1]; p++) {
      const weight = weights[p];
      const first = p * size * axes;
      for (let i = 0; i < size; i++) {
        const x = weight * gradients[first + i * axes];
        const y = weight * gradients[first + i * axes + 1];
        const z = axes === 3 ? weight * gradients[first + i * axes + 2] : 0;
        let fx = xx[p] * x;
        let fy = xx[p] * y;
        let fz = xx[p] * z;
        if (!isotropic) {
          fx += xy[p] * y + (axes === 3 ? xz[p] * z : 0);
          fy = xy[p] * x + yy[p] * y + (axes === 3 ? yz[p] * z : 0);
          if (axes === 3) fz = xz[p] * x + yz[p] * y + zz[p] * z;
        }
        for (let j = 0, at = first; j <= i; j++, at += axes) {
          const entry = fx * gradients[at] + fy * gradients[at + 1] + (axes === 3 ? fz * gradients[at + 2] : 0);
          matrices[base + i * size + j] += entry;
          if (j < i) matrices[base + j * size + i] += entry;
        }
      }
    }
  }
}

/** The dot product of a vector at point p with the gradient at `at`. */
export function along(vector: readonly Reals[], p: number, gradients: Reals, at: number, axes: number): number {
  const planar = vector[0][p] * gradients[at * axes] + vector[1][p] * gradients[at * axes + 1];
  return axes === 3 ? planar + vector[2][p] * gradients[at * axes + 2] : planar;
}

function addLowerOrder(
  batch: Batch,
  space: Space,
  { convection, drift, reaction }: ScalarForm,
  matrices: Float64Array,
): void {
  const { items, starts, weights } = batch;
  const { values, gradients } = batch.basisOf(space);
  const size = space.nodesPerCell;
  const axes = space.mesh.spaceDimension;
  for (let item = 0; item < items; item++) {
    const base = item * size * size;
    for (let p = starts[item]; p < starts[item + 1]; p++) {
      for (let j = 0, at = p * size; j < size; j++, at++) {
        const carried = convection ? along(convection, p, gradients, at, axes) : 0;
        const trial = weights[p] * (carried + (reaction ? reaction[p] * values[at] : 0));
        for (let i = 0; i < size; i++) matrices[base + i * size + j] += trial * values[p * size + i];
        if (!drift) continue;
        const test = weights[p] * along(drift, p, gradients, at, axes);
        for (let i = 0; i < size; i++) matrices[base + j * size + i] += test * values[p * size + i];
      }
    }
  }
}

function addLoad(batch: Batch, space: Space, { source, flux }: ScalarForm, vectors: Float64Array): void {
  const { items, starts, weights } = batch;
  const { values, gradients } = batch.basisOf(space);
  const size = space.nodesPerCell;
  const axes = space.mesh.spaceDimension;
  for (let item = 0; item < items; item++) {
    for (let p = starts[item]; p < starts[item + 1]; p++) {
      for (let i = 0, at = p * size; i < size; i++, at++) {
        const load = (source ? source[p] * values[at] : 0) + (flux ? along(flux, p, gradients, at, axes) : 0);
        vectors[item * size + i] += weights[p] * load;
      }
    }
  }
}
