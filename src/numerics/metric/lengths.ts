import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import { tensorWidth, type Metric } from './metric.js';
import { logarithmicMean, squaredLength } from './tensor.js';

/** How sizes vary along an edge: `geometric` as in log-Euclidean interpolation, or `linear`. */
export type SizeVariation = 'geometric' | 'linear';

/** A number for each edge of `edgesOf`, from its lengths in the metrics at its two ends. */
function byEdge(mesh: Mesh, { dimension: d, tensors }: Metric, of: (a: number, b: number) => number): Float64Array {
  const { coordinates: p } = mesh;
  const { count, vertices } = edgesOf(mesh);
  const results = new Float64Array(count);
  for (let edge = 0; edge < count; edge++) {
    const a = vertices[2 * edge];
    const b = vertices[2 * edge + 1];
    const x = p[b * d] - p[a * d];
    const y = p[b * d + 1] - p[a * d + 1];
    const z = d === 3 ? p[b * d + 2] - p[a * d + 2] : 0;
    results[edge] = of(
      Math.sqrt(squaredLength(d, tensors, a * tensorWidth(d), x, y, z)),
      Math.sqrt(squaredLength(d, tensors, b * tensorWidth(d), x, y, z)),
    );
  }
  return results;
}

/** Each edge's length in the metric. Where sizes vary linearly it is |PQ|·(ln h_Q − ln h_P) / (h_Q − h_P). */
export const lengthsInMetric = (mesh: Mesh, metric: Metric, sizes: SizeVariation = 'geometric'): Float64Array =>
  byEdge(mesh, metric, sizes === 'linear' ? (a, b) => 1 / logarithmicMean(1 / a, 1 / b) : logarithmicMean);

/** Each edge's H-variation |h_Q − h_P| / |PQ|, with the sizes taken along the edge. */
export const variationsOf = (mesh: Mesh, metric: Metric): Float64Array =>
  byEdge(mesh, metric, (a, b) => Math.abs(1 / a - 1 / b));
