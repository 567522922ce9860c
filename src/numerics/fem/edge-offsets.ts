import type { Indices } from '../arrays.js';
import { evaluatorOf, type CurveEvaluator } from '../geometry/curve.js';
import { STRAIGHT, type PlaneGeometry } from '../geometry/geometry.js';
import { FLAT, type SurfaceGeometry } from '../geometry/surface/geometry.js';
import { Projector } from '../geometry/surface/projector.js';
import { linesOf, trianglesOf } from '../geometry/surface/skin.js';
import { chord, cross } from '../geometry/surface/vector.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf, rowsByValue } from '../mesh/topology.js';

/** Gives the index in `edgesOf` of the edge between two vertices. */
export function edgeFinder(mesh: Mesh): (a: number, b: number) => number {
  const { vertices } = edgesOf(mesh);
  const { starts, items } = rowsByValue(vertices, 2, mesh.vertexCount);
  return (a, b) => {
    let at = starts[a];
    while (at < starts[a + 1] - 1 && vertices[2 * items[at]] + vertices[2 * items[at] + 1] !== a + b) at++;
    return items[at];
  };
}

/** Moves `point` to where a curve, between two parameters, crosses the perpendicular bisector of their chord. */
function bisect(curve: CurveEvaluator, from: number, to: number, ends: readonly number[], point: Float64Array): void {
  const [ax, ay, bx, by] = ends;
  let t = (from + to) / 2;
  curve(t, point);
  for (let step = 0; step < 3; step++) {
    const aside = (point[0] - (ax + bx) / 2) * (bx - ax) + (point[1] - (ay + by) / 2) * (by - ay);
    const next = t - aside / (point[2] * (bx - ax) + point[3] * (by - ay));
    if (!((next - from) * (to - next) > 0)) return;
    curve((t = next), point);
  }
}

function toCurves(mesh: Mesh, geometry: PlaneGeometry, offsets: Float64Array): void {
  const { facets, coordinates } = mesh;
  const edgeBetween = edgeFinder(mesh);
  const curves = geometry.curves.map(evaluatorOf);
  const point = new Float64Array(4);
  geometry.facetCurves.forEach((curve, facet) => {
    if (curve === STRAIGHT) return;
    const [a, b] = facets.subarray(2 * facet);
    const ends = [a, b].flatMap((vertex) => [coordinates[2 * vertex], coordinates[2 * vertex + 1]]);
    const [from, to] = geometry.facetParameters.subarray(2 * facet);
    bisect(curves[curve], from, to, ends, point);
    for (const axis of [0, 1]) offsets[2 * edgeBetween(a, b) + axis] = point[axis] - (ends[axis] + ends[2 + axis]) / 2;
  });
}

function toSurfaces(mesh: Mesh, geometry: SurfaceGeometry, offsets: Float64Array): void {
  const { coordinates } = mesh;
  const edgeBetween = edgeFinder(mesh);
  const done = new Uint8Array(offsets.length / 3);
  const middle = new Float64Array(3);
  const place = (a: number, b: number, projector?: Projector, owner = 0, facing?: Float64Array): void => {
    const edge = edgeBetween(a, b);
    if (done[edge]) return;
    done[edge] = 1;
    if (!projector) return;
    for (let axis = 0; axis < 3; axis++) middle[axis] = (coordinates[3 * a + axis] + coordinates[3 * b + axis]) / 2;
    projector.project(middle, owner, 1e-6 * Math.hypot(...chord(coordinates, a, b)), facing);
    for (let axis = 0; axis < 3; axis++) offsets[3 * edge + axis] = projector.foot[axis] - middle[axis];
  };
  const [curves, patches] = [new Projector(geometry.curves, 2), new Projector(geometry.patches, 3)];
  const [lines, triangles]: Indices[] = [linesOf(mesh), trianglesOf(mesh)];
  geometry.lineCurves.forEach((curve, i) =>
    place(lines[2 * i], lines[2 * i + 1], curve === STRAIGHT ? undefined : curves, curve),
  );
  geometry.trianglePatches.forEach((patch, i) => {
    if (patch === FLAT) return;
    const corners = triangles.subarray(3 * i, 3 * i + 3);
    const facing = Float64Array.from(
      cross(chord(coordinates, corners[0], corners[1]), chord(coordinates, corners[0], corners[2])),
    );
    corners.forEach((vertex, k) => place(vertex, corners[(k + 1) % 3], patches, patch, facing));
  });
}

/** From the middle of each edge of `edgesOf` to the curve or surface that the edge follows. Absent if none is curved. */
export function edgeOffsets(mesh: Mesh): Float64Array | undefined {
  const { geometry, spaceDimension } = mesh;
  if (!geometry) return undefined;
  const owners = geometry.kind === 'curves' ? [geometry.facetCurves] : [geometry.lineCurves, geometry.trianglePatches];
  if (owners.every((list) => list.every((owner) => owner < 0))) return undefined;
  const offsets = new Float64Array(spaceDimension * edgesOf(mesh).count);
  if (geometry.kind === 'curves') toCurves(mesh, geometry, offsets);
  else toSurfaces(mesh, geometry, offsets);
  return offsets;
}
