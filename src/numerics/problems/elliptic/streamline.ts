import type { LocalSystems } from '../../fem/assemble.js';
import { BATCH_SIZE, pointArrays, type Batch } from '../../fem/batch.js';
import { basisHessians } from '../../fem/sample.js';
import { along, type ScalarForm } from '../../fem/scalar-form.js';
import type { NodalSpace } from '../../fem/space.js';
import { entryIndex, tensorEntry, type TensorSampler } from '../../fem/tensor-coefficient.js';
import { tensorWidth } from '../../metric/metric.js';

/**
 * SUPG's time scale at point p: τ⁻² = (Σ|b·∇λ|)² + (6 Σ∇λ·K∇λ)² + c², with lengths divided by the degree.
 * The first rate uses the cell's length along the flow and the second its thickness, so τ fades in a resolved layer
 * however long its cells are. In 1D, τ has the limits h/2|b| and h²/12k of the nodally exact choice.
 */
export function streamlineTime(batch: Batch, form: ScalarForm, degree: number, p: number): number {
  const { diffusion = [], convection = [], reaction } = form;
  const { dimension, spaceDimension: axes } = batch.mesh;
  const slopes = batch.barycentricGradients;
  let carrying = 0;
  let spreading = 0;
  for (let at = p * (dimension + 1), end = at + dimension + 1; at < end; at++) {
    carrying += Math.abs(along(convection, p, slopes, at, axes));
    for (let a = 0; a < axes; a++)
      for (let b = 0; b < axes; b++)
        spreading += slopes[at * axes + a] * tensorEntry(diffusion, a, b, p) * slopes[at * axes + b];
  }
  return (
    1 / Math.sqrt((degree * carrying) ** 2 + (6 * degree ** 2 * spreading) ** 2 + (reaction ? reaction[p] ** 2 : 0))
  );
}

/** Writes ∇·K, by axis. */
function divergence(batch: Batch, { entries }: TensorSampler, out: readonly Float64Array[]): void {
  const axes = batch.mesh.spaceDimension;
  const derived = entries.map((entry) => entry.withGradient(batch));
  for (let a = 0; a < axes; a++) {
    out[a].fill(0);
    for (let b = 0; b < axes; b++) {
      if (entries.length === 1 && a !== b) continue;
      const slope = derived[entries.length === 1 ? 0 : entryIndex(a, b)][1 + b];
      for (let p = 0; p < batch.count; p++) if (Number.isFinite(slope[p])) out[a][p] += slope[p];
    }
  }
}

/** Adds ∫ τ b·∇v (−∇·(K∇u) + b·∇u + cu − f), which vanishes for the exact solution. */
export function streamlineTerm(
  space: NodalSpace,
  conductivity: TensorSampler,
): (batch: Batch, form: ScalarForm, local: LocalSystems) => void {
  const { nodesPerCell: size, basis } = space;
  const axes = space.mesh.spaceDimension;
  const width = tensorWidth(axes);
  const hessians = basis.hessians && new Float64Array(BATCH_SIZE * size * width);
  const varying = conductivity.entries.some((entry) => !entry.uniform);
  const spread = pointArrays(3);
  const tests = new Float64Array(size);
  return (batch, form, { matrices, vectors }) => {
    const { diffusion = [], convection = [], reaction, source } = form;
    const { values, gradients } = batch.basisOf(space);
    if (hessians) basisHessians(batch, space, hessians);
    if (varying) divergence(batch, conductivity, spread);
    for (let item = 0; item < batch.items; item++) {
      for (let p = batch.starts[item]; p < batch.starts[item + 1]; p++) {
        const weight = batch.weights[p] * streamlineTime(batch, form, basis.degree, p);
        for (let i = 0; i < size; i++) {
          tests[i] = weight * along(convection, p, gradients, p * size + i, axes);
          if (source) vectors[item * size + i] += tests[i] * source[p];
        }
        for (let j = 0, at = p * size; matrices && j < size; j++, at++) {
          let operator = along(convection, p, gradients, at, axes) - along(spread, p, gradients, at, axes);
          if (reaction) operator += reaction[p] * values[at];
          for (let a = 0; hessians && a < axes; a++)
            for (let b = 0; b < axes; b++)
              operator -= tensorEntry(diffusion, a, b, p) * hessians[at * width + entryIndex(a, b)];
          for (let i = 0; i < size; i++) matrices[(item * size + i) * size + j] += tests[i] * operator;
        }
      }
    }
  };
}
