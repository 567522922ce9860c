import type { Reals } from '../arrays.js';
import { checkChoice, checkPositive } from '../checks.js';
import type { Estimate, Norm } from '../estimators/estimator.js';
import { invalidInput } from '../failure.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { describeVertex } from '../mesh/naming.js';
import { intersectMetrics, scaleMetric } from './algebra.js';
import { vertexBounds, withinBounds, type VertexBounds } from './bounds.js';
import { meetBudget, type BudgetOptions, type SizedMetric } from './budget.js';
import { CELLS_PER_VERTEX, predictedVertices } from './complexity.js';
import { CUBICS, errorEllipses, type EllipseOptions } from './ellipses.js';
import { indicatorSizing } from './indicators.js';
import { tensorWidth, type Metric } from './metric.js';
import { fairError, isNorm, optimalSizing, shiftForError } from './optimal.js';
import { metricOfSizing, metricWithVertices, shapesOf } from './shapes.js';

/** Give exactly one of `vertices`, `error` and `epsilon`. */
export interface FieldMetricOptions extends EllipseOptions, BudgetOptions {
  /** The norm in which the interpolation error is made least. Default `L2`. */
  readonly norm?: Norm;
  /** The interpolation error, in that norm, that each field should have. */
  readonly error?: number;
  /** The ε of the plain metrics |H|/ε for degree 1 and ε^(−2/3)·A for degree 2. The norm plays no part. */
  readonly epsilon?: number;
  /** A positive factor on the error at each vertex. */
  readonly weights?: Reals;
}

function checkOptions(mesh: Mesh, options: FieldMetricOptions): void {
  const { norm = 'L2', weights, vertices, error, epsilon, relative } = options;
  if (!isNorm(norm)) throw invalidInput(`must be H1, L1, L2 or Linf, not ${norm}`, { key: 'norm' });
  if ([vertices, error, epsilon].filter((value) => value !== undefined).length !== 1)
    throw invalidInput('a metric needs exactly one of `vertices`, `error` and `epsilon`');
  checkChoice('cubic', options.cubic, CUBICS);
  checkPositive({
    vertices,
    error,
    epsilon,
    'relative.exponent': relative?.exponent,
    'relative.cutoff': relative?.cutoff,
  });
  if (!weights) return;
  if (weights.length !== mesh.vertexCount)
    throw invalidInput(`there are ${weights.length} for ${mesh.vertexCount} vertices`, { key: 'weights' });
  const bad = weights.findIndex((weight) => !(weight > 0 && weight < Infinity));
  if (bad >= 0)
    throw invalidInput(`must be above 0, but is ${weights[bad]} at ${describeVertex(mesh, bad)}`, { key: 'weights' });
}

/** A front reaches its fair error with nearly all of a budget, and is to have all. */
const FAIR_MARGIN = 1.2;

/**
 * Each field's own metric, intersected. Under a budget each has all of it, which makes their units immaterial, unless
 * it reaches its fair error with far less.
 */
function idealMetric(mesh: Mesh, fields: readonly Field[], bounds: VertexBounds, options: FieldMetricOptions): Metric {
  const { norm = 'L2', vertices, error, epsilon = 1, weights } = options;
  const dimension = mesh.spaceDimension;
  const all = fields.map((field) => errorEllipses(mesh, field, options));
  // A field that is interpolated exactly has no claim on the budget.
  const curved = all.filter(({ tensors }) => tensors.some((entry) => entry !== 0));
  const [first, ...others] = curved.map((ellipses) => {
    if (vertices === undefined && error === undefined) {
      const factor = (weight: number): number => (weight / epsilon) ** (2 / ellipses.order);
      return withinBounds(scaleMetric({ ...ellipses, dimension }, weights?.map(factor) ?? factor(1)), bounds);
    }
    const sizing = optimalSizing(mesh, ellipses, norm, bounds, weights);
    const withError = (wanted: number): Metric =>
      metricOfSizing(mesh, sizing, bounds, shiftForError(mesh, sizing, bounds, wanted));
    if (error !== undefined) return withError(error);
    const budget = vertices ?? mesh.vertexCount;
    if (curved.length === 1) return metricWithVertices(mesh, sizing, bounds, budget);
    const fair = fairError(mesh, ellipses, { norm, weights, cells: budget * CELLS_PER_VERTEX[mesh.dimension] });
    return metricWithVertices(
      mesh,
      sizing,
      bounds,
      Math.min(budget, FAIR_MARGIN * predictedVertices(mesh, withError(fair))),
    );
  });
  if (curved.length > 0) return intersectMetrics(first, ...others);
  return withinBounds({ dimension, tensors: new Float64Array(mesh.vertexCount * tensorWidth(dimension)) }, bounds);
}

/** The metric that best interpolates some fields, from their recovered derivatives. */
export function metricFromFields(mesh: Mesh, fields: readonly Field[], options: FieldMetricOptions): SizedMetric {
  checkOptions(mesh, options);
  if (fields.length === 0) throw invalidInput('a metric needs at least one field with values at the vertices');
  return meetBudget(mesh, idealMetric(mesh, fields, vertexBounds(mesh, options), options), options);
}

/** Options of `metricFromEstimate`. */
export interface EstimateMetricOptions extends Omit<FieldMetricOptions, 'error' | 'epsilon'> {
  readonly vertices: number;
  /** The fields whose derivatives shape the cells. Default none: isotropic cells. */
  readonly fields?: readonly Field[];
}

/** The metric that equidistributes any error indicator. Sizes change by a bounded factor, so it is for loops. */
export function metricFromEstimate(
  mesh: Mesh,
  estimate: Estimate,
  options: EstimateMetricOptions,
  layers?: Metric,
): SizedMetric {
  checkOptions(mesh, options);
  const { vertices, weights, fields = [] } = options;
  const bounds = vertexBounds(mesh, options);
  const shapes = shapesOf(mesh, idealMetric(mesh, fields, bounds, options).tensors, bounds.maxStretch);
  const sizing = indicatorSizing(mesh, estimate, shapes, vertices, weights, layers);
  return meetBudget(mesh, metricWithVertices(mesh, sizing, bounds, vertices), options);
}
