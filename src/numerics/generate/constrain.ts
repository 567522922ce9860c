import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { describePoint } from '../geometry/point.js';
import { segmentsCross, sideOf } from '../geometry/segments.js';
import { next, previous, triangleOf } from '../mesh/half-edges.js';
import { FRAME, NONE, Triangulation } from './triangulation.js';

/** Inserts every other point before those between them: neighbors in the list are near, so walks stay short. */
function insertPoints(mesh: Triangulation): void {
  const count = mesh.vertexCount - FRAME;
  const insert = (vertex: number, near: number): void => {
    const [x, y] = [mesh.points[2 * vertex], mesh.points[2 * vertex + 1]];
    if (!mesh.findCavity(mesh.locate(triangleOf(mesh.leaving[near]), x, y, false), x, y))
      throw invalidInput(`the outline has two points at ${describePoint(x, y)}`);
    mesh.fillCavity(vertex);
  };
  insert(FRAME, 0);
  for (let stride = 1 << (31 - Math.clz32(count)); stride >= 1; stride >>= 1)
    for (let i = stride; i < count; i += 2 * stride) insert(FRAME + i, FRAME + i - stride);
}

/** The half-edge from a to b, or `NONE`. */
function findEdge({ origins, twins, leaving }: Triangulation, a: number, b: number): number {
  let edge = leaving[a];
  // The frame's fans are open: begin at their clockwise end.
  if (a < FRAME) while (twins[edge] >= 0) edge = next(twins[edge]);
  const first = edge;
  do {
    if (origins[next(edge)] === b) return edge;
    edge = twins[previous(edge)];
  } while (edge !== first && edge >= 0);
  return NONE;
}

/** The edges that the segment from a to b crosses, by their vertices. */
function crossedEdges({ points, origins, twins, leaving }: Triangulation, a: number, b: number): [number, number][] {
  let edge = leaving[a];
  while (!(sideOf(points, a, b, origins[next(edge)]) < 0 && sideOf(points, a, b, origins[previous(edge)]) > 0))
    edge = twins[previous(edge)];
  const crossed: [number, number][] = [];
  for (edge = next(edge); ;) {
    crossed.push([origins[edge], origins[next(edge)]]);
    const twin = twins[edge];
    const apex = origins[previous(twin)];
    if (apex === b) return crossed;
    edge = sideOf(points, a, b, apex) > 0 ? next(twin) : previous(twin);
  }
}

/** Sloan's method: flip the crossed edges whose two triangles are convex together, until none is left. */
function recoverEdge(mesh: Triangulation, a: number, b: number): number {
  const { points, origins, twins } = mesh;
  const crossed = crossedEdges(mesh, a, b);
  for (const [u, v] of crossed) {
    const edge = findEdge(mesh, u, v);
    const [c, d] = [origins[previous(edge)], origins[previous(twins[edge])]];
    if (!segmentsCross(points, u, v, c, d)) crossed.push([u, v]);
    else {
      mesh.flip(edge);
      if (segmentsCross(points, a, b, c, d)) crossed.push([c, d]);
    }
  }
  return findEdge(mesh, a, b);
}

/** The constrained Delaunay triangulation of points and of edges between them, which meet only at their ends. */
export function triangulate(coordinates: Reals, edges: ArrayLike<number>): Triangulation {
  const mesh = new Triangulation(coordinates);
  insertPoints(mesh);
  for (let wall = 0; 2 * wall < edges.length; wall++) {
    const [a, b] = [FRAME + edges[2 * wall], FRAME + edges[2 * wall + 1]];
    const found = findEdge(mesh, a, b);
    const edge = found >= 0 ? found : recoverEdge(mesh, a, b);
    mesh.walls[edge] = mesh.walls[mesh.twins[edge]] = wall;
  }
  mesh.restoreDelaunay(Array.from({ length: 3 * mesh.triangleCount }, (_, edge) => edge));
  return mesh;
}
