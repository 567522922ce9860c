import type { ShapedMesh } from '../geometry/fit.js';
import { STRAIGHT } from '../geometry/geometry.js';
import { distance, pointAt, type Point } from '../geometry/point.js';
import { leftOf } from '../geometry/segments.js';
import { meshOf } from '../mesh/mesh.js';
import { cellsAtVertices, rowsByValue, facetSides } from '../mesh/topology.js';
import { endsOf, inFrameOf, lengthOf } from './subdomains.js';

/** A point on a facet, where a corner is needed. */
export interface Cut {
  readonly facet: number;
  readonly point: Point;
}

/** A vertex within this share of an edge is moved: a cut so near it would leave a sliver. */
const NEAR = 0.3;

/** Whether a vertex can go to a point on its straight side, with each of its cells keeping half of its area. */
function canSlide(mesh: ShapedMesh, vertex: number, facets: readonly number[], point: Point): boolean {
  const { cells, coordinates } = mesh;
  const line = endsOf(mesh, facets[0]);
  const isInLine = (end: Point): boolean => Math.abs(inFrameOf(line, end).out) < 1e-4 * distance(...line);
  if (facets.length !== 2 || !endsOf(mesh, facets[1]).every(isInLine)) return false;
  const { starts, items } = cellsAtVertices(mesh);
  return items.subarray(starts[vertex], starts[vertex + 1]).every((cell) => {
    const corner = cells.indexOf(vertex, 3 * cell);
    const [a, b] = [1, 2].map((step) => cells[3 * cell + ((corner + step) % 3)]);
    const [now, then] = [pointAt(mesh, vertex), point].map(([x, y]) => leftOf(coordinates, a, b, x, y));
    return then / now > 0.5;
  });
}

/**
 * Gives facets a corner at each cut, by sliding a vertex there or by cutting the cell in two.
 * `held` vertices stay. A cut in a cell that another has changed is left for the next call.
 */
export function withCuts(mesh: ShapedMesh, cuts: readonly Cut[], held: readonly number[]): ShapedMesh {
  const { geometry, required } = mesh;
  const [coordinates, cells, regions, facets, labels, curves, parameters] = [
    ...[mesh.coordinates, mesh.cells, mesh.regions, mesh.facets, mesh.labels],
    ...[geometry.facetCurves, geometry.facetParameters],
  ].map((array) => [...array]);
  const corners = new Set(mesh.corners);
  const pinned = new Set([...corners, ...held, ...required.vertices, ...required.edges, ...required.triangles]);
  const { starts, items } = rowsByValue(mesh.facets, 2, mesh.vertexCount);
  const changed = new Set<number>();
  const straighten = (facet: number): void => {
    if (curves[facet] !== STRAIGHT) corners.add(facets[2 * facet]).add(facets[2 * facet + 1]);
    curves[facet] = STRAIGHT;
  };
  for (const { facet, point } of cuts) {
    const side = facetSides(mesh)[facet];
    const cell = Math.floor(side / 3);
    const [apex, a, b] = [mesh.cells[side], mesh.facets[2 * facet], mesh.facets[2 * facet + 1]];
    if ([apex, a, b].some((corner) => changed.has(corner))) continue;
    changed.add(apex).add(a).add(b);
    const near = [a, b].find((end) => distance(pointAt(mesh, end), point) < NEAR * lengthOf(mesh, facet));
    const around = near === undefined ? [] : [...items.subarray(starts[near], starts[near + 1])];
    if (near !== undefined && !pinned.has(near) && canSlide(mesh, near, around, point)) {
      around.forEach(straighten);
      [coordinates[2 * near], coordinates[2 * near + 1]] = point;
      corners.add(near);
      continue;
    }
    straighten(facet);
    const added = coordinates.push(...point) / 2 - 1;
    corners.add(added);
    cells[cells.indexOf(b, 3 * cell)] = facets[2 * facet + 1] = added;
    cells.push(added, b, apex);
    regions.push(regions[cell]);
    facets.push(added, b);
    labels.push(labels[facet]);
    curves.push(STRAIGHT);
    parameters.push(0, 0);
  }
  const next = meshOf({
    ...mesh,
    coordinates: Float64Array.from(coordinates),
    cells: Int32Array.from(cells),
    regions: Int32Array.from(regions),
    facets: Int32Array.from(facets),
    labels: Int32Array.from(labels),
    corners: Int32Array.from(corners).sort(),
  });
  const shape = { facetCurves: Int32Array.from(curves), facetParameters: Float64Array.from(parameters) };
  return { ...next, geometry: { ...geometry, ...shape } };
}
