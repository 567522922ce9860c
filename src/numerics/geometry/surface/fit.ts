import type { Indices, Reals } from '../../arrays.js';
import { next, previous, triangleOf } from '../../mesh/half-edges.js';
import { meshOf, type Mesh } from '../../mesh/mesh.js';
import type { Chain } from '../chains.js';
import { checkCornerAngle, DEFAULT_CORNER_ANGLE } from '../corners.js';
import type { FitOptions } from '../fit.js';
import { STRAIGHT } from '../geometry.js';
import { findFeatures, listsAllBorders, type Features } from './features.js';
import { FLAT, type Cubics, type SurfaceGeometry } from './geometry.js';
import { fitLines, type LineNetwork } from './lines.js';
import { fanNormals } from './normals.js';
import { componentsOf, edgesAlong, fansOf, linesOf, sidesAcross, trianglesOf, type Fans } from './skin.js';
import { chord, cross, inner, magnitude, minus, plus, unit, vectorAt, type Vector } from './vector.js';

export type ShapedSpaceMesh = Mesh & { readonly geometry: SurfaceGeometry };

/** The mesh's lines, each once. */
interface Lines extends LineNetwork {
  /** The segment that each of `linesOf` is. */
  readonly ofListed: Indices;
  /** The segment that each edge of the skin is, or -1. */
  readonly ofEdges: Indices;
}

/** Lines get one label for each combination of their own labels and the patches that meet at them. */
function linesBetween({ mesh, skin }: Features, patches: Indices, corners: Indices): Lines {
  const listed = linesOf(mesh);
  const labels = mesh.dimension === 3 ? mesh.ridgeLabels : [...mesh.labels, ...mesh.ridgeLabels];
  const { starts, items } = skin.sidesAtEdges;
  const ofEdges = new Int32Array(skin.edges.count).fill(-1);
  const facets: number[] = [];
  const keys: string[] = [];
  const ofListed = edgesAlong(skin, listed).map((edge, line) => {
    let segment = edge < 0 ? -1 : ofEdges[edge];
    if (segment < 0) {
      const sides = edge < 0 ? new Int32Array(0) : items.subarray(starts[edge], starts[edge + 1]);
      segment = keys.push(String(sides.map((side) => patches[triangleOf(side)]).sort())) - 1;
      facets.push(listed[2 * line], listed[2 * line + 1]);
      if (edge >= 0) ofEdges[edge] = segment;
    }
    keys[segment] += ` ${labels[line]}`;
    return segment;
  });
  const numbers = new Map(keys.map((key, segment) => [key, segment]));
  const { coordinates, vertexCount } = mesh;
  const combined = Int32Array.from(keys, (key) => numbers.get(key) ?? 0);
  return { coordinates, vertexCount, corners, facets: Int32Array.from(facets), labels: combined, ofListed, ofEdges };
}

/** The declared corners, the tips of cones, and the vertices where sheets of the surface only touch. */
function isolatedCorners({ mesh, skin, faces, withinPatches }: Features, fans: Fans, normals: Reals): Indices {
  const corners = new Set(mesh.corners);
  const patchFans = fansOf(withinPatches);
  const meetings = new Int32Array(mesh.vertexCount);
  const firstCorner = (fan: number): number => patchFans.corners.items[patchFans.corners.starts[fan]];
  for (const vertex of linesOf(mesh)) meetings[vertex]++;
  for (let fan = 0; fan < patchFans.count; fan++) meetings[skin.triangles[firstCorner(fan)]]++;
  for (let fan = 0; fan < patchFans.count; fan++) {
    const corner = firstCorner(fan);
    const isTip = faces[triangleOf(corner)] < 0 && magnitude(vectorAt(normals, fans.ofCorners[corner])) === 0;
    if (isTip || (patchFans.closed[fan] && meetings[skin.triangles[corner]] > 1)) corners.add(skin.triangles[corner]);
  }
  return Int32Array.from(corners);
}

/** The control point next to a, for a cubic to b that leaves along `direction` and follows a circle if it can. */
function controlPoint(coordinates: Reals, a: number, b: number, direction: Vector): Vector {
  const [edge, tangent] = [chord(coordinates, a, b), unit(direction)];
  return plus(vectorAt(coordinates, a), tangent, (2 * magnitude(edge)) / (3 * (1 + inner(tangent, unit(edge)))));
}

const across = (direction: Vector, normal: Vector): Vector => plus(direction, normal, -inner(direction, normal));

/** Whether all control points of a chain are on the line between its ends, up to the rounding of a file. */
function isStraightChain({ coordinates }: Lines, { vertices, facets }: Chain, controls: readonly Vector[]): boolean {
  const span = chord(coordinates, vertices[0], vertices[facets.length]);
  const isOnLine = (end: number): boolean =>
    magnitude(cross(minus(controls[end], vectorAt(coordinates, vertices[0])), span)) < 1e-6 * inner(span, span);
  return facets.every((segment) => isOnLine(2 * segment) && isOnLine(2 * segment + 1));
}

function fitCurves(lines: Lines, chains: readonly Chain[], inner: readonly Vector[]): Cubics & { ofSegments: Indices } {
  const ofSegments = new Int32Array(lines.labels.length).fill(STRAIGHT);
  const curved = chains.filter((chain) => !isStraightChain(lines, chain, inner));
  curved.forEach((chain, curve) => chain.facets.forEach((segment) => (ofSegments[segment] = curve)));
  const segments = curved.flatMap((chain) => chain.facets);
  const controls = new Float64Array(12 * segments.length);
  segments.forEach((segment, i) => {
    for (const k of [0, 1]) {
      controls.set(vectorAt(lines.coordinates, lines.facets[2 * segment + k]), 12 * i + 3 * k);
      controls.set(inner[2 * segment + k], 12 * i + 6 + 3 * k);
    }
  });
  return { controls, owners: Int32Array.from(segments, (segment) => ofSegments[segment]), ofSegments };
}

