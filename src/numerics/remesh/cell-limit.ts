import { trianglesOf } from '../geometry/surface/skin.js';
import { next } from '../mesh/half-edges.js';
import { checkMaxCells, DEFAULT_MAX_CELLS, tooManyCells } from '../mesh/limits.js';
import type { Mesh } from '../mesh/mesh.js';
import { predictedCells, verticesOfUnitMesh } from '../metric/complexity.js';
import type { Metric } from '../metric/metric.js';
import { logarithmicMean, squaredLength } from '../metric/tensor.js';

/** The longest edge of a triangle in space, in the metric. */
function longestEdge(mesh: Mesh, { tensors }: Metric): number {
  const { coordinates: p } = mesh;
  const triangles = trianglesOf(mesh);
  let longest = 0;
  for (let i = 0; i < triangles.length; i++) {
    const a = triangles[i];
    const b = triangles[next(i)];
    const x = p[3 * b] - p[3 * a];
    const y = p[3 * b + 1] - p[3 * a + 1];
    const z = p[3 * b + 2] - p[3 * a + 2];
    const atA = Math.sqrt(squaredLength(3, tensors, 6 * a, x, y, z));
    const atB = Math.sqrt(squaredLength(3, tensors, 6 * b, x, y, z));
    if (Math.max(atA, atB) > longest) longest = Math.max(longest, logarithmicMean(atA, atB));
  }
  return longest;
}

/** Throws if a unit mesh of the metric would have more than `maxCells` cells. */
export function checkCellLimit(mesh: Mesh, metric: Metric, maxCells = DEFAULT_MAX_CELLS, cause = 'the metric'): void {
  checkMaxCells(maxCells);
  const filling = predictedCells(mesh, metric);
  // Where sizes exceed the domain in some directions, its measure is small, yet its facets and edges must be cut.
  const cells = Math.max(
    filling,
    verticesOfUnitMesh(mesh, metric, filling),
    mesh.spaceDimension === 3 ? longestEdge(mesh, metric) : 0,
  );
  if (!(cells <= maxCells)) throw tooManyCells(cause, cells, maxCells);
}
