import { invalidInput } from '../failure.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { isotropicMetric } from './algebra.js';
import { checkMetric } from './check.js';
import { tensorWidth, type Metric } from './metric.js';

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
