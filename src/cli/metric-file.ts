import { invalidInput } from '../numerics/failure.js';
import type { Field } from '../numerics/mesh/field.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import { isotropicMetric } from '../numerics/metric/algebra.js';
import { checkMetric } from '../numerics/metric/check.js';
import { tensorWidth, type Metric } from '../numerics/metric/metric.js';

/** A file's one field as a metric: a size, or a tensor, at each vertex. `flag` takes files that hold a solution. */
export function metricOfFields(mesh: Mesh, fields: readonly Field[], flag: string): Metric {
  const dimension = mesh.spaceDimension;
  const [{ degree, components, values }] = fields;
  if (fields.length > 1 || degree !== 1 || (components !== 1 && components !== tensorWidth(dimension)))
    throw invalidInput(`a metric is one size or one symmetric tensor at each vertex; for a solution, use ${flag}`);
  const metric = components === 1 ? isotropicMetric(values, dimension) : { dimension, tensors: values };
  checkMetric(mesh, metric);
  return metric;
}
