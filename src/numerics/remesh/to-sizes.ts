import { attempt, unwrap, type Result } from '../failure.js';
import { samplerOf, type Coefficient } from '../fem/coefficient.js';
import { lagrange } from '../fem/lagrange.js';
import { interpolant } from '../fem/nodal-values.js';
import { spaceOf } from '../fem/space.js';
import type { Mesh } from '../mesh/mesh.js';
import { isotropicMetric } from '../metric/algebra.js';
import { meetBudget, type Constraints } from '../metric/budget.js';
import { afterPass, type Remeshed, type RemeshOptions } from './options.js';
import { remeshToMetric } from './remesh.js';

export interface RemeshToSizeOptions extends RemeshOptions, Omit<Constraints, 'intersectWith'> {}

const MAX_PASSES = 10;

/**
 * Remeshes to a size given as a number, formula or function, or one for each region. A coarse mesh misses the details
 * of a formula, so it is read again on each new mesh until the vertex count that it asks for settles.
 */
export function remeshToSize(mesh: Mesh, size: Coefficient, options: RemeshToSizeOptions = {}): Result<Remeshed> {
  return attempt(() => {
    let result: Remeshed = { mesh, notes: [] };
    for (let pass = 0, asked = NaN; pass < MAX_PASSES; pass++) {
      const current = result.mesh;
      const sampler = samplerOf(current, size, { key: 'size', sign: 'positive' });
      const sizes = isotropicMetric(interpolant(spaceOf(current, lagrange(1)), sampler), current.spaceDimension);
      const { metric, vertices } = meetBudget(current, sizes, options);
      result = afterPass(result, unwrap(remeshToMetric(current, metric, options)));
      if (typeof size === 'number' || Math.abs(vertices / asked - 1) < 0.02) break;
      asked = vertices;
    }
    return result;
  });
}
