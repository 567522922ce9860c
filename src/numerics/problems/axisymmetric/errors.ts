import type { Reals } from '../../arrays.js';
import { within } from '../../failure.js';
import { pointArrays, type Batch } from '../../fem/batch.js';
import type { Sampler } from '../../fem/coefficient.js';
import { integrateAdaptively, type MeasuredErrors } from '../../fem/error-norms.js';
import { addPoints, sampleError } from '../../fem/error-parts.js';
import { ErrorSums, NOISE } from '../../fem/error-sums.js';
import { isNearAxis } from '../../fem/radial-measure.js';
import type { NodalSpace } from '../../fem/space.js';
import { cellsByRegion, sweep } from '../../fem/sweep.js';
import { maxNorm } from '../../linalg/vectors.js';
import { radiiOf } from './mesh.js';

/** The errors in the weighted norms: L2² = ∫y·e², H1² = ∫y·|∇e|² + m²e²/y, L1 = ∫y·|e|; and the largest |e|. */
export function weightedErrors(
  space: NodalSpace,
  weights: Reals,
  exact: Sampler,
  mode: number,
  key = 'exact',
): MeasuredErrors {
  const [inverseSquares, ...error] = pointArrays(5);
  const potential = ({ count, position: [, ys] }: Batch): Reals => {
    for (let p = 0; p < count; p++) inverseSquares[p] = (mode / ys[p]) ** 2;
    return inverseSquares;
  };
  const source = { space, weights, exact, potential, noise: NOISE * maxNorm(weights) };
  const near = space.mesh.regions.map((_, cell) => Number(isNearAxis(radiiOf(space.mesh, cell))));
  const cells = cellsByRegion(space.mesh);
  const sums = new ErrorSums();
  return within({ key }, () => {
    sweep(space, { cells: cells.filter((cell) => near[cell]), quadrature: 8 }, (batch) => {
      sampleError(batch, source, (p) => Math.min(batch.heightAt(p), batch.position[1][p]), error);
      addPoints(sums, batch.weights, error, 0, batch.count, potential(batch));
    });
    return integrateAdaptively(
      source,
      cells.filter((cell) => !near[cell]),
      sums,
    );
  });
}
