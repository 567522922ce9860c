import type { Indices, Reals } from '../../arrays.js';
import { triangleOf } from '../../mesh/half-edges.js';
import { componentsOf, cutWhere, fansOf, type Skin } from './skin.js';
import { angleBetween, chord, cross, magnitude, vectorAt } from './vector.js';

/** Triangles within this angle may be one plane, rounded to the single precision of an STL file. */
const COPLANAR = 1e-4;
/** A flat face ends with a fold this many times its own unevenness; the outskirts of a bump fade away instead. */
const CRISP = 30;
/** A plane this many times larger than each piece next to it is a face between fillets, not one more piece. */
const STANDS_OUT = 6;

/** Each triangle's normal, twice its area long. */
export function triangleNormals({ coordinates, triangles: t }: Skin): Reals {
  const normals = new Float64Array(t.length);
  for (let at = 0; at < t.length; at += 3)
    normals.set(cross(chord(coordinates, t[at], t[at + 1]), chord(coordinates, t[at], t[at + 2])), at);
  return normals;
}

/** For each triangle, the flat face that it lies in, or -1 where the surface is curved. */
export function flatFaces(normals: Reals, across: Indices): Indices {
  const angle = (s: number, t: number): number => angleBetween(vectorAt(normals, s), vectorAt(normals, t));
  const unevenness = new Float64Array(across.length / 3);
  const { count, ofTriangles: planeOf } = componentsOf(
    across,
    (_, other, seed) => (unevenness[triangleOf(other)] = angle(seed, triangleOf(other))) <= COPLANAR,
  );
  const planeAt = (side: number): number => planeOf[triangleOf(side)];

  const areas = new Float64Array(count);
  const sizes = new Int32Array(count);
  const spreads = new Float64Array(count);
  planeOf.forEach((plane, triangle) => {
    areas[plane] += magnitude(vectorAt(normals, triangle));
    if (sizes[plane]++ > 0) spreads[plane] = Math.max(spreads[plane], unevenness[triangle]);
  });

  const [NONE, SEVERAL] = [-1, -2];
  const neighbors = new Int32Array(count).fill(NONE);
  const largestNeighbors = new Float64Array(count);
  const smallestFolds = new Float64Array(count).fill(Infinity);
  across.forEach((other, side) => {
    if (other < 0 || planeAt(other) === planeAt(side)) return;
    const [plane, beyond] = [planeAt(side), planeAt(other)];
    neighbors[plane] = neighbors[plane] === NONE || neighbors[plane] === beyond ? beyond : SEVERAL;
    largestNeighbors[plane] = Math.max(largestNeighbors[plane], areas[beyond]);
    smallestFolds[plane] = Math.min(smallestFolds[plane], angle(triangleOf(side), triangleOf(other)));
  });

  const hasInnerVertex = new Uint8Array(count);
  const fans = fansOf(cutWhere(across, (side, other) => planeAt(side) !== planeAt(other)));
  fans.ofCorners.forEach((fan, corner) => (hasInnerVertex[planeAt(corner)] |= fans.closed[fan]));

  const isFace = (plane: number): boolean => {
    const isLoneKink = neighbors[plane] >= 0 && neighbors[neighbors[plane]] === plane;
    const standsOut = sizes[plane] > 1 && areas[plane] > STANDS_OUT * largestNeighbors[plane];
    return smallestFolds[plane] > CRISP * spreads[plane] && (hasInnerVertex[plane] === 1 || isLoneKink || standsOut);
  };
  // What is left between faces and ridges is flat too if it is one plane, as a chamfer is.
  const bent = new Uint8Array(count);
  across.forEach((other, side) => {
    if (other >= 0 && planeAt(other) !== planeAt(side) && !isFace(planeAt(other))) bent[planeAt(side)] = 1;
  });
  return planeOf.map((plane) => (isFace(plane) || !bent[plane] ? plane : -1));
}
