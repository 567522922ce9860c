import { sweep } from '../../fem/sweep.js';
import { boundsOf, cellMeasures } from '../../mesh/measure.js';
import type { StokesEquation } from '../../problems/stokes/equation.js';

const VISCOUS_STRETCH = 10;

/**
 * τ follows a cell's width, so along a far greater length the density oscillates, and the estimate grows with it.
 * Where α holds the density, cells may be as slender as a layer of thickness √(μ/α) across the whole domain.
 * In a long channel they may be a quarter as slender as it is.
 */
export function stableStretch({ space, alpha, mu }: StokesEquation): number {
  let least = Infinity;
  sweep(space, { quadrature: 1 }, (batch) => {
    const [alphas, mus] = [alpha.at(batch), mu.at(batch)];
    for (let p = 0; p < batch.count; p++) least = Math.min(least, alphas[p] / mus[p]);
  });
  const { diagonal } = boundsOf(space.mesh);
  const area = cellMeasures(space.mesh).reduce((sum, measure) => sum + measure, 0);
  return Math.max(VISCOUS_STRETCH, diagonal * Math.sqrt(least), diagonal ** 2 / (4 * area));
}
