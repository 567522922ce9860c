import { cachedBy, type Indices, type Reals } from '../arrays.js';
import { simplexMeasure } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellNeighbors, facetSides } from '../mesh/topology.js';
import { tensorWidth, type Metric } from './metric.js';
import { determinant, squaredLength } from './tensor.js';

/** The measure of the regular simplex with unit edges, by its dimension. */
export const UNIT_MEASURE = [1, 1, Math.sqrt(3) / 4, Math.SQRT2 / 12] as const;

const corner = new Float64Array(4);
const logs = new Float64Array(4);

/** The mean over a simplex of the function whose logarithm is linear and which has `corner`'s values at its corners. */
function logLinearMean(count: number): number {
  let low = Infinity;
  let high = 0;
  let sum = 0;
  for (let k = 0; k < count; k++) {
    low = Math.min(low, corner[k]);
    high = Math.max(high, corner[k]);
    sum += corner[k];
  }
  if (high === low) return high;
  if (high <= 2 * low) {
    // To second order, it falls short of the arithmetic mean by this multiple of the variance.
    const mean = sum / count;
    let variance = 0;
    for (let k = 0; k < count; k++) variance += (corner[k] / mean - 1) ** 2;
    return mean * (1 - variance / (2 * (count + 1)));
  }
  // Hermite–Genocchi: (count − 1)! times the divided difference of exp. Equal nodes are moved slightly apart.
  for (let k = 0; k < count; k++) {
    const value = Math.log(Math.max(corner[k] / high, 1e-300));
    let i = k;
    for (; i > 0 && logs[i - 1] < value; i--) logs[i] = logs[i - 1];
    logs[i] = value;
  }
  for (let k = 1; k < count; k++) logs[k] = Math.min(logs[k], logs[k - 1] - 1e-4);
  for (let k = 0; k < count; k++) corner[k] = Math.exp(logs[k]);
  for (let order = 1; order < count; order++)
    for (let k = 0; k + order < count; k++)
      corner[k] = (order * (corner[k] - corner[k + 1])) / (logs[k] - logs[k + order]);
  return high * corner[0];
}

/** The integral over the mesh of a positive function given at the vertices, whose logarithm is linear in each cell. */
export function integrateDensity(mesh: Mesh, density: Reals, byCell?: Float64Array): number {
  const { cells } = mesh;
  const count = mesh.dimension + 1;
  let sum = 0;
  for (let at = 0; at < cells.length; at += count) {
    for (let k = 0; k < count; k++) corner[k] = density[cells[at + k]];
    const integral = simplexMeasure(mesh, cells, at, count) * logLinearMean(count);
    if (byCell) byCell[at / count] = integral;
    sum += integral;
  }
  return sum;
}

/** √det M at each vertex. */
export function densitiesOf({ dimension, tensors }: Metric): Float64Array {
  const width = tensorWidth(dimension);
  const density = new Float64Array(tensors.length / width);
  for (let vertex = 0; vertex < density.length; vertex++)
    density[vertex] = Math.sqrt(Math.max(determinant(dimension, tensors, vertex * width), 0));
  return density;
}

/** The total measure, in the metric, of edges (`count` 2) or triangles (3) that do not fill their space. */
function embeddedMeasure(
  { coordinates: p }: Mesh,
  metric: Metric,
  table: Indices,
  count: number,
  byRow?: Float64Array,
): number {
  const { dimension: d, tensors } = metric;
  const squared = (at: number, a: number, b: number): number =>
    squaredLength(d, tensors, at, p[b] - p[a], p[b + 1] - p[a + 1], d === 3 ? p[b + 2] - p[a + 2] : 0);
  let sum = 0;
  for (let base = 0; base < table.length; base += count) {
    const a = table[base] * d;
    const b = table[base + 1] * d;
    const c = table[base + count - 1] * d;
    for (let k = 0; k < count; k++) {
      const at = table[base + k] * tensorWidth(d);
      const ab = squared(at, a, b);
      const ac = count === 2 ? 0 : squared(at, a, c);
      const measure2 = count === 2 ? ab : (ab * ac - ((ab + ac - squared(at, b, c)) / 2) ** 2) / 4;
      corner[k] = Math.sqrt(Math.max(measure2, 0));
    }
    const measure = logLinearMean(count);
    if (byRow) byRow[base / count] = measure;
    sum += measure;
  }
  return sum;
}

/** The mesh's area or volume in the metric, ∫√det M, with M interpolated as the remeshers do: log-Euclidean. */
export function complexity(mesh: Mesh, metric: Metric, byCell?: Float64Array): number {
  if (mesh.dimension < mesh.spaceDimension) return embeddedMeasure(mesh, metric, mesh.cells, 3, byCell);
  return integrateDensity(mesh, densitiesOf(metric), byCell);
}

/** Each cell's share of `complexity`. */
export function cellComplexities(mesh: Mesh, metric: Metric): Float64Array {
  const byCell = new Float64Array(mesh.cellCount);
  complexity(mesh, metric, byCell);
  return byCell;
}

/** How many regular cells with unit edges fill the mesh. */
export const predictedCells = (mesh: Mesh, metric: Metric): number =>
  complexity(mesh, metric) / UNIT_MEASURE[mesh.dimension];

/** Cells for each inner vertex of a unit mesh, by dimension; regular tetrahedra do not fill space, so 3D is typical. */
export const CELLS_PER_VERTEX = { 2: 2, 3: 5 } as const;

const boundaries = new WeakMap<Mesh, Indices>();

function boundaryFacets(mesh: Mesh): Indices {
  return cachedBy(boundaries, mesh, () => {
    const sides = facetSides(mesh);
    const neighbors = cellNeighbors(mesh);
    return mesh.facets.filter((_, i) => neighbors[sides[Math.floor(i / mesh.dimension)]] < 0);
  });
}

/** The vertices of a unit mesh: those that its cells account for, and the half of each on the boundary that they miss. */
export const predictedVertices = (mesh: Mesh, metric: Metric): number =>
  verticesOfUnitMesh(mesh, metric, predictedCells(mesh, metric));

/** `predictedVertices`, where the cells have been predicted already. */
export function verticesOfUnitMesh(mesh: Mesh, metric: Metric, cells: number): number {
  const { dimension } = mesh;
  const unitFacets = embeddedMeasure(mesh, metric, boundaryFacets(mesh), dimension) / UNIT_MEASURE[dimension - 1];
  return cells / CELLS_PER_VERTEX[dimension] + unitFacets / (2 * (dimension - 1));
}
