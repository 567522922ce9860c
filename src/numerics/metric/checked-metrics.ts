// The functions on metrics for users: they check their input, and return failures as values.
import { checkChoice } from '../checks.js';
import type { Estimate } from '../estimators/estimator.js';
import { attempt, invalidInput, type Result } from '../failure.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import * as algebra from './algebra.js';
import * as budget from './budget.js';
import { checkMetric } from './check.js';
import * as measures from './complexity.js';
import * as sizing from './from-fields.js';
import * as gradation from './gradation.js';
import { lengthsInMetric, variationsOf, type SizeVariation } from './lengths.js';
import type { Metric } from './metric.js';

const onMetric = <A>(mesh: Mesh, metrics: readonly Metric[], work: () => A): Result<A> =>
  attempt(() => {
    for (const metric of metrics) checkMetric(mesh, metric);
    return work();
  });

/** The metric of one size, of a size for each vertex, or of a size that is a function of the point. */
export const isotropicMetric = (
  mesh: Mesh,
  size: number | ArrayLike<number> | ((x: number, y: number, z: number) => number),
): Result<Metric> =>
  attempt(() => {
    const { coordinates: p, spaceDimension: d, vertexCount: length } = mesh;
    const sizeAt = typeof size === 'number' ? () => size : size;
    const sizes =
      typeof sizeAt === 'function'
        ? Float64Array.from({ length }, (_, v) => sizeAt(p[v * d], p[v * d + 1], d === 3 ? p[v * d + 2] : 0))
        : sizeAt;
    const metric = algebra.isotropicMetric(sizes, d);
    checkMetric(mesh, metric);
    return metric;
  });

/** At each vertex, the largest ellipse inside those of all the metrics, taken two at a time from the left. */
export const intersectMetrics = (mesh: Mesh, metrics: readonly Metric[]): Result<Metric> =>
  onMetric(mesh, metrics, () => {
    if (metrics.length === 0) throw invalidInput('there are no metrics to intersect');
    return algebra.intersectMetrics(metrics[0], ...metrics.slice(1));
  });

/** Shrinks sizes until none grows faster along an edge than the ratio allows. It never enlarges one. */
export const gradeMetric = (mesh: Mesh, metric: Metric, options?: gradation.GradationOptions): Result<Metric> =>
  onMetric(mesh, [metric], () => gradation.gradeMetric(mesh, metric, options));

/** Applies bounds and gradation to a metric, and with `vertices` scales it so that it then meets that budget. */
export const constrainMetric = (
  mesh: Mesh,
  metric: Metric,
  options: budget.BudgetOptions,
): Result<budget.SizedMetric> => onMetric(mesh, [metric], () => budget.meetBudget(mesh, metric, options));

/** The metric that best interpolates some fields, from their recovered derivatives. */
export const metricFromFields = (
  mesh: Mesh,
  fields: readonly Field[],
  options: sizing.FieldMetricOptions,
): Result<budget.SizedMetric> => attempt(() => sizing.metricFromFields(mesh, fields, options));

/** The metric that equidistributes any error indicator. Sizes change by a bounded factor, so it is for loops. */
export const metricFromEstimate = (
  mesh: Mesh,
  estimate: Estimate,
  options: sizing.EstimateMetricOptions,
): Result<budget.SizedMetric> => attempt(() => sizing.metricFromEstimate(mesh, estimate, options));

/** What `measureMetric` finds. */
export interface MetricMeasures {
  /** The mesh's area or volume in the metric, ∫√det M. */
  readonly complexity: number;
  /** The cells and vertices that a unit mesh of the metric will have. */
  readonly cells: number;
  readonly vertices: number;
  /** The largest H-variation |h_Q − h_P| / |PQ| over the edges. Unit meshes have a gradation β with ln β near it. */
  readonly variation: number;
}

/** What a metric asks for, as a whole. */
export const measureMetric = (mesh: Mesh, metric: Metric): Result<MetricMeasures> =>
  onMetric(mesh, [metric], () => ({
    complexity: measures.complexity(mesh, metric),
    cells: measures.predictedCells(mesh, metric),
    vertices: measures.predictedVertices(mesh, metric),
    variation: variationsOf(mesh, metric).reduce((largest, value) => Math.max(largest, value), 0),
  }));

/** Options of `edgeLengths`. */
export interface EdgeLengthOptions {
  /** How sizes vary along an edge. Default `geometric`. */
  readonly sizes?: SizeVariation;
}

/** The length in the metric of each edge of `edgesOf`. */
export const edgeLengths = (mesh: Mesh, metric: Metric, { sizes }: EdgeLengthOptions = {}): Result<Float64Array> =>
  onMetric(mesh, [metric], () => {
    checkChoice('sizes', sizes, ['geometric', 'linear']);
    return lengthsInMetric(mesh, metric, sizes);
  });
