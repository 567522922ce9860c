import { flowMetric } from '../numerics/metric/flow.js';
import { flowOf } from '../numerics/problems/potential-flow/solution.js';
import { budgeted } from './budgeted.js';
import type { BuildMetricOptions } from './build-metric.js';
import { fixedSizes } from './fixed-sizes.js';
import type { Assessed, Sized } from './snapshot.js';
import { stage, type Stage } from './stage.js';

/** As for `buildMetric`, but by default sizes stay above about 2e-5 chords, and stretch about 10. */
export type BuildFlowMetricOptions = Pick<
  BuildMetricOptions,
  'vertices' | 'minSize' | 'maxSize' | 'maxStretch' | 'local' | 'walls' | 'recovery' | 'weights' | 'intersectWith'
>;

/**
 * Makes the metric that serves a potential flow's lift, and its speed along the skin and through shocks.
 *
 * @example pipe(buildFlowMetric(), grade(1.5), remesh())
 */
export function buildFlowMetric(
  options: BuildFlowMetricOptions = {},
): Stage<Assessed, Pick<Sized, 'metric' | 'memory' | 'pendingWalls'>> {
  return stage((snapshot: Assessed) => {
    const flow = flowOf(snapshot.solution);
    const fixed = fixedSizes(snapshot, options);
    const resolved = {
      ...options,
      weights: options.weights?.(snapshot),
      intersectWith: fixed.metric,
    };
    return budgeted(
      snapshot,
      (budget) => flowMetric(snapshot.mesh, flow, { ...resolved, ...budget }),
      options.vertices,
      fixed,
    );
  });
}
