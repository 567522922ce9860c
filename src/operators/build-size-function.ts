import { normalJump, type Indicator } from '../numerics/estimators/gradient-indicators.js';
import { isotropicMetric } from '../numerics/metric/algebra.js';
import type { SizeBounds } from '../numerics/metric/bounds.js';
import { meetBudget, type BudgetOptions, type SizedMetric } from '../numerics/metric/budget.js';
import { scaledSizes, type SizeFactors } from '../numerics/metric/size-function.js';
import { budgeted } from './budgeted.js';
import { finalVertexCount, iterationsDone } from './schedule.js';
import type { Checked, Sized, Solved } from './snapshot.js';
import { stage, type Stage } from './stage.js';

export interface BuildSizeFunctionOptions extends SizeFactors, Omit<SizeBounds, 'maxStretch'> {
  /** `normalJump` (the default), `gradientSpread`, or your own. */
  readonly indicator?: Indicator;
}

/** A step changes the sizes' ratios by λ/μ at most, so the mesh grows slowly, to have time to take shape. */
const GROWTH = 1.6;

function nextCount(snapshot: Solved & Checked): number {
  const { goal, mesh } = snapshot;
  const final = finalVertexCount(snapshot, goal);
  // Under a cap, leave an iteration to settle at the budget.
  const left = Math.max((goal.iterations ?? Infinity) - iterationsDone(snapshot) - 1, 1);
  return Math.min(final, mesh.vertexCount * Math.max(GROWTH, (final / mesh.vertexCount) ** (1 / left)));
}

/**
 * Scales the mesh's sizes by an error indicator: by μ where it is largest, by λ where it is least, and linearly between.
 * If the goal has `vertices` or `error`, the factors are adjusted so that the mesh grows steadily to what that takes.
 *
 * @example pipe(buildSizeFunction({ indicator: gradientSpread }), regenerate())
 */
export function buildSizeFunction(
  options: BuildSizeFunctionOptions = {},
): Stage<Solved & Checked, Pick<Sized, 'metric' | 'memory'>> {
  const { indicator = normalJump } = options;
  return stage((snapshot: Solved & Checked) => {
    const { mesh, solution, goal, memory } = snapshot;
    const indicated = indicator(mesh, solution);
    const sized = (budget: BudgetOptions): SizedMetric => {
      const sizes = scaledSizes(mesh, indicated, options, budget.vertices);
      return meetBudget(mesh, isotropicMetric(sizes, mesh.spaceDimension), { ...options, ...budget });
    };
    if (goal.vertices === undefined && goal.error === undefined) return { metric: sized({}).metric, memory };
    return budgeted(snapshot, sized, nextCount(snapshot));
  });
}
