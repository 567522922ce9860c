import { checkPositive } from '../checks.js';
import { attempt, unwrap, type Result } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { constrainedFamily, type Constraints } from '../metric/budget.js';
import { checkMetric } from '../metric/check.js';
import type { Metric } from '../metric/metric.js';
import { stepToWalls } from '../metric/wall-steps.js';
import type { WallOptions } from '../metric/wall.js';
import { logarithmOf, metricOn } from '../transfer/carry-metric.js';
import { afterPass, type Remeshed, type RemeshOptions } from './options.js';
import { remeshToMetric } from './remesh.js';

/** Options of `remeshToWalls`. */
export interface RemeshToWallsOptions extends RemeshOptions, Pick<Constraints, 'gradation'> {
  /** Labelled facets along which cells are to be thin. */
  readonly walls: readonly WallOptions[];
  /** Walls that plainly need more vertices than this are refused, before those are made. */
  readonly maxVertices?: number;
}

/** A pass that leaves more than this share of the shortfall shows that the remesher can do no better. */
const STALLED = 0.7;

/**
 * Remeshes to a metric and to walls, however thin. The walls are read again on each new mesh, whose first layer is
 * some times thinner than the last one's, until their sizes are reached.
 */
export function remeshToWalls(mesh: Mesh, metric: Metric, options: RemeshToWallsOptions): Result<Remeshed> {
  const { walls, gradation, maxVertices } = options;
  if (walls.length === 0) return remeshToMetric(mesh, metric, options);
  return attempt(() => {
    checkMetric(mesh, metric);
    checkPositive({ maxVertices });
    const source = { mesh, logMetric: logarithmOf(metric) };
    let result: Remeshed = { mesh, notes: [] };
    for (let before = Infinity; before > 1;) {
      const current = result.mesh;
      const { metric: intersectWith, shortfall } = stepToWalls(current, walls, maxVertices);
      if (shortfall > Math.max(STALLED * before, 1)) {
        const note = 'some cells at the walls stay far larger than asked; raise their `size`';
        return { ...result, notes: [...result.notes, note] };
      }
      const given = current === mesh ? metric : metricOn(current, source);
      const joined = constrainedFamily(current, given, { intersectWith, gradation })(0);
      result = afterPass(result, unwrap(remeshToMetric(current, joined, options)));
      before = shortfall;
    }
    return result;
  });
}
