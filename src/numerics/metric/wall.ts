import type { Indices, Reals } from '../arrays.js';
import { checkPositive } from '../checks.js';
import { attempt, invalidInput, within, type Result } from '../failure.js';
import { boundsOf } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { SimplexTree } from '../mesh/simplex-tree.js';
import { selectLabels, type Selection } from '../mesh/tags.js';
import { rowsByValue } from '../mesh/topology.js';
import { vertexBounds, withinBounds } from './bounds.js';
import { compose, createEigen, decompose } from './eigen.js';
import { intersectSemidefinite } from './intersect.js';
import { tensorWidth, type Metric } from './metric.js';
import { simplexNormals, vertexNormals } from '../mesh/normals.js';
import { addOuterProduct, projectOnPlane } from './tensor.js';

/** A wall, with the sizes across it and along it. */
export interface WallOptions {
  /** The labels of the wall. */
  readonly on: Selection;
  /** The size across the wall, at the wall. */
  readonly size: number;
  /** The ratio of the thicknesses of successive layers, from 1 up. Default 1.2. */
  readonly growth?: number;
  /** The degrees by which the wall may turn along one edge: the size along it is this angle times its radius. Default 10. */
  readonly angle?: number;
  /** The largest size. Default: the diagonal of the mesh. */
  readonly maxSize?: number;
}

/** Facets that meet at more than twice this angle make a sharp edge, not a curve. */
const COS_SMOOTH = Math.cos((25 * Math.PI) / 180);

const dot = (a: Reals, i: number, b: Reals, j: number): number =>
  a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];

/** For each facet, in six entries, the square of its curvature tensor: from the turns of the normal to its neighbors. */
function squaredCurvatures(points: Reals, facets: Indices, width: number, normals: Reals): Reals {
  const count = facets.length / width;
  const { starts, items } = rowsByValue(facets, width, points.length / 3);
  const centres = new Float64Array(3 * count);
  facets.forEach((vertex, i) => {
    for (let axis = 0; axis < 3; axis++) centres[3 * Math.floor(i / width) + axis] += points[3 * vertex + axis] / width;
  });
  const curvatures = new Float64Array(6 * count);
  const [turn, sum] = [3, 6].map((length) => new Float64Array(length));
  for (let facet = 0; facet < count; facet++) {
    // Σ Δn·Δnᵀ / Σ (Δc·Δn/|Δn|)² is κ²·ttᵀ on a cylinder, and ½κ² in each direction on a sphere.
    let distances = 0;
    sum.fill(0);
    for (let k = facet * width; k < (facet + 1) * width; k++) {
      for (let i = starts[facets[k]]; i < starts[facets[k] + 1]; i++) {
        const other = 3 * items[i];
        const cos = dot(normals, 3 * facet, normals, other);
        if (Math.abs(cos) < 2 * COS_SMOOTH ** 2 - 1) continue;
        for (let axis = 0; axis < 3; axis++)
          turn[axis] = Math.sign(cos) * normals[other + axis] - normals[3 * facet + axis];
        const squared = dot(turn, 0, turn, 0);
        if (squared < 1e-16) continue;
        addOuterProduct(sum, 1, turn[0], turn[1], turn[2]);
        distances += (dot(turn, 0, centres, other) - dot(turn, 0, centres, 3 * facet)) ** 2 / squared;
      }
    }
    if (distances > 0) for (let i = 0; i < 6; i++) curvatures[6 * facet + i] = sum[i] / distances;
  }
  return curvatures;
}

export function checkWall({ size, growth = 1, angle, maxSize = size }: WallOptions): void {
  checkPositive({ size: size ?? NaN, angle });
  if (!(growth >= 1 && growth < Infinity)) throw invalidInput(`must be at least 1, not ${growth}`, { key: 'growth' });
  if (!(maxSize >= size)) throw invalidInput(`must be at least the size ${size}, not ${maxSize}`, { key: 'maxSize' });
}

/**
 * Thin cells along labelled facets. At the distance y from them the size across is `size` + y·ln(`growth`), and that
 * along them is `angle`·(R + y), where R is the radius of curvature; around a sharp edge R is 0.
 */
export function wallMetric(mesh: Mesh, options: WallOptions): Result<Metric> {
  return attempt(() => {
    if (mesh.dimension < mesh.spaceDimension) throw invalidInput('a wall metric needs a plane or a volume mesh');
    checkWall(options);
    const { size, growth = 1.2, angle = 10, maxSize = Math.max(boundsOf(mesh).diagonal, size) } = options;
    const { dimension: d, coordinates, vertexCount } = mesh;
    const labels = within({ key: 'on' }, () => selectLabels(mesh, options.on));
    const facets = mesh.facets.filter((_, i) => labels.has(mesh.labels[Math.floor(i / d)]));
    const points = new Float64Array(3 * vertexCount);
    coordinates.forEach((x, i) => (points[3 * Math.floor(i / d) + (i % d)] = x));
    const tree = new SimplexTree({ coordinates: points, vertices: facets, width: d });
    const normals = simplexNormals(mesh, facets);
    const wallNormals = vertexNormals(mesh, facets);
    const curvatures = squaredCurvatures(points, facets, d, normals);

    const radians = (angle * Math.PI) / 180;
    const tensors = new Float64Array(vertexCount * tensorWidth(d));
    const [point, weights, normal, tensor, fan] = [3, 4, 3, 6, 6].map((length) => new Float64Array(length));
    const eigen = createEigen();
    for (let vertex = 0, facet = -1; vertex < vertexCount; vertex++) {
      for (let axis = 0; axis < 3; axis++) point[axis] = points[3 * vertex + axis];
      facet = tree.nearest(point, weights, facet);
      const onWall = !Number.isNaN(wallNormals[3 * vertex]);
      const distance = onWall ? 0 : Math.sqrt(tree.square);
      for (let axis = 0; axis < 3; axis++) {
        let away = 0;
        for (let k = 0; k < d; k++) away += weights[k] * (point[axis] - points[3 * facets[facet * d + k] + axis]);
        if (onWall) normal[axis] = wallNormals[3 * vertex + axis];
        else normal[axis] = distance > 1e-6 * size ? away / distance : normals[3 * facet + axis];
      }
      const across = size + Math.log(growth) * distance;
      decompose(3, curvatures, 6 * facet, eigen);
      for (let k = 0; k < 3; k++) {
        const radius = 1 / Math.sqrt(Math.max(eigen.values[k], 0));
        eigen.values[k] = Math.max(across, radians * (radius + distance)) ** -2;
      }
      compose(3, eigen, tensor, 0);
      const cos = dot(normal, 0, normals, 3 * facet);
      if (Math.abs(cos) < COS_SMOOTH) {
        const factor = Math.max(across, radians * distance) ** -2 / (1 - cos * cos);
        fan.fill(0);
        addOuterProduct(fan, factor, normals[3 * facet], normals[3 * facet + 1], normals[3 * facet + 2]);
        intersectSemidefinite(3, tensor, 0, fan, 0);
      }
      projectOnPlane(tensor, 0, normal, 0, across ** -2);
      for (let i = 0; i < tensorWidth(d); i++) tensors[vertex * tensorWidth(d) + i] = tensor[i];
    }
    return withinBounds({ dimension: d, tensors }, vertexBounds(mesh, { maxSize }));
  });
}
