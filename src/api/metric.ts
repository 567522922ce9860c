export type { BudgetOptions, SizedMetric } from '../numerics/metric/budget.js';
export {
  constrainMetric,
  edgeLengths,
  gradeMetric,
  intersectMetrics,
  isotropicMetric,
  measureMetric,
  metricFromEstimate,
  metricFromFields,
  type EdgeLengthOptions,
  type MetricMeasures,
} from '../numerics/metric/checked-metrics.js';
export {
  largestEllipse,
  tensorBetween,
  tensorEigenpairs,
  tensorExp,
  tensorIntersection,
  tensorLog,
  type Eigenpair,
  type Tensor,
  type TensorInterpolationOptions,
} from '../numerics/metric/checked-tensors.js';
export { equidistribute, segmentErrorBounds, type EquidistributionOptions } from '../numerics/metric/equidistribute.js';
export type { EstimateMetricOptions, FieldMetricOptions } from '../numerics/metric/from-fields.js';
export type { GradationOptions } from '../numerics/metric/gradation.js';
export { impliedMetric } from '../numerics/metric/implied.js';
export type { Metric } from '../numerics/metric/metric.js';
export { parametricMetric, type ParametricOptions, type ParametricSurface } from '../numerics/metric/parametric.js';
export { wallMetric, type WallOptions } from '../numerics/metric/wall.js';
export { recoverHessian, recoverThirdDerivatives } from '../numerics/recovery/recover.js';
export type { HessianOptions } from '../numerics/recovery/recover.js';
export { buildMetric, type BuildMetricOptions } from '../operators/build-metric.js';
export { grade } from '../operators/grade.js';
