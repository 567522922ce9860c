import type { Indices, Reals } from '../arrays.js';
import { next } from '../mesh/half-edges.js';
import type { Mesh } from '../mesh/mesh.js';
import { simplexNormals, vertexNormals } from '../mesh/normals.js';
import { SimplexTree } from '../mesh/simplex-tree.js';
import { rowsByValue } from '../mesh/topology.js';
import { addOuterProduct } from './tensor.js';

/** A wall's facets, and how each vertex of the mesh lies to them. Vectors have three numbers. */
export interface WallShape {
  readonly facets: Indices;
  /** For each facet, the square of its curvature tensor. */
  readonly curvatures: Reals;
  /** For each vertex: the nearest facet, the distance to it, and the direction across the wall. */
  readonly nearest: Indices;
  readonly distances: Reals;
  readonly normals: Reals;
  /** For each vertex, a second normal. Where it is far from the first, layers fan out around an edge of the wall. */
  readonly fans: Reals;
}

/** Facets that meet at more than twice this angle make a sharp edge, not a curve. */
export const COS_SMOOTH = Math.cos((25 * Math.PI) / 180);

export const dot = (a: Reals, i: number, b: Reals, j: number): number =>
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

/** For each vertex on the curved rim of a wall in space, how far the rim may bulge beyond its edges. Elsewhere 0. */
function bulgesAt(mesh: Mesh, labels: ReadonlySet<number>, wallNormals: Reals): Reals {
  const { dimension, coordinates: p, facets, vertexCount } = mesh;
  const longest = new Float64Array(vertexCount);
  if (dimension === 2) return longest;
  const turns = new Float64Array(3 * vertexCount);
  facets.forEach((vertex, i) => {
    const [a, b] = [3 * vertex, 3 * facets[next(i)]];
    if (labels.has(mesh.labels[Math.floor(i / 3)]) || Number.isNaN(wallNormals[a] + wallNormals[b])) return;
    const length = Math.hypot(p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]);
    for (const end of [a, b]) longest[end / 3] = Math.max(longest[end / 3], length);
    for (let axis = 0; axis < 3; axis++) {
      turns[a + axis] += (p[b + axis] - p[a + axis]) / length;
      turns[b + axis] -= (p[b + axis] - p[a + axis]) / length;
    }
  });
  // A chord sags by an eighth of its length times its turn; this allows twice that. A corner is no curve.
  return longest.map((length, vertex) => {
    const squared = dot(turns, 3 * vertex, turns, 3 * vertex);
    return squared < 4 * (1 - COS_SMOOTH ** 2) ? (length * Math.sqrt(squared)) / 4 : 0;
  });
}

/** Within the distance `touching` of the wall, round-off hides the direction to it. */
export function wallShape(mesh: Mesh, labels: ReadonlySet<number>, touching: number): WallShape {
  const { dimension: d, coordinates, vertexCount } = mesh;
  const facets = mesh.facets.filter((_, i) => labels.has(mesh.labels[Math.floor(i / d)]));
  const points = new Float64Array(3 * vertexCount);
  coordinates.forEach((x, i) => (points[3 * Math.floor(i / d) + (i % d)] = x));
  const tree = new SimplexTree({ coordinates: points, vertices: facets, width: d });
  const facetNormals = simplexNormals(mesh, facets);
  const wallNormals = vertexNormals(mesh, facets);
  const bulges = bulgesAt(mesh, labels, wallNormals);
  const nearest = new Int32Array(vertexCount);
  const distances = new Float64Array(vertexCount);
  const normals = new Float64Array(3 * vertexCount);
  const fans = new Float64Array(3 * vertexCount);
  const rims = new Int32Array(vertexCount).fill(-1);
  const [point, weights, blend] = [3, 4, 3].map((length) => new Float64Array(length));
  for (let vertex = 0, at = 0, facet = -1; vertex < vertexCount; vertex++, at += 3) {
    for (let axis = 0; axis < 3; axis++) point[axis] = points[at + axis];
    nearest[vertex] = facet = tree.nearest(point, weights, facet);
    const onWall = !Number.isNaN(wallNormals[at]);
    const distance = (distances[vertex] = onWall ? 0 : Math.sqrt(tree.square));
    for (let axis = 0; axis < 3; axis++) {
      let away = 0;
      for (let k = 0; k < d; k++) away += weights[k] * (point[axis] - points[3 * facets[facet * d + k] + axis]);
      if (onWall) normals[at + axis] = wallNormals[at + axis];
      else normals[at + axis] = distance > touching ? away / distance : facetNormals[3 * facet + axis];
      fans[at + axis] = facetNormals[3 * facet + axis];
    }
    if (onWall) continue;
    const facing = Math.abs(dot(normals, at, fans, at));
    let bulge = 0;
    for (let k = 0; k < d; k++) if (weights[k] > 0) bulge = Math.max(bulge, bulges[facets[facet * d + k]]);
    if (distance * Math.sqrt(Math.max(1 - facing * facing, 0)) < bulge) {
      // It is over the wall itself, though not over a facet.
      distances[vertex] *= facing;
      for (let axis = 0; axis < 3; axis++) normals[at + axis] = fans[at + axis];
    } else if (facing < COS_SMOOTH) {
      for (let k = 0; k < d; k++) if (weights[k] > 0) rims[facets[facet * d + k]] = vertex;
      continue;
    }
    // Over a curve, a facet's own normal is off by half its turn, which a thin cell feels.
    blend.fill(0);
    for (let k = 0; k < d; k++) {
      const corner = 3 * facets[facet * d + k];
      const cos = dot(wallNormals, corner, normals, at);
      for (let axis = 0; axis < 3; axis++)
        blend[axis] +=
          weights[k] * (Math.abs(cos) < COS_SMOOTH ? normals[at + axis] : Math.sign(cos) * wallNormals[corner + axis]);
    }
    const length = Math.sqrt(dot(blend, 0, blend, 0));
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = blend[axis] / length;
  }
  // Where a wall just ends, only the vertices beyond it show that layers fan out.
  rims.forEach((beyond, vertex) => {
    const at = 3 * vertex;
    if (beyond >= 0 && Math.abs(dot(normals, at, fans, at)) >= COS_SMOOTH)
      fans.set(normals.subarray(3 * beyond, 3 * beyond + 3), at);
  });
  const curvatures = squaredCurvatures(points, facets, d, facetNormals);
  return { facets, curvatures, nearest, distances, normals, fans };
}
