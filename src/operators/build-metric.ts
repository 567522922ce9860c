import type { Reals } from '../numerics/arrays.js';
import type { Estimate, Norm } from '../numerics/estimators/estimator.js';
import { invalidInput } from '../numerics/failure.js';
import { chosenFields, type Field } from '../numerics/mesh/field.js';
import { metricFromEstimate, metricFromFields, type FieldMetricOptions } from '../numerics/metric/from-fields.js';
import type { Metric } from '../numerics/metric/metric.js';
import { isNorm } from '../numerics/metric/optimal.js';
import type { WallOptions } from '../numerics/metric/wall.js';
import { budgeted } from './budgeted.js';
import { fixedSizes } from './fixed-sizes.js';
import type { Assessed, Sized } from './snapshot.js';
import { stage, type Stage } from './stage.js';

type Sizing = 'indicators' | 'derivatives';

/** Options of `buildMetric`. */
export interface BuildMetricOptions extends Omit<
  FieldMetricOptions,
  'error' | 'gradation' | 'weights' | 'intersectWith'
> {
  /** The norm in which the error is made least. Default: the estimate's. */
  readonly norm?: Norm;
  /** The vertices of the next mesh. Default: what the goal's schedule asks for. */
  readonly vertices?: number;
  /**
   * Where sizes come from: the estimate's `indicators`, or the fields' recovered `derivatives`. Shapes always come from
   * the derivatives. Default `indicators`, unless those cannot say what is asked: a relative error, another norm than
   * the estimate's, or other fields than it judges.
   */
  readonly sizing?: Sizing;
  /** The names of the fields to follow. Default: all of the solution's that have values at the vertices. */
  readonly fields?: readonly string[];
  /** Labelled facets along which cells are to be thin; their vertices count towards the budget. */
  readonly walls?: readonly WallOptions[];
  /** A positive factor on the error at each vertex. */
  readonly weights?: (snapshot: Assessed) => Reals;
  /** A metric whose sizes are never exceeded; its vertices count towards the budget. */
  readonly intersectWith?: (snapshot: Assessed) => Metric;
}

/** Refuses the options that could have no effect. */
function checkApplicable(fields: readonly Field[], { cubic, recovery, sizing, epsilon }: BuildMetricOptions): void {
  const refuse = (key: string, reason: string): never => {
    throw invalidInput(`${reason}; remove it`, { key });
  };
  if (cubic !== undefined && fields.every(({ degree }) => degree !== 2))
    refuse('cubic', 'applies only to fields of degree 2, and the mesh follows none');
  if (recovery !== undefined && recovery !== 'least-squares' && fields.every(({ degree }) => degree === 2))
    refuse('recovery', `${recovery} applies only to fields of degree 1, and the mesh follows none`);
  if (sizing === 'indicators' && epsilon !== undefined)
    refuse('sizing', 'with `epsilon`, sizes come from the derivatives alone');
}

function defaultSizing(estimate: Estimate, norm: Norm, fields: readonly Field[], options: BuildMetricOptions): Sizing {
  const { of, fields: judged } = estimate;
  if (fields.length === 0) return 'indicators';
  const countsAll = judged
    ? judged.length === fields.length && fields.every(({ name }) => judged.includes(name))
    : fields.length === 1;
  return options.relative || (isNorm(of) && (of !== norm || !countsAll)) ? 'derivatives' : 'indicators';
}

/**
 * Makes the metric of the next mesh from the solution and its estimate, with the vertices that the goal calls for.
 *
 * @example pipe(buildMetric({ norm: 'H1' }), grade(1.5), remesh())
 */
export function buildMetric(
  options: BuildMetricOptions = {},
): Stage<Assessed, Pick<Sized, 'metric' | 'memory' | 'pendingWalls'>> {
  return stage((snapshot: Assessed) => {
    const { mesh, solution, estimate, goal, memory } = snapshot;
    const fields = chosenFields(solution.fields, options.fields);
    checkApplicable(fields, options);
    const norm = options.norm ?? (isNorm(estimate.of) ? estimate.of : 'H1');
    const fixed = fixedSizes(snapshot, options);
    const resolved = {
      ...options,
      norm,
      fields,
      maxStretch: options.maxStretch ?? estimate.maxStretch,
      weights: options.weights?.(snapshot),
      intersectWith: fixed.metric,
    };
    if (options.epsilon !== undefined) {
      if (goal.vertices !== undefined)
        throw invalidInput('it fixes the sizes, so it allows no budget', { key: 'epsilon' });
      if (goal.error !== undefined)
        throw invalidInput('it fixes the sizes, so it cannot aim at an `error`; give `iterations`', { key: 'epsilon' });
      return {
        metric: metricFromFields(mesh, fields, resolved).metric,
        memory,
        ...(fixed.pendingWalls && { pendingWalls: fixed.pendingWalls }),
      };
    }
    const sizing = options.sizing ?? defaultSizing(estimate, norm, fields, options);
    return budgeted(
      snapshot,
      (budget) =>
        sizing === 'indicators'
          ? metricFromEstimate(mesh, estimate, { ...resolved, ...budget }, fixed.layers)
          : metricFromFields(mesh, fields, { ...resolved, ...budget }),
      options.vertices,
      fixed,
    );
  });
}
