import { createLocator, type Locator } from '../../mesh/locate.js';
import type { Mesh } from '../../mesh/mesh.js';
import { tensorMean, type TensorInterpolation, type TensorMean } from '../../metric/interpolation.js';
import type { Metric } from '../../metric/metric.js';
import { determinant, expTensor, logTensor, mapTensors, trace } from '../../metric/tensor.js';
import { DETERMINANT, STRIDE, TENSOR } from './measures.js';

/** The input mesh with its metric, which every new or moved vertex reads. */
export class Background {
  private readonly locator: Locator;
  private readonly logarithms: Float64Array;
  /** Absent for log-Euclidean interpolation, which has a faster way. */
  private readonly mean?: TensorMean;
  private readonly point = new Float64Array(3);
  private readonly weights = new Float64Array(4);
  private readonly sum = new Float64Array(6);

  constructor(
    private readonly input: Mesh,
    private readonly metric: Metric,
    interpolation: TensorInterpolation = 'log-euclidean',
  ) {
    if (interpolation !== 'log-euclidean') this.mean = tensorMean(metric, interpolation, input.dimension + 1);
    this.locator = createLocator(input);
    this.logarithms = mapTensors(3, metric.tensors, logTensor);
  }

  /** Gives the input's vertices their places, their metrics and a cell to start from. */
  readInput(points: Float64Array, hints: Int32Array): void {
    const { coordinates, cells, dimension, vertexCount } = this.input;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let axis = 0; axis < 3; axis++) points[STRIDE * vertex + axis] = coordinates[3 * vertex + axis];
      for (let i = 0; i < 6; i++) points[STRIDE * vertex + TENSOR + i] = this.metric.tensors[6 * vertex + i];
      points[STRIDE * vertex + DETERMINANT] = Math.exp(trace(3, this.logarithms, 6 * vertex));
    }
    for (let i = 0; i < cells.length; i++) hints[cells[i]] = i / (dimension + 1);
  }

  /** The metric at the vertices of another mesh of the same shape. */
  metricOn({ coordinates, vertexCount }: Mesh): Metric {
    const tensors = new Float64Array(6 * vertexCount);
    const [point, hint] = [new Float64Array(STRIDE), new Int32Array(1)];
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      point.set(coordinates.subarray(3 * vertex, 3 * vertex + 3));
      this.read(point, hint, 0);
      tensors.set(point.subarray(TENSOR, TENSOR + 6), 6 * vertex);
    }
    return { dimension: 3, tensors };
  }

  /** Sets the metric of a vertex from its place, walking there from its hint. */
  read(points: Float64Array, hints: Int32Array, vertex: number): void {
    const { point, weights, logarithms, sum } = this;
    const { cells } = this.input;
    const width = this.input.dimension + 1;
    for (let axis = 0; axis < 3; axis++) point[axis] = points[STRIDE * vertex + axis];
    const at = width * (hints[vertex] = this.locator.locate(point, weights, hints[vertex]));
    if (this.mean) {
      this.mean(cells, at, weights, points, STRIDE * vertex + TENSOR);
      points[STRIDE * vertex + DETERMINANT] = determinant(3, points, STRIDE * vertex + TENSOR);
      return;
    }
    for (let i = 0; i < 6; i++) {
      const first = logarithms[6 * cells[at] + i];
      let entry = first;
      for (let k = 1; k < width; k++) entry += weights[k] * (logarithms[6 * cells[at + k] + i] - first);
      sum[i] = entry;
    }
    expTensor(3, sum, 0, points, STRIDE * vertex + TENSOR);
    points[STRIDE * vertex + DETERMINANT] = Math.exp(sum[0] + sum[2] + sum[5]);
  }
}
