export type { Metric } from '../numerics/metric/metric.js';
export type { GradationOptions, Growth } from '../numerics/metric/gradation.js';
export { buildMetric, type BuildMetricOptions } from '../operators/build-metric.js';
export { grade } from '../operators/grade.js';
