// An edge cuts across the hollow of its curve, and so adds a sliver to the domain. Where the gap beyond the curve is
// narrower than that sliver, the mesh overlaps itself. The sliver then holds a vertex of the boundary on the far side.
import Flatbush from 'flatbush';
import type { ShapedMesh } from '../../geometry/fit.js';
import { STRAIGHT } from '../../geometry/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
import { findOverlap } from '../../mesh/overlap.js';
import { cellNeighbors } from '../../mesh/topology.js';
import { heightOfCurve, verticesAlong } from './lines.js';
import { splitLine } from './split-line.js';
import { NONE, STRIDE } from './layout.js';
import type { Line, Work } from './work.js';

export interface Intrusion {
  readonly line: Line;
  readonly a: number;
  readonly b: number;
}

/** Each round makes the slivers four times thinner. */
const ROUNDS = 8;
/** Curves that need more new vertices than this touch along their length. */
const MOST_VERTICES = 20_000;

export function overlapsItself(mesh: Mesh): boolean {
  const boundary: number[] = [];
  const neighbors = cellNeighbors(mesh);
  for (let side = 0; side < neighbors.length; side++) if (neighbors[side] < 0) boundary.push(side);
  return findOverlap(mesh, Int32Array.from(boundary)) !== undefined;
}

/** The curved edges of the boundary that have a vertex of the boundary between them and their curve. */
function findIntrusions(work: Work): Intrusion[] {
  const { mesh, lines } = work;
  const boundary = lines
    .map((line) => ({ line, vertices: verticesAlong(work, line) }))
    .filter(({ vertices: [a, b] }) => b !== undefined && mesh.twins[mesh.edgeBetween(a, b)] === NONE);
  const all = boundary.flatMap(({ vertices }) => vertices);
  const at = (vertex: number): [number, number] => [mesh.points[STRIDE * vertex], mesh.points[STRIDE * vertex + 1]];
  const index = new Flatbush(all.length);
  for (const vertex of all) index.add(...at(vertex));
  index.finish();

  const isIntruded = ({ line, a, b }: Intrusion): boolean => {
    const [[ax, ay], [bx, by]] = [at(a), at(b)];
    const [length, depth] = [work.mesh.distance(a, b), work.mesh.deviation(line.index, a, b)];
    const [left, right, low, high] = [Math.min(ax, bx), Math.max(ax, bx), Math.min(ay, by), Math.max(ay, by)];
    return index.search(left - depth, low - depth, right + depth, high + depth).some((found) => {
      const [x, y] = at(all[found]);
      const along = ((bx - ax) * (x - ax) + (by - ay) * (y - ay)) / length;
      const height = ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / length;
      if (!(along > 0 && along < length && height > 1e-9 * length)) return false;
      return height <= 1.001 * heightOfCurve(work, line, a, b, along / length);
    });
  };
  return boundary
    .filter(({ line }) => line.evaluate && line.status === 'loose')
    .flatMap(({ line, vertices }) => vertices.slice(1).map((b, i) => ({ line, a: vertices[i], b })))
    .filter(isIntruded);
}

/** Halves the edges that reach across a gap, and holds the curves' vertices. Returns the edges that still do. */
export function openGaps(work: Work): Intrusion[] {
  const limit = work.mesh.vertexEnd + MOST_VERTICES;
  let intrusions = findIntrusions(work);
  for (let round = 0; round < ROUNDS && intrusions.length > 0 && work.mesh.vertexEnd < limit; round++) {
    for (const { line, a, b } of intrusions) splitLine(work, line, a, b, 0.5);
    intrusions = findIntrusions(work);
  }
  for (const line of work.lines) if (line.evaluate) work.mesh.holdLine(line.index);
  return intrusions;
}

/** The mesh with some of its curves replaced by the facets that it has on them. */
export function withoutCurves(mesh: ShapedMesh, isDropped: (curve: number) => boolean): ShapedMesh {
  const corners = new Set(mesh.corners);
  const facetCurves = mesh.geometry.facetCurves.map((curve, facet) => {
    if (curve === STRAIGHT || !isDropped(curve)) return curve;
    corners.add(mesh.facets[2 * facet]).add(mesh.facets[2 * facet + 1]);
    return STRAIGHT;
  });
  return { ...mesh, corners: Int32Array.from(corners).sort(), geometry: { ...mesh.geometry, facetCurves } };
}
