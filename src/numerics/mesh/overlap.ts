import type Flatbush from 'flatbush';
import { orient2d, orient3d } from 'robust-predicates';
import type { Indices, Reals } from '../arrays.js';
import { boxIndex } from './box-index.js';
import type { Cells } from './naming.js';
import { cellOrientation, sideVertices } from './orientation.js';

// Where positive cells meet side to side, the number of cells over a point is the winding number of the boundary
// around it. So overlaps can be found from the boundary alone.

/** Parts that merely touch may cut into each other by this share of an edge, as rounded coordinates make them do. */
const TOUCHING = 1e-6;

/** Barycentric weights of a point just inside a side: the opposite vertex first. They avoid the lines of grids. */
const PROBE = { 2: [0.03, 0.4713, 0.4987], 3: [0.03, 0.3119, 0.3257, 0.3324] };

/** Two cells that overlap, in a plane or tetrahedral mesh whose `boundary` sides are given. */
export function findOverlap(mesh: Cells, boundary: Indices): [number, number] | undefined {
  const { coordinates, dimension, cells } = mesh;
  const width = dimension + 1;
  const facets = sideVertices(mesh, boundary);
  const index = boxIndex(coordinates, dimension, facets, dimension);
  const cellOf = (facet: number): number => Math.floor(boundary[facet] / width);
  const crossing = dimension === 2 ? findCrossing(coordinates, facets, index) : undefined;
  if (crossing) return [cellOf(crossing[0]), cellOf(crossing[1])];

  const weights = PROBE[dimension];
  const point = new Float64Array(dimension);
  for (let facet = 0; facet < boundary.length; facet++) {
    for (let axis = 0; axis < dimension; axis++) {
      const origin = coordinates[cells[boundary[facet]] * dimension + axis];
      let offset = 0;
      for (let i = 0; i < dimension; i++)
        offset += weights[i + 1] * (coordinates[facets[facet * dimension + i] * dimension + axis] - origin);
      point[axis] = origin + offset;
    }
    const winding = (dimension === 2 ? windingInPlane : windingInSpace)(coordinates, facets, index, point);
    if (winding > 1) return [cellOf(facet), otherCellAt(mesh, point, cellOf(facet))];
  }
  return undefined;
}

function findCrossing(p: Reals, edges: Indices, index: Flatbush): [number, number] | undefined {
  const straddles = (line: number, edge: number): boolean => {
    const [a, b, c, d] = [2 * edges[2 * line], 2 * edges[2 * line + 1], 2 * edges[2 * edge], 2 * edges[2 * edge + 1]];
    const first = orient2d(p[a], p[a + 1], p[b], p[b + 1], p[c], p[c + 1]);
    const second = orient2d(p[a], p[a + 1], p[b], p[b + 1], p[d], p[d + 1]);
    if (Math.sign(first) * Math.sign(second) >= 0) return false;
    const length = Math.hypot(p[b] - p[a], p[b + 1] - p[a + 1]);
    const shorter = Math.min(length, Math.hypot(p[d] - p[c], p[d + 1] - p[c + 1]));
    const slack = TOUCHING * shorter + 8 * Number.EPSILON * (Math.abs(p[a]) + Math.abs(p[a + 1]));
    return Math.min(Math.abs(first), Math.abs(second)) > slack * length;
  };
  for (let edge = 0; 2 * edge < edges.length; edge++) {
    const [a, b] = [2 * edges[2 * edge], 2 * edges[2 * edge + 1]];
    const [left, right] = [Math.min(p[a], p[b]), Math.max(p[a], p[b])];
    for (const other of index.search(left, Math.min(p[a + 1], p[b + 1]), right, Math.max(p[a + 1], p[b + 1])))
      if (other > edge && straddles(edge, other) && straddles(other, edge)) return [edge, other];
  }
  return undefined;
}

/** Counts the signed crossings of a ray along y. */
function windingInPlane(p: Reals, edges: Indices, index: Flatbush, [x, y]: Reals): number {
  let winding = 0;
  for (const edge of index.search(x, y, x, Infinity)) {
    const [a, b] = [2 * edges[2 * edge], 2 * edges[2 * edge + 1]];
    if (p[a] <= x === p[b] <= x) continue;
    const direction = p[a] > p[b] ? 1 : -1;
    if (direction * orient2d(p[a], p[a + 1], p[b], p[b + 1], x, y) < 0) winding += direction;
  }
  return winding;
}

/** Counts the signed crossings of a ray along z. A ray through an edge is moved by (ε, ε²). */
function windingInSpace(p: Reals, triangles: Indices, index: Flatbush, [x, y, z]: Reals): number {
  const side = (a: number, b: number): number =>
    Math.sign(-orient2d(p[a], p[a + 1], p[b], p[b + 1], x, y) || p[a + 1] - p[b + 1] || p[b] - p[a]);
  let winding = 0;
  for (const triangle of index.search(x, y, x, y)) {
    const [a, b, c] = [3 * triangles[3 * triangle], 3 * triangles[3 * triangle + 1], 3 * triangles[3 * triangle + 2]];
    const direction = side(a, b);
    if (direction !== side(b, c) || direction !== side(c, a)) continue;
    const below = orient3d(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2], x, y, z);
    if (direction * below > 0) winding += direction;
  }
  return winding;
}

function otherCellAt({ coordinates, cells, dimension, vertexCount }: Cells, point: Reals, known: number): number {
  const width = dimension + 1;
  const withPoint = new Float64Array(coordinates.length + dimension);
  withPoint.set(coordinates);
  withPoint.set(point, coordinates.length);
  const trial = new Int32Array(width);
  for (let cell = 0; cell * width < cells.length; cell++) {
    let inside = cell !== known;
    for (let k = 0; inside && k < width; k++) {
      for (let i = 0; i < width; i++) trial[i] = i === k ? vertexCount : cells[cell * width + i];
      inside = cellOrientation(withPoint, dimension, trial, width, 0) >= 0;
    }
    if (inside) return cell;
  }
  return known;
}
