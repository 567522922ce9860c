import type { Mesh } from '../mesh/mesh.js';
import { cellsAtVertices } from '../mesh/topology.js';
import { tensorWidth, type Metric } from './metric.js';
import { addOuterProduct, expTensor, logTensor, scaleTensor } from './tensor.js';

/**
 * Writes, in six entries, the inverse of the metric in which all the cell's edges have length 1: 2/(d + 1)·Σ eeᵀ.
 * Across a surface the size is the mean of those along it.
 */
function cellSpread(mesh: Mesh, cell: number, out: Float64Array): void {
  const { cells, coordinates: p, spaceDimension: d } = mesh;
  const count = mesh.dimension + 1;
  const base = cell * count;
  for (let k = 0; k < 6; k++) out[k] = 0;
  for (let i = 1; i < count; i++) {
    for (let j = 0; j < i; j++) {
      const a = cells[base + i] * d;
      const b = cells[base + j] * d;
      addOuterProduct(out, 2 / count, p[b] - p[a], p[b + 1] - p[a + 1], d === 3 ? p[b + 2] - p[a + 2] : 0);
    }
  }
  if (mesh.dimension === d) return;
  const a = cells[base] * 3;
  const b = cells[base + 1] * 3;
  const c = cells[base + 2] * 3;
  const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
  const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
  const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
  addOuterProduct(out, 2 / Math.sqrt(3 * (x * x + y * y + z * z)), x, y, z);
}

/** The metric for which the mesh is about a unit mesh: at each vertex, the log-Euclidean mean of its cells' own. */
export function impliedMetric(mesh: Mesh): Metric {
  const { cells, spaceDimension: dimension } = mesh;
  const count = mesh.dimension + 1;
  const width = tensorWidth(dimension);
  const tensors = new Float64Array(mesh.vertexCount * width);
  const spread = new Float64Array(6);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    cellSpread(mesh, cell, spread);
    logTensor(dimension, spread, 0, spread, 0);
    for (let k = 0; k < count; k++)
      for (let i = 0, at = cells[cell * count + k] * width; i < width; i++) tensors[at + i] -= spread[i];
  }
  const { starts } = cellsAtVertices(mesh);
  for (let vertex = 0, at = 0; vertex < mesh.vertexCount; vertex++, at += width) {
    scaleTensor(dimension, tensors, at, 1 / (starts[vertex + 1] - starts[vertex]), tensors, at);
    expTensor(dimension, tensors, at, tensors, at);
  }
  return { dimension, tensors };
}