/** A triangle is a needle where one side is this many times shorter than its longest. */
const NEEDLE = 3;

/**
 * The middle control point. Each side gives one that is exact for quadratics, from the row of controls beside it, and
 * their mean is the usual choice. In a needle the short side decides, or the patch would have a wrinkle along it.
 */
function centreOf(corners: readonly Vector[], rim: readonly Vector[]): Vector {
  const lengths = corners.map((_, k) => magnitude(minus(corners[next(k)], corners[previous(k)])));
  const weights = lengths.map((length) => Math.max(1, Math.max(...lengths) / (NEEDLE * length)) ** 2);
  const total = weights[0] + weights[1] + weights[2];
  return weights.reduce((centre, weight, k) => {
    const beside = plus(minus(rim[2 * next(k)], corners[0]), minus(rim[2 * previous(k) + 1], corners[0]));
    const bulge = plus(minus(rim[2 * k], corners[next(k)]), minus(rim[2 * k + 1], corners[previous(k)]));
    return plus(centre, plus(beside, bulge, 1 / 2), weight / (2 * total));
  }, corners[0]);
}

/** Point-normal triangles. */
function fitPatches({ skin }: Features, patches: Indices, control: (side: number, from: number) => Vector): Cubics {
  const owners = patches.filter((patch) => patch !== FLAT);
  const controls = new Float64Array(30 * owners.length);
  for (let triangle = 0, at = 0; triangle < patches.length; triangle++) {
    if (patches[triangle] === FLAT) continue;
    const sides = [0, 1, 2].map((k) => 3 * triangle + k);
    const corners = sides.map((corner) => vectorAt(skin.coordinates, skin.triangles[corner]));
    const rim = sides.flatMap((side) => [control(side, next(side)), control(side, previous(side))]);
    for (const point of [...corners, ...rim, centreOf(corners, rim)]) controls.set(point, 3 * at++);
  }
  return { controls, owners };
}

function fit(bare: Mesh, cornerAngle: number): ShapedSpaceMesh {
  const radians = (cornerAngle * Math.PI) / 180;
  const features = findFeatures(bare, radians);
  const { mesh, skin, faces, smooth } = features;
  const { coordinates, triangles } = skin;
  const fans = fansOf(smooth);
  const normals = fanNormals(skin, fans, features.normals, faces, radians);
  const normalAt = (corner: number): Vector => vectorAt(normals, fans.ofCorners[corner]);
  const patches = componentsOf(features.withinPatches).ofTriangles;
  const lines = linesBetween(features, patches, isolatedCorners(features, fans, normals));
  const { isCorner, chains, tangents } = fitLines(lines, cornerAngle);

  const segmentOf = (side: number): number => lines.ofEdges[skin.edges.ofCells[side]];
  const endAt = (side: number, corner: number): number =>
    2 * segmentOf(side) + (lines.facets[2 * segmentOf(side)] === triangles[corner] ? 0 : 1);
  const directions = Array.from(lines.facets, (_, end) => vectorAt(tangents, end));
  // A line lies in the surface wherever that is smooth across it: between two tags, and where a ridge fades out.
  sidesAcross(skin, new Int32Array(0)).forEach((other, side) => {
    if (other < side || segmentOf(side) < 0) return;
    for (const corner of [next(side), previous(side)]) {
      if (![next(other), previous(other)].some((k) => fans.ofCorners[k] === fans.ofCorners[corner])) continue;
      directions[endAt(side, corner)] = across(directions[endAt(side, corner)], normalAt(corner));
    }
  });
  const lineControls = directions.map((d, end) =>
    controlPoint(coordinates, lines.facets[end], lines.facets[end ^ 1], d),
  );
  const control = (side: number, from: number): Vector => {
    if (segmentOf(side) >= 0) return lineControls[endAt(side, from)];
    const [a, b] = [triangles[from], triangles[next(side) + previous(side) - from]];
    return controlPoint(coordinates, a, b, across(chord(coordinates, a, b), normalAt(from)));
  };

  const trianglePatches = patches.map((patch, triangle) => (faces[triangle] < 0 ? patch : FLAT));
  const { ofSegments, ...curves } = fitCurves(lines, chains, lineControls);
  const geometry: SurfaceGeometry = {
    kind: 'surface',
    patches: fitPatches(features, trianglePatches, control),
    curves,
    trianglePatches,
    lineCurves: lines.ofListed.map((segment) => ofSegments[segment]),
  };
  const corners = Int32Array.from(isCorner.keys()).filter((vertex) => isCorner[vertex]);
  return { ...meshOf({ ...mesh, corners }), geometry };
}

const isShaped = (mesh: Mesh): mesh is ShapedSpaceMesh =>
  mesh.geometry?.kind === 'surface' &&
  3 * mesh.geometry.trianglePatches.length === trianglesOf(mesh).length &&
  2 * mesh.geometry.lineCurves.length === linesOf(mesh).length &&
  listsAllBorders(mesh, mesh.geometry.trianglePatches);

/**
 * Adds to a bare mesh in space its ridges, its corners, and smooth surfaces and curves through its vertices.
 * A mesh that has its geometry is returned unchanged.
 */
export function withSurfaceGeometry(
  mesh: Mesh,
  { cornerAngle = DEFAULT_CORNER_ANGLE }: FitOptions = {},
): ShapedSpaceMesh {
  checkCornerAngle(cornerAngle);
  return isShaped(mesh) ? mesh : fit(mesh, cornerAngle);
}
