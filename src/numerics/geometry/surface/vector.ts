// Vectors in space for the fit, which runs once; the remesher's loops use plain numbers.
import type { Reals } from '../../arrays.js';

export type Vector = readonly [number, number, number];

export const vectorAt = (array: Reals, i: number): Vector => [array[3 * i], array[3 * i + 1], array[3 * i + 2]];
export const minus = (u: Vector, v: Vector): Vector => [u[0] - v[0], u[1] - v[1], u[2] - v[2]];
export const times = (u: Vector, factor: number): Vector => [factor * u[0], factor * u[1], factor * u[2]];
export const inner = (u: Vector, v: Vector): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
export const magnitude = (u: Vector): number => Math.sqrt(inner(u, u));

/** u + factor·v */
export const plus = (u: Vector, v: Vector, factor = 1): Vector => [
  u[0] + factor * v[0],
  u[1] + factor * v[1],
  u[2] + factor * v[2],
];

export const cross = (u: Vector, v: Vector): Vector => [
  u[1] * v[2] - u[2] * v[1],
  u[2] * v[0] - u[0] * v[2],
  u[0] * v[1] - u[1] * v[0],
];

/** Zero stays zero. */
export function unit(u: Vector): Vector {
  const length = magnitude(u) || 1;
  return [u[0] / length, u[1] / length, u[2] / length];
}

export const angleBetween = (u: Vector, v: Vector): number => Math.atan2(magnitude(cross(u, v)), inner(u, v));

/** The vector from point a to point b. */
export const chord = (points: Reals, a: number, b: number): Vector => minus(vectorAt(points, b), vectorAt(points, a));
