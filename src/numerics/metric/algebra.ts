import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Dimension } from '../mesh/mesh.js';
import { intersectTensors } from './intersect.js';
import { tensorWidth, type Metric } from './metric.js';
import { setIsotropic } from './tensor.js';

/** The metric I/h² of a size h at each vertex. Throws if a size is not a positive number. */
export function isotropicMetric(sizes: ArrayLike<number>, dimension: Dimension): Metric {
  const width = tensorWidth(dimension);
  const tensors = new Float64Array(sizes.length * width);
  for (let vertex = 0; vertex < sizes.length; vertex++) {
    const size = sizes[vertex];
    if (!(size > 0 && size < Infinity))
      throw invalidInput(`a size must be above 0, but it is ${size} at vertex ${vertex + 1} (counted from 1)`);
    setIsotropic(dimension, 1 / (size * size), tensors, vertex * width);
  }
  return { dimension, tensors };
}

/** `factor`·M, with one factor or one for each vertex. Sizes are divided by its square root. */
export function scaleMetric({ dimension, tensors }: Metric, factor: number | Reals): Metric {
  const width = tensorWidth(dimension);
  const scaled = new Float64Array(tensors.length);
  for (let vertex = 0, at = 0; at < scaled.length; vertex++) {
    const by = typeof factor === 'number' ? factor : factor[vertex];
    for (const end = at + width; at < end; at++) scaled[at] = by * tensors[at];
  }
  return { dimension, tensors: scaled };
}

/** Throws unless the two metrics can be on one mesh. */
function checkSameShape(a: Metric, b: Metric): void {
  if (a.dimension === b.dimension && a.tensors.length === b.tensors.length) return;
  const [first, second] = [a, b].map((m) => `${m.tensors.length / tensorWidth(m.dimension)} in ${m.dimension}D`);
  throw invalidInput(`the metrics are not on one mesh: their tensors are ${first} and ${second}`);
}

/** At each vertex, the largest ellipse inside those of all the metrics, taken two at a time from the left. */
export function intersectMetrics(first: Metric, ...others: readonly Metric[]): Metric {
  if (others.length === 0) return first;
  const { dimension } = first;
  const tensors = first.tensors.slice();
  for (const other of others) {
    checkSameShape(first, other);
    for (let at = 0; at < tensors.length; at += tensorWidth(dimension))
      intersectTensors(dimension, tensors, at, other.tensors, at, tensors, at);
  }
  return { dimension, tensors };
}
