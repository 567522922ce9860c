// Between vertices a size varies geometrically, but a wall's grows linearly. Asked of a thick cell, the wall's size would
// fill most of it with thin layers, so it is reached in steps.
import { invalidInput, within } from '../failure.js';
import { maxNorm } from '../linalg/vectors.js';
import { simplexMeasure } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { vertexNeighbors } from '../mesh/topology.js';
import { intersectMetrics } from './algebra.js';
import { CELLS_PER_VERTEX, UNIT_MEASURE, predictedVertices } from './complexity.js';
import { createEigen, decompose } from './eigen.js';
import { tensorWidth, type Metric } from './metric.js';
import { squaredLength } from './tensor.js';
import { layeredMetric, sizeAlong, sizesAcross, wallOn, type Wall, type WallOptions } from './wall.js';

/** As much of some walls as a mesh can carry. */
export interface WallStep {
  readonly metric: Metric;
  /** The largest factor by which a size across them is above what was asked; 1 once they are reached. */
  readonly shortfall: number;
}

interface CountedStep extends WallStep {
  /** About how many vertices the layers have that are still left out. */
  readonly missing: number;
}

/** Along an edge, the size across may change by this many times what it does over one layer. */
const STEEPEST = 4;

/** The vertices that are predicted for a step can be up to this many times too many. */
const UNCERTAINTY = 2;

/** The vertices of the layers that are thinner than `sizes` at the wall. */
function verticesBelow(mesh: Mesh, wall: Wall, sizes: Float64Array): number {
  const { dimension: d } = mesh;
  const { facets, curvatures, size, growth, maxSize } = wall;
  const eigen = createEigen();
  // Thin layers differ little, so they are counted in batches.
  const ratio = Math.max(growth, 1.2);
  let cells = 0;
  for (let at = 0; at < facets.length; at += d) {
    if (sizes[facets[at]] === size) continue;
    decompose(3, curvatures, (6 * at) / d, eigen);
    // The least is that in the direction of the normal.
    eigen.values.sort().reverse();
    const along = (k: number, across: number): number =>
      Math.min(sizeAlong(wall, across, 1 / Math.sqrt(Math.max(eigen.values[k], 0))), maxSize);
    const present = sizes[facets[at]];
    // A surface's lesser curvature may be noise from its facets, which thinner layers would magnify.
    const length = simplexMeasure(mesh, facets, at, d) / (d === 3 ? along(1, present) : 1);
    for (let across = size * Math.sqrt(ratio); across < present; across *= ratio)
      cells += (length / along(0, across) / UNIT_MEASURE[d]) * (Math.log(ratio) / Math.log(growth));
  }
  return cells / CELLS_PER_VERTEX[d];
}

/** At each vertex, the length of its longest edge in its own tensor. */
function longestEdges(mesh: Mesh, { tensors }: Metric): Float64Array {
  const { coordinates: p, dimension: d } = mesh;
  const { starts, items } = vertexNeighbors(mesh);
  return new Float64Array(mesh.vertexCount).map((_, vertex) => {
    let longest = 0;
    for (let i = starts[vertex], at = vertex * d; i < starts[vertex + 1]; i++) {
      const to = items[i] * d;
      const z = d === 3 ? p[to + 2] - p[at + 2] : 0;
      const squared = squaredLength(d, tensors, vertex * tensorWidth(d), p[to] - p[at], p[to + 1] - p[at + 1], z);
      longest = Math.max(longest, squared);
    }
    return Math.sqrt(longest);
  });
}

function stepTo(mesh: Mesh, wall: Wall): CountedStep {
  const asked = sizesAcross(wall);
  const metric = layeredMetric(mesh, wall, asked);
  // Over an edge of this length the size across grows by a factor of about STEEPEST times that of one layer.
  const reach = STEEPEST * (1 + 1 / Math.log(wall.growth));
  const factors = longestEdges(mesh, metric).map((length) => Math.max(length / reach, 1));
  const shortfall = maxNorm(factors);
  if (shortfall === 1) return { metric, shortfall, missing: 0 };
  const sizes = asked.map((size, vertex) => size * factors[vertex]);
  return { metric: layeredMetric(mesh, wall, sizes), shortfall, missing: verticesBelow(mesh, wall, sizes) };
}

/** The next step towards one or more walls. Throws if it plainly needs more than `maxVertices`. */
export function stepToWalls(mesh: Mesh, walls: readonly WallOptions[], maxVertices = Infinity): WallStep {
  const steps = walls.map((wall, i) => within({ key: `walls.${i}` }, () => stepTo(mesh, wallOn(mesh, wall))));
  const metric = steps.map((step) => step.metric).reduce((a, b) => intersectMetrics(a, b));
  const vertices = predictedVertices(mesh, metric);
  if (vertices > UNCERTAINTY * maxVertices) {
    const needed = Number(steps.reduce((sum, { missing }) => sum + missing, vertices).toPrecision(2));
    throw invalidInput(
      `they need about ${needed} vertices or more, but the budget is ${maxVertices}; raise it, or their \`size\` or \`growth\``,
      { key: 'walls' },
    );
  }
  return { metric, shortfall: Math.max(...steps.map(({ shortfall }) => shortfall)) };
}
