import { checkChoice } from '../checks.js';
import { invalidInput } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { vertexNeighbors } from '../mesh/topology.js';
import { compose, createEigen, decompose } from './eigen.js';
import { dominates, intersectTensors } from './intersect.js';
import { tensorWidth, type Metric } from './metric.js';
import { scaleTensor, squaredLength, trace } from './tensor.js';

/**
 * How the sizes at Q bound those at its neighbor P, with α = ln β. For isotropic metrics all give h_P ≤ h_Q + α|PQ|.
 * - `metric`: all sizes grow by the factor 1 + α·(the length of PQ in M(Q)). Stretch is kept far from a layer.
 * - `physical`: each size grows by α|PQ|. Stretch fades away from a layer, and fewer cells are added.
 */
export type Growth = 'metric' | 'physical';

/** Options of `grade` and `gradeMetric`. */
export interface GradationOptions {
  /** β: the largest ratio of the lengths of two edges that follow one another. Above 1. Default 1.5; 3 in `grade`. */
  readonly ratio?: number;
  /** Default `metric`. */
  readonly growth?: Growth;
}

export const DEFAULT_GRADATION = 1.5;

/** A tensor within this factor of its bound is left alone; without that, changes would circle for ever. */
const GRADATION_SLACK = 1.002;

/** The finest vertices first, so that most are final when they are first reached. A counting sort by octaves. */
function finestFirst({ dimension, tensors }: Metric): Int32Array {
  const width = tensorWidth(dimension);
  const keys = new Int32Array(tensors.length / width);
  const starts = new Int32Array(4400);
  for (let vertex = 0; vertex < keys.length; vertex++) {
    keys[vertex] = 2200 - 2 * Math.log2(trace(dimension, tensors, vertex * width));
    starts[keys[vertex] + 1]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Int32Array(keys.length);
  for (let vertex = 0; vertex < keys.length; vertex++) order[starts[keys[vertex]]++] = vertex;
  return order;
}

/** Shrinks sizes until none grows faster along an edge than `ratio` allows. It never enlarges one. */
export function gradeMetric(mesh: Mesh, metric: Metric, options: GradationOptions = {}): Metric {
  const { ratio = DEFAULT_GRADATION, growth = 'metric' } = options;
  if (!(ratio > 1)) throw invalidInput(`the gradation is a ratio of sizes and must be above 1, not ${ratio}`);
  checkChoice('growth', growth, ['metric', 'physical']);
  if (ratio === Infinity) return metric;
  const alpha = Math.log(ratio);
  const { coordinates: p, vertexCount } = mesh;
  const { dimension: d } = metric;
  const width = tensorWidth(d);
  const tensors = metric.tensors.slice();
  const { starts, items } = vertexNeighbors(mesh);
  const grown = new Float64Array(width);
  const eigen = createEigen();
  const sizes = new Float64Array(d);

  // A ring of the vertices whose bounds have yet to reach their neighbors.
  const queue = finestFirst(metric);
  const queued = new Uint8Array(vertexCount).fill(1);
  for (let head = 0, waiting = vertexCount; waiting > 0;) {
    const from = queue[head];
    head = head + 1 === vertexCount ? 0 : head + 1;
    waiting--;
    queued[from] = 0;
    if (growth === 'physical') {
      decompose(d, tensors, from * width, eigen);
      for (let k = 0; k < d; k++) sizes[k] = 1 / Math.sqrt(Math.max(eigen.values[k], 0));
    }
    for (let i = starts[from], end = starts[from + 1]; i < end; i++) {
      const to = items[i];
      const x = p[to * d] - p[from * d];
      const y = p[to * d + 1] - p[from * d + 1];
      const z = d === 3 ? p[to * d + 2] - p[from * d + 2] : 0;
      if (growth === 'physical') {
        const added = alpha * Math.sqrt(x * x + y * y + z * z);
        for (let k = 0; k < d; k++) eigen.values[k] = 1 / (sizes[k] + added) ** 2;
        compose(d, eigen, grown, 0);
      } else {
        const factor = 1 + alpha * Math.sqrt(Math.max(squaredLength(d, tensors, from * width, x, y, z), 0));
        scaleTensor(d, tensors, from * width, 1 / (factor * factor), grown, 0);
      }
      const at = to * width;
      if (dominates(d, tensors, at, grown, 0, GRADATION_SLACK)) continue;
      intersectTensors(d, tensors, at, grown, 0, tensors, at);
      // Where round-off hides the smallest eigenvalue the test above can fail for ever: do not pass that on.
      if (queued[to] || !dominates(d, tensors, at, grown, 0, GRADATION_SLACK)) continue;
      queued[to] = 1;
      queue[(head + waiting++) % vertexCount] = to;
    }
  }
  return { dimension: d, tensors };
}
