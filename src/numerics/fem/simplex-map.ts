import type { Mesh } from '../mesh/mesh.js';

/**
 * From the images of a simplex's vertices (`spaceDimension` numbers each), writes the gradients of its barycentric
 * coordinates and returns its measure, which is signed where it fills its space.
 */
export function barycentricGradients(
  { dimension, spaceDimension }: Pick<Mesh, 'dimension' | 'spaceDimension'>,
  corners: Float64Array,
  out: Float64Array,
): number {
  if (spaceDimension === 3) return inSpace(corners, out, dimension === 2);
  const ux = corners[2] - corners[0];
  const uy = corners[3] - corners[1];
  const vx = corners[4] - corners[0];
  const vy = corners[5] - corners[1];
  const determinant = ux * vy - uy * vx;
  const inverse = 1 / determinant;
  out[0] = (uy - vy) * inverse;
  out[1] = (vx - ux) * inverse;
  out[2] = vy * inverse;
  out[3] = -vx * inverse;
  out[4] = -uy * inverse;
  out[5] = ux * inverse;
  return determinant / 2;
}

/** A triangle in space is treated as a tetrahedron whose third edge is its normal. */
function inSpace(corners: Float64Array, out: Float64Array, flat: boolean): number {
  const ux = corners[3] - corners[0];
  const uy = corners[4] - corners[1];
  const uz = corners[5] - corners[2];
  const vx = corners[6] - corners[0];
  const vy = corners[7] - corners[1];
  const vz = corners[8] - corners[2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const wx = flat ? nx : corners[9] - corners[0];
  const wy = flat ? ny : corners[10] - corners[1];
  const wz = flat ? nz : corners[11] - corners[2];
  const determinant = nx * wx + ny * wy + nz * wz;
  const inverse = 1 / determinant;
  out[3] = (vy * wz - vz * wy) * inverse;
  out[4] = (vz * wx - vx * wz) * inverse;
  out[5] = (vx * wy - vy * wx) * inverse;
  out[6] = (wy * uz - wz * uy) * inverse;
  out[7] = (wz * ux - wx * uz) * inverse;
  out[8] = (wx * uy - wy * ux) * inverse;
  out[9] = flat ? 0 : nx * inverse;
  out[10] = flat ? 0 : ny * inverse;
  out[11] = flat ? 0 : nz * inverse;
  // For a triangle, `out` may end after its nine numbers.
  for (let axis = 0; axis < 3; axis++) out[axis] = -out[3 + axis] - out[6 + axis] - (flat ? 0 : out[9 + axis]);
  return flat ? Math.sqrt(determinant) / 2 : determinant / 6;
}
