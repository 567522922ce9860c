import type { Indices, Reals } from '../../arrays.js';
import { solveDense } from '../../linalg/dense.js';
import { next, previous, triangleOf } from '../../mesh/half-edges.js';
import type { Fans, Skin } from './skin.js';
import { angleBetween, chord, cross, inner, magnitude, plus, unit, vectorAt, type Vector } from './vector.js';

const TERMS = 5;
const matrix = new Float64Array(TERMS * TERMS);
const sides = new Float64Array(TERMS);

/**
 * Corrects a normal by fitting the height z = ax + by + cρ² + dxy + e(x² − y²) to points around the origin.
 * With ρ² = x² + y² + z² that is exact on spheres. Points on one side alone take ρ² = x² + y², since a sphere would
 * also pass through both rims of a cylinder.
 */
function fittedNormal(normal: Vector, points: readonly Vector[], surrounded: boolean): Vector {
  const u = unit(plus(points[0], normal, -inner(points[0], normal)));
  const v = cross(normal, u);
  const scale = Math.sqrt(inner(points[0], points[0]));
  matrix.fill(0);
  sides.fill(0);
  for (const point of points) {
    const [x, y, z] = [inner(point, u) / scale, inner(point, v) / scale, inner(point, normal) / scale];
    const square = x * x + y * y + z * z;
    const row = [x, y, surrounded ? square : x * x + y * y, x * y, x * x - y * y];
    for (let i = 0; i < TERMS; i++) {
      sides[i] += (row[i] * z) / (square * square);
      for (let j = 0; j < TERMS; j++) matrix[TERMS * i + j] += (row[i] * row[j]) / (square * square);
    }
  }
  // Where too few points leave the fit open, the slope stays as it was.
  for (let i = 0; i < TERMS; i++) matrix[(TERMS + 1) * i] += i < 2 ? 1e-4 * matrix[(TERMS + 1) * i] : 1e-10;
  if (!solveDense(matrix, sides, TERMS)) return normal;
  return unit(plus(plus(normal, u, -sides[0]), v, -sides[1]));
}

/** An edge is straight if it is this many times longer than what lies behind it, and this many times less curved. */
const STANDS_OUT = 3;
const STRAIGHT_WEIGHT = 100;

/**
 * CAD programs span a cylinder by long edges, and divide the round parts at its ends finely. Their curvature must not
 * tilt the normal along the long edges, or those would bulge; so it is turned square to them.
 */
function squareToStraightEdges(normal: Vector, edges: readonly Vector[], normalsBeyond: readonly Vector[]): Vector {
  const directions = edges.map(unit);
  const curvature = (i: number, at: Vector): number => Math.abs(inner(edges[i], at)) / inner(edges[i], edges[i]);
  const straight = directions.filter((direction, i) =>
    edges.some(
      (behind, j) =>
        inner(directions[j], direction) < -0.1 &&
        STANDS_OUT * magnitude(behind) < magnitude(edges[i]) &&
        Math.max(curvature(j, normal), curvature(j, normalsBeyond[j])) > STANDS_OUT * curvature(i, normal),
    ),
  );
  if (straight.length === 0) return normal;
  // The n that makes |n − normal|² + weight·Σ(n·ê)² least.
  const system = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  for (const e of straight) for (let i = 0; i < 9; i++) system[i] += STRAIGHT_WEIGHT * e[Math.floor(i / 3)] * e[i % 3];
  const turned = Float64Array.from(normal);
  return solveDense(system, turned, 3) ? unit(vectorAt(turned, 0)) : normal;
}

/** A vertex with more triangles does not lend its neighbors to each of them, which would take their square. */
const HUB = 100;

/**
 * The unit normal of the smooth surface at each fan outside the flat `faces`. It is zero at a tip, such as a
 * cone's, where a triangle leans away from it by more than `cornerAngle` (in radians).
 */
export function fanNormals(skin: Skin, fans: Fans, normals: Reals, faces: Indices, cornerAngle: number): Reals {
  const { coordinates, triangles } = skin;
  const { starts, items } = fans.corners;
  const cornersOf = (fan: number): Indices => items.subarray(starts[fan], starts[fan + 1]);
  const ringOf = (fan: number): number[] =>
    [...cornersOf(fan)].flatMap((corner) => [fans.ofCorners[next(corner)], fans.ofCorners[previous(corner)]]);
  const vertexOf = (fan: number): number => triangles[items[starts[fan]]];
  const result = new Float64Array(3 * fans.count);
  for (let fan = 0; fan < fans.count; fan++) {
    if (faces[triangleOf(items[starts[fan]])] >= 0) continue;
    const vertex = vertexOf(fan);
    const around = Array.from(cornersOf(fan), (corner) => {
      const [u, v] = [next, previous].map((step) => chord(coordinates, vertex, triangles[step(corner)]));
      return { normal: unit(vectorAt(normals, triangleOf(corner))), angle: angleBetween(u, v) };
    });
    const mean = unit(around.reduce<Vector>((sum, { normal, angle }) => plus(sum, normal, angle), [0, 0, 0]));
    const lean = around.reduce((most, { normal }) => Math.max(most, angleBetween(normal, mean)), 0);
    if (lean > cornerAngle) continue;
    const ring = new Set(ringOf(fan));
    if (!fans.closed[fan] || ring.size < 6)
      for (const near of [...ring]) if (cornersOf(near).length <= HUB) for (const far of ringOf(near)) ring.add(far);
    const points = [...ring]
      .filter((near) => vertexOf(near) !== vertex)
      .map((near) => chord(coordinates, vertex, vertexOf(near)));
    const fitted = fittedNormal(mean, points, fans.closed[fan] === 1);
    const trusted = angleBetween(fitted, mean) <= (fans.closed[fan] ? lean : cornerAngle / 2);
    result.set(trusted ? fitted : mean, 3 * fan);
  }
  const squared = result.slice();
  for (let fan = 0; fan < fans.count; fan++) {
    const normal = vectorAt(result, fan);
    if (magnitude(normal) === 0) continue;
    const ring = [...new Set(ringOf(fan))];
    const edges = ring.map((near) => chord(coordinates, vertexOf(fan), vertexOf(near)));
    const lengths = edges.map(magnitude);
    if (Math.max(...lengths) <= STANDS_OUT * Math.min(...lengths)) continue;
    const beyond = ring.map((near) => vectorAt(result, near));
    squared.set(squareToStraightEdges(normal, edges, beyond), 3 * fan);
  }
  return squared;
}
