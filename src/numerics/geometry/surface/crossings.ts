import type { Reals } from '../../arrays.js';
import { SimplexTree } from '../../mesh/simplex-tree.js';
import type { ShapedSpaceMesh } from './fit.js';
import { FLAT } from './geometry.js';
import { trianglesOf } from './skin.js';

/** Sheets that merely touch may cut into each other by this share of an edge, as rounded coordinates make them do. */
const TOUCHING = 1e-5;

/** Six times the signed volume between four points, given where their coordinates start. */
function volume(p: Reals, a: number, b: number, c: number, d: number): number {
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  return (
    (p[d] - p[a]) * (uy * vz - uz * vy) +
    (p[d + 1] - p[a + 1]) * (uz * vx - ux * vz) +
    (p[d + 2] - p[a + 2]) * (ux * vy - uy * vx)
  );
}

const distance = (p: Reals, a: number, b: number): number =>
  Math.sqrt((p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2);

/** Whether the segment de passes through the triangle abc. */
function pierces(p: Reals, d: number, e: number, a: number, b: number, c: number): boolean {
  const above = volume(p, a, b, c, d);
  const below = volume(p, a, b, c, e);
  if (above > 0 === below > 0) return false;
  const first = volume(p, d, e, a, b);
  const second = volume(p, d, e, b, c);
  const third = volume(p, d, e, c, a);
  if (Math.min(first, second, third) < 0 && Math.max(first, second, third) > 0) return false;
  const slack = TOUCHING * distance(p, a, b) * distance(p, a, c) * Math.min(distance(p, b, c), distance(p, d, e));
  return Math.min(Math.abs(above), Math.abs(below)) > slack;
}

/** The curved triangles of a surface, or facets of tetrahedra, that cut through one with which they share no vertex. */
export function crossingTriangles(mesh: ShapedSpaceMesh): number[] {
  const { coordinates: p, geometry } = mesh;
  if (geometry.trianglePatches.every((patch) => patch === FLAT)) return [];
  const t = trianglesOf(mesh);
  const tree = new SimplexTree({ coordinates: p, vertices: t, width: 3 });
  const sidesPierce = (from: number, at: number): boolean => {
    for (let k = 0; k < 3; k++)
      if (pierces(p, 3 * t[from + k], 3 * t[from + ((k + 1) % 3)], 3 * t[at], 3 * t[at + 1], 3 * t[at + 2]))
        return true;
    return false;
  };
  let at = 0;
  const crosses = (other: number): boolean => {
    for (let i = 3 * other; i < 3 * other + 3; i++)
      if (t[i] === t[at] || t[i] === t[at + 1] || t[i] === t[at + 2]) return false;
    return sidesPierce(at, 3 * other) || sidesPierce(3 * other, at);
  };
  const found: number[] = [];
  geometry.trianglePatches.forEach((patch, triangle) => {
    at = 3 * triangle;
    if (patch !== FLAT && tree.someNear(triangle, crosses)) found.push(triangle);
  });
  return found;
}
