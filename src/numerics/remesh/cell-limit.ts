import { trianglesOf } from '../geometry/surface/skin.js';
import { maxNorm } from '../linalg/vectors.js';
import { next } from '../mesh/half-edges.js';
import { checkMaxCells, DEFAULT_MAX_CELLS, tooManyCells } from '../mesh/limits.js';
import { boundsOf } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { UNIT_MEASURE, densitiesOf, predictedCells, verticesOfUnitMesh } from '../metric/complexity.js';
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

/** No fewer than `predictedCells`, with no integral: the finest cells throughout the box around a flat mesh. */
function cellsAtMost(mesh: Mesh, metric: Metric): number {
  if (mesh.dimension < mesh.spaceDimension) return Infinity;
  return (maxNorm(densitiesOf(metric)) * boundsOf(mesh).diagonal ** mesh.dimension) / UNIT_MEASURE[mesh.dimension];
}

/** Throws if a unit mesh of the metric would have more than `maxCells` cells. */
export function checkCellLimit(mesh: Mesh, metric: Metric, maxCells = DEFAULT_MAX_CELLS, cause = 'the metric'): void {
  checkMaxCells(maxCells);
  // Where sizes exceed the domain in some directions, its measure is small, yet its facets and edges must be cut.
  const cellsFor = (filling: number): number =>
    Math.max(
      filling,
      verticesOfUnitMesh(mesh, metric, filling),
      mesh.spaceDimension === 3 ? longestEdge(mesh, metric) : 0,
    );
  const bound = cellsAtMost(mesh, metric);
  if (bound <= maxCells && cellsFor(bound) <= maxCells) return;
  const cells = cellsFor(predictedCells(mesh, metric));
  if (!(cells <= maxCells)) throw tooManyCells(cause, cells, maxCells);
}
