import { invalidInput } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { describeVertex } from '../mesh/naming.js';
import { tensorWidth, type Metric } from './metric.js';
import { isPositiveDefinite } from './tensor.js';

/** Throws, naming the vertex or the counts, unless the metric has a positive-definite tensor for each vertex. */
export function checkMetric(mesh: Mesh, { dimension, tensors }: Metric): void {
  if (dimension !== mesh.spaceDimension)
    throw invalidInput(`the metric is for ${dimension} coordinates, but the mesh has ${mesh.spaceDimension}`);
  const width = tensorWidth(dimension);
  if (tensors.length !== width * mesh.vertexCount) {
    const found = tensors.length % width ? `${tensors.length} numbers` : `${tensors.length / width} tensors`;
    throw invalidInput(
      `the metric has ${found}, but the mesh has ${mesh.vertexCount} vertices; give ${width} numbers for each`,
    );
  }
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    if (isPositiveDefinite(dimension, tensors, vertex * width)) continue;
    const entries = tensors.subarray(vertex * width, (vertex + 1) * width);
    const fault = entries.every(Number.isFinite) ? 'is not positive definite' : 'is not finite';
    throw invalidInput(`the metric (${entries.join(', ')}) ${fault} at ${describeVertex(mesh, vertex)}`);
  }
}
