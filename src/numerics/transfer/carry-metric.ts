// A metric goes from one mesh to another as its logarithm, which interpolates as the remeshers do.
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { tensorWidth, type Metric } from '../metric/metric.js';
import { expTensor, logTensor, mapTensors } from '../metric/tensor.js';
import { interpolateFields } from './interpolate.js';

export interface MeshMetric {
  readonly mesh: Mesh;
  readonly logMetric: Field;
}

export const logarithmOf = ({ dimension, tensors }: Metric): Field => ({
  name: 'metric',
  degree: 1,
  components: tensorWidth(dimension),
  values: mapTensors(dimension, tensors, logTensor),
});

export const exponentialOf = ({ spaceDimension: dimension }: Mesh, [{ values }]: readonly Field[]): Metric => ({
  dimension,
  tensors: mapTensors(dimension, values, expTensor),
});

/** The metric of `source` at the vertices of another mesh. */
export const metricOn = (mesh: Mesh, source: MeshMetric): Metric =>
  exponentialOf(mesh, interpolateFields(source.mesh, [source.logMetric], mesh));
