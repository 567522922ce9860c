import { checkChoice } from '../checks.js';
import { attempt, invalidInput, type Result } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { checkMetric } from '../metric/check.js';
import { INTERPOLATIONS } from '../metric/interpolation.js';
import type { Metric } from '../metric/metric.js';
import { checkCellLimit } from './cell-limit.js';
import type { Remeshed, RemeshOptions } from './options.js';
import { remeshPlane } from './plane/remesh-plane.js';
import { remeshSpace } from './space/remesh-space.js';

function checkOptions({ interpolation, curveTolerance, edgesPerCircle }: RemeshOptions): void {
  checkChoice('interpolation', interpolation, INTERPOLATIONS);
  if (curveTolerance !== undefined && !(curveTolerance > 0))
    throw invalidInput(`must be a distance above 0, not ${curveTolerance}`, { key: 'curveTolerance' });
  if (edgesPerCircle !== undefined && !(edgesPerCircle >= 3 && edgesPerCircle < Infinity))
    throw invalidInput(`must be 3 or more, not ${edgesPerCircle}`, { key: 'edgesPerCircle' });
}

/**
 * A mesh of the same shape whose edges are about 1 long in the metric. Regions, labels, corners, ridges and required
 * entities are kept. The result carries the geometry fitted to a bare mesh, so that further calls do not drift.
 */
export function remeshToMetric(mesh: Mesh, metric: Metric, options: RemeshOptions = {}): Result<Remeshed> {
  return attempt(() => {
    checkOptions(options);
    checkMetric(mesh, metric);
    checkCellLimit(mesh, metric, options.maxCells);
    return (mesh.spaceDimension === 2 ? remeshPlane : remeshSpace)(mesh, metric, options);
  });
}
