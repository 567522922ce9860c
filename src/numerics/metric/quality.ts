import type { Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { CELL_EDGES } from '../mesh/topology.js';
import { tensorWidth, type Metric } from './metric.js';
import { expTensor, logTensor, mapTensors, squaredLength } from './tensor.js';

/** The mean ratio of a simplex, from its squared edges in the order of `CELL_EDGES`, by way of their Gram matrix. */
function meanRatio(squares: Float64Array): number {
  const [a, b, c, ab, ac, bc] = squares;
  if (squares.length === 3) return Math.sqrt(3 * Math.max(0, 4 * a * b - (a + b - c) ** 2)) / (a + b + c);
  const [x, y, z] = [b + c - bc, a + c - ac, a + b - ab];
  const gram = a * b * c + (x * y * z - a * x * x - b * y * y - c * z * z) / 4;
  return (12 * Math.cbrt(Math.max(0, gram) / 4)) / (a + b + c + ab + ac + bc);
}

/** `cellQualities`, with each cell measured in the log-Euclidean mean of its vertices' tensors. */
export function qualitiesInMetric(mesh: Mesh, { dimension: d, tensors }: Metric): Reals {
  const { cells, coordinates: p, dimension } = mesh;
  const width = tensorWidth(d);
  const logarithms = mapTensors(d, tensors, logTensor);
  const edges = CELL_EDGES[dimension];
  const [mean, squares] = [new Float64Array(width), new Float64Array(edges.length)];
  const qualities = new Float64Array(mesh.cellCount);
  for (let cell = 0, at = 0; at < cells.length; cell++, at += dimension + 1) {
    mean.fill(0);
    for (let k = 0; k <= dimension; k++)
      for (let i = 0; i < width; i++) mean[i] += logarithms[cells[at + k] * width + i] / (dimension + 1);
    expTensor(d, mean, 0, mean, 0);
    for (let edge = 0; edge < edges.length; edge++) {
      const a = cells[at + edges[edge][0]] * d;
      const b = cells[at + edges[edge][1]] * d;
      squares[edge] = squaredLength(d, mean, 0, p[b] - p[a], p[b + 1] - p[a + 1], d === 3 ? p[b + 2] - p[a + 2] : 0);
    }
    qualities[cell] = meanRatio(squares);
  }
  return qualities;
}
