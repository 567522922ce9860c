import { invalidInput, limitExceeded, type Failure } from '../failure.js';
import { DEFAULT_MAX_CELLS } from '../mesh/limits.js';
import type { Mesh } from '../mesh/mesh.js';
import { predictedCells, predictedVertices } from '../metric/complexity.js';
import type { Metric } from '../metric/metric.js';
import { logarithmicMean, squaredLength } from '../metric/tensor.js';

/** The refusal of a mesh above the limit; `cause` says what asks for it. */
export function tooManyCells(cause: string, cells: number, maxCells: number): Failure {
  const count = (n: number): string => (n < 1e12 ? Math.round(n).toLocaleString('en-US') : n.toPrecision(3));
  const asked = Number.isFinite(cells) ? `about ${count(Number(cells.toPrecision(3)))}` : 'more than 1e+300';
  return limitExceeded(
    `${cause} asks for ${asked} cells, and the limit is ${count(maxCells)}; ` +
      'use larger sizes, or lift the limit with maxCells (on the command line, --max-cells)',
  );
}

/** The longest edge of a triangle in space, in the metric. */
function longestEdge({ coordinates: p, dimension, cells, facets }: Mesh, { tensors }: Metric): number {
  const triangles = dimension === 3 ? facets : cells;
  let longest = 0;
  for (let i = 0; i < triangles.length; i++) {
    const a = triangles[i];
    const b = triangles[i % 3 === 2 ? i - 2 : i + 1];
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
  if (!(maxCells >= 1)) throw invalidInput(`must be 1 or more, not ${maxCells}`, { key: 'maxCells' });
  // Where sizes exceed the domain in some directions, its measure is small, yet its facets and edges must be cut.
  const cells = Math.max(
    predictedCells(mesh, metric),
    predictedVertices(mesh, metric),
    mesh.spaceDimension === 3 ? longestEdge(mesh, metric) : 0,
  );
  if (!(cells <= maxCells)) throw tooManyCells(cause, cells, maxCells);
}
