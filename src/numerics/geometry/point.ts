import type { Mesh } from '../mesh/mesh.js';

/** x and y. */
export type Point = readonly number[];

/** The place of a vertex in a plane mesh. */
export const pointAt = ({ coordinates }: Pick<Mesh, 'coordinates'>, vertex: number): Point => [
  coordinates[2 * vertex],
  coordinates[2 * vertex + 1],
];

export const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

/** Such as `(0.25, 0.5)`. */
export const describePoint = (x: number, y: number): string =>
  `(${Number(x.toPrecision(8))}, ${Number(y.toPrecision(8))})`;

/** The signed angle from the vector u to the vector v. */
export const angleBetween = (ux: number, uy: number, vx: number, vy: number): number =>
  Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);

/** Where the point of the segment from a to b nearest to (x, y) is: 0 at a, 1 at b. */
export function nearestShare(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  const square = (bx - ax) * (bx - ax) + (by - ay) * (by - ay);
  return square > 0 ? Math.min(1, Math.max(0, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / square)) : 0;
}

export function distanceToSegment(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  const share = nearestShare(ax, ay, bx, by, x, y);
  return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
}
