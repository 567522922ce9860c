import { checkPositive } from '../checks.js';
import { within } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { intersectMetrics } from './algebra.js';
import { vertexBounds, withinBounds, type SizeBounds } from './bounds.js';
import { checkMetric } from './check.js';
import { predictedVertices } from './complexity.js';
import { gradeMetric, type GradationOptions } from './gradation.js';
import type { Metric } from './metric.js';

/** What a metric has to respect, however it is scaled. They are applied in this order. */
export interface Constraints extends SizeBounds {
  /** A metric whose sizes are never exceeded. It is not scaled. */
  readonly intersectWith?: Metric;
  /** β, or all options of the gradation. Default none. */
  readonly gradation?: number | GradationOptions;
}

/** A metric, with the number of vertices that a unit mesh of it will have. */
export interface SizedMetric {
  readonly metric: Metric;
  readonly vertices: number;
  readonly notes: readonly string[];
}

/** Metrics whose free sizes are all multiplied by exp(shift). */
type MetricFamily = (shift: number) => Metric;

const MAX_TRIALS = 24;
const MAX_SHIFT = 40;

/** The member of a family with `wanted` vertices, within `tolerance`, or the nearest one: a guarded secant method. */
export function searchFamily(mesh: Mesh, family: MetricFamily, wanted: number, tolerance: number): SizedMetric {
  let best: SizedMetric | undefined;
  let [tooFine, tooCoarse] = [-Infinity, Infinity];
  for (let trial = 1, shift = 0, step = 0, lastExcess = 0; ; trial++) {
    const metric = family(shift);
    const vertices = predictedVertices(mesh, metric);
    const excess = Math.log(vertices / wanted);
    if (!best || Math.abs(excess) < Math.abs(Math.log(best.vertices / wanted))) best = { metric, vertices, notes: [] };
    if (!(Math.abs(excess) > tolerance) || trial === MAX_TRIALS || Math.abs(shift) > MAX_SHIFT) return best;
    if (excess > 0) tooFine = shift;
    else tooCoarse = shift;
    const slope = trial === 1 ? mesh.dimension : Math.max((lastExcess - excess) / step, 1e-9);
    const reach = trial === 1 ? MAX_SHIFT : 4 * Math.abs(step);
    let next = shift + Math.max(-reach, Math.min(excess / slope, reach));
    if (!(next > tooFine && next < tooCoarse)) next = (tooFine + tooCoarse) / 2;
    [step, shift, lastExcess] = [next - shift, next, excess];
  }
}

/** The multiples of a metric, which may be semidefinite, under constraints. */
export function constrainedFamily(mesh: Mesh, metric: Metric, constraints: Constraints): MetricFamily {
  const { intersectWith, gradation } = constraints;
  const bounds = vertexBounds(mesh, constraints);
  if (intersectWith) within({ key: 'intersectWith' }, () => checkMetric(mesh, intersectWith));
  return (shift) => {
    const bounded = withinBounds(metric, bounds, Math.exp(-2 * shift));
    const joined = intersectWith ? intersectMetrics(bounded, intersectWith) : bounded;
    if (gradation === undefined) return joined;
    return gradeMetric(mesh, joined, typeof gradation === 'number' ? { ratio: gradation } : gradation);
  };
}

/** Options of `constrainMetric`. */
export interface BudgetOptions extends Constraints {
  /** The number of vertices to meet. Without it the metric is not scaled. */
  readonly vertices?: number;
}

/** Scales a metric so that it has the wanted vertices after bounds and gradation. A note says if they forbid that. */
export function meetBudget(mesh: Mesh, metric: Metric, options: BudgetOptions): SizedMetric {
  const { vertices: wanted } = options;
  const family = constrainedFamily(mesh, metric, options);
  if (wanted === undefined) {
    const constrained = family(0);
    return { metric: constrained, vertices: predictedVertices(mesh, constrained), notes: [] };
  }
  checkPositive({ vertices: wanted });
  const found = searchFamily(mesh, family, wanted, 0.004);
  if (Math.abs(found.vertices / wanted - 1) <= 0.05) return found;
  const count = Math.round(found.vertices);
  const note =
    found.vertices < wanted
      ? `the smallest size allows only about ${count} vertices; lower minSize`
      : `the largest size and the other fixed sizes need about ${count} vertices; raise them`;
  return { ...found, notes: [note] };
}
