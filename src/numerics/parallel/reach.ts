// A metric from another mesh can be tiny at one vertex of a large cell, and a remesher would spread that over the cell.
import type { Mesh } from '../mesh/mesh.js';
import { vertexNeighbors } from '../mesh/topology.js';
import { tensorWidth, type Metric } from '../metric/metric.js';
import { scaleTensor, squaredLength } from '../metric/tensor.js';

/** The refinement at one vertex that a budget can afford: a factor r adds about r²/5 vertices around it. */
export const affordableReach = ({ dimension }: Mesh, vertices: number): number =>
  Math.max(16, vertices ** (1 / dimension));

/** Enlarges the sizes at each vertex until none of its edges is longer than `reach` in them. */
export function withinReach(mesh: Mesh, { dimension: d, tensors }: Metric, reach: number): Metric {
  const { coordinates: p } = mesh;
  const { starts, items } = vertexNeighbors(mesh);
  const limited = new Float64Array(tensors.length);
  for (let vertex = 0, at = 0; vertex < mesh.vertexCount; vertex++, at += tensorWidth(d)) {
    let longest = reach ** 2;
    for (let i = starts[vertex], a = d * vertex; i < starts[vertex + 1]; i++) {
      const b = d * items[i];
      longest = Math.max(
        longest,
        squaredLength(d, tensors, at, p[b] - p[a], p[b + 1] - p[a + 1], d === 3 ? p[b + 2] - p[a + 2] : 0),
      );
    }
    scaleTensor(d, tensors, at, reach ** 2 / longest, limited, at);
  }
  return { dimension: d, tensors: limited };
}
