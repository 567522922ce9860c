import fc from 'fast-check';
import { unwrap } from '../src/numerics/failure.js';
import { polygon } from '../src/numerics/generate/polygon.js';
import type { Point } from '../src/numerics/geometry/point.js';
import type { Mesh } from '../src/numerics/mesh/mesh.js';
import { joinSubdomains } from '../src/numerics/mortar/join.js';
import { listOf, uniform } from './arbitraries.js';

/** The unit square's corners a to d, points on its bottom, top and right side, and four points inside. */
type Landmarks = Readonly<Record<string, Point>>;

/** Each subdomain as the letters of its corners: a straight cut, a kinked one, a T, a Y, and an island. */
const LAYOUTS = [
  ['astd', 'sbct'],
  ['aspqtd', 'sbctqp'],
  ['astd', 'sbrm', 'mrct'],
  ['asptd', 'sbrp', 'prct'],
  ['aspwqtd', 'sbctqvp', 'pvqw'],
];

function landmarksOf([s, t, r, m, p, q]: readonly number[]): Landmarks {
  const corners = { a: [0, 0], b: [1, 0], c: [1, 1], d: [0, 1] };
  const inside = { m: [s + m * (t - s), m], p: [p, 0.3], q: [q, 0.7], v: [0.8, 0.5], w: [0.2, 0.5] };
  return { ...corners, ...inside, s: [s, 0], t: [t, 1], r: [1, r] };
}

/**
 * Turned and shifted unit squares in two or three subdomains, each meshed at a size of its own. Their interfaces are
 * straight or kinked, meet at junctions, or enclose a subdomain that touches no wall.
 */
export function subdomainMeshes(): fc.Arbitrary<Mesh> {
  const shares = listOf(uniform(0.35, 0.65), 6);
  const sizes = listOf(uniform(0.1, 0.45), 3);
  return fc
    .tuple(fc.noBias(fc.constantFrom(...LAYOUTS)), shares, sizes, uniform(0, 2 * Math.PI), uniform(-2, 2))
    .map(([layout, given, size, angle, shift]) => {
      const [landmarks, cos, sin] = [landmarksOf(given), Math.cos(angle), Math.sin(angle)];
      const placed = ([x, y]: Point): Point => [shift + cos * x - sin * y, sin * x + cos * y];
      const outlines = layout.map((letters) => [...letters].map((letter) => placed(landmarks[letter])));
      return unwrap(joinSubdomains(outlines.map((points, i) => unwrap(polygon(points, { size: size[i] })))));
    });
}
