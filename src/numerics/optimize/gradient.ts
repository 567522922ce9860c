import type { Reals } from '../arrays.js';
import { attempt, unwrap, type Result } from '../failure.js';
import { pointArrays, type Batch } from '../fem/batch.js';
import type { BoundCondition } from '../fem/boundary.js';
import { sample } from '../fem/sample.js';
import type { NodalSpace } from '../fem/space.js';
import { sweep } from '../fem/sweep.js';
import type { Mesh } from '../mesh/mesh.js';
import { variationalOn, type Variational, type VariationalProblem } from './variational.js';

export interface EnergyGradient {
  /** The derivative of the energy in x and y of each vertex. */
  readonly gradient: Float64Array;
  /** Each facet's part of the energy, from flux and Robin conditions. */
  readonly facetEnergies: Reals;
}

const EMPTY = pointArrays(1)[0];

/** B = −flux·u, or robin·(u²/2 − ambient·u), and its derivatives in x and y at fixed u. */
function facetIntegrand(condition: BoundCondition, batch: Batch, u: Reals, out: readonly Float64Array[]): void {
  if (condition.kind === 'value') return;
  const isRobin = condition.kind === 'robin';
  const factor = (isRobin ? condition.robin : condition.flux).withGradient(batch);
  const ambient = isRobin ? condition.ambient.withGradient(batch) : [EMPTY, EMPTY, EMPTY];
  for (let p = 0; p < batch.count; p++) {
    const rest = isRobin ? u[p] * (u[p] / 2 - ambient[0][p]) : -u[p];
    for (let k = 0; k < 3; k++) out[k][p] = factor[k][p] * rest - (k > 0 ? factor[0][p] * ambient[k][p] * u[p] : 0);
  }
}

/**
 * The gradient of the discrete energy in the vertices' positions. The solution makes the energy stationary, so its own
 * change does not count, and vertex a with the hat function λ gets
 *
 *     ∫ F ∇λ − ∇u (∂F/∂∇u · ∇λ) + λ ∂F/∂x   over cells,      ∫ B (I − n⊗n) ∇λ + λ ∂B/∂x   over facets.
 *
 * The rules are those of the solve, so this is the exact derivative of the energy that the solve reports.
 */
export function gradientAt(variational: Variational, space: NodalSpace, weights: Reals): EnergyGradient {
  const { cells, vertexCount, labels } = space.mesh;
  const gradient = new Float64Array(2 * vertexCount);
  const solution = pointArrays(4);
  const [u, ux, uy] = solution;

  sweep(space, { quadrature: variational.quadrature.cells }, (batch) => {
    sample(batch, space, weights, solution);
    const {
      value,
      flux: [fluxX, fluxY],
      slope: [slopeX, slopeY],
    } = variational.integrand(batch, solution);
    const { barycentric: hats, barycentricGradients: slopes } = batch;
    for (let p = 0; p < batch.count; p++) {
      for (let k = 0, at = 3 * p; k < 3; k++, at++) {
        const to = 2 * cells[3 * batch.cells[p] + k];
        const through = fluxX[p] * slopes[2 * at] + fluxY[p] * slopes[2 * at + 1];
        gradient[to] += batch.weights[p] * (value[p] * slopes[2 * at] - ux[p] * through + hats[at] * slopeX[p]);
        gradient[to + 1] += batch.weights[p] * (value[p] * slopes[2 * at + 1] - uy[p] * through + hats[at] * slopeY[p]);
      }
    }
  });

  const facetEnergies = new Float64Array(labels.length);
  const onFacet = pointArrays(3);
  const [value, slopeX, slopeY] = onFacet;
  for (const condition of variational.conditions) {
    if (condition.kind === 'value') continue;
    sweep(space, { quadrature: variational.quadrature.facets, facets: condition.facets }, (batch) => {
      sample(batch, space, weights, solution);
      facetIntegrand(condition, batch, u, onFacet);
      const {
        barycentric: hats,
        barycentricGradients: slopes,
        normal: [nx, ny],
      } = batch;
      for (let item = 0; item < batch.items; item++) {
        for (let p = batch.starts[item]; p < batch.starts[item + 1]; p++) {
          facetEnergies[batch.ids[item]] += batch.weights[p] * value[p];
          for (let k = 0, at = 3 * p; k < 3; k++, at++) {
            const to = 2 * cells[3 * batch.cells[p] + k];
            const stretch = value[p] * (nx[p] * slopes[2 * at + 1] - ny[p] * slopes[2 * at]);
            gradient[to] += batch.weights[p] * (hats[at] * slopeX[p] - ny[p] * stretch);
            gradient[to + 1] += batch.weights[p] * (hats[at] * slopeY[p] + nx[p] * stretch);
          }
        }
      }
    });
  }
  return { gradient, facetEnergies };
}

/**
 * The derivative of a problem's `energy` output in x and y of each vertex of a plane mesh. The values at vertices with
 * a prescribed value are held as they are.
 */
export function energyGradient(problem: VariationalProblem, mesh: Mesh): Result<Reals> {
  return attempt(() => {
    const variational = variationalOn(mesh, problem);
    return gradientAt(variational, variational.spaceOn(mesh), unwrap(problem.solve(mesh)).weights).gradient;
  });
}
