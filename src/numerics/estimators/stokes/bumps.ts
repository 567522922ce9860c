import { bubblesOf } from '../../fem/bubbles.js';
import type { CellPoints } from '../../fem/element.js';
import type { NodalSpace, Space } from '../../fem/space.js';

/** Adds a multiple of ∇λᵢ∇λⱼᵀ + ∇λⱼ∇λᵢᵀ to the Hessian at `at`. */
function addProduct(
  hessians: Float64Array,
  at: number,
  points: CellPoints,
  i: number,
  j: number,
  factor: number,
): void {
  const slopes = points.barycentricGradients;
  hessians[at] += 2 * factor * slopes[2 * i] * slopes[2 * j];
  hessians[at + 1] += factor * (slopes[2 * i] * slopes[2 * j + 1] + slopes[2 * j] * slopes[2 * i + 1]);
  hessians[at + 2] += 2 * factor * slopes[2 * i + 1] * slopes[2 * j + 1];
}

function quadraticHessians(points: CellPoints, hessians: Float64Array): void {
  hessians.fill(0);
  for (let base = 0; base < 3 * points.count; base += 3)
    for (let k = 0; k < 3; k++)
      addProduct(hessians, 3 * (base + k), points, base + ((k + 1) % 3), base + ((k + 2) % 3), 1);
}

function cubicHessians(points: CellPoints, hessians: Float64Array): void {
  const { mesh, cells, count, barycentric: shares } = points;
  hessians.fill(0);
  for (let p = 0; p < count; p++) {
    for (let k = 0; k < 3; k++) {
      const i = 3 * p + ((k + 1) % 3);
      const j = 3 * p + ((k + 2) % 3);
      const sign = Math.sign(mesh.cells[3 * cells[p] + (j % 3)] - mesh.cells[3 * cells[p] + (i % 3)]);
      const at = 3 * (4 * p + k);
      addProduct(hessians, at, points, i, i, sign * shares[j]);
      addProduct(hessians, at, points, j, j, -sign * shares[i]);
      addProduct(hessians, at, points, i, j, 2 * sign * (shares[i] - shares[j]));
      addProduct(hessians, 3 * (4 * p + 3), points, i, j, shares[3 * p + k]);
    }
  }
}

/** The bumps of the next degree on triangles, with their second derivatives. A cell's bump k is that of its side k. */
export function bumpsOf(space: NodalSpace): Space {
  const bubbles = bubblesOf(space);
  const hessians = space.basis.degree === 1 ? quadraticHessians : cubicHessians;
  return { ...bubbles, basis: { ...bubbles.basis, hessians } };
}

/** An edge's bump at the share t of the way from its lower vertex to its higher. */
export const bumpAt = (degree: 1 | 2, t: number): number => t * (1 - t) * (degree === 1 ? 1 : 1 - 2 * t);
