import { sweep } from '../../fem/sweep.js';
import { boundsOf } from '../../mesh/measure.js';
import type { StokesEquation } from '../../problems/stokes/equation.js';

const VISCOUS_STRETCH = 10;

/**
 * τ follows a cell's width, so along a far greater length the density oscillates, and the estimate grows with it.
 * Where α holds the density, cells may be as slender as a layer of thickness √(μ/α) across the whole domain.
 */
export function stableStretch({ space, alpha, mu }: StokesEquation): number {
  let least = Infinity;
  sweep(space, { quadrature: 1 }, (batch) => {
    const [alphas, mus] = [alpha.at(batch), mu.at(batch)];
    for (let p = 0; p < batch.count; p++) least = Math.min(least, alphas[p] / mus[p]);
  });
  return Math.max(VISCOUS_STRETCH, boundsOf(space.mesh).diagonal * Math.sqrt(least));
}
