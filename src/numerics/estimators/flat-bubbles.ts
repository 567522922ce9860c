import type { Reals } from '../arrays.js';
import type { LocalSystems, Term } from '../fem/assemble.js';
import type { Batch } from '../fem/batch.js';
import { quadraticBubbles } from '../fem/bubbles.js';
import { barycentricGradients } from '../fem/simplex-map.js';
import type { Space, Discrete } from '../fem/space.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';

// On a straight triangle, the bubbles λ₁λ₂, λ₂λ₀, λ₀λ₁ need no quadrature. With wₑ = −|K|∇λᵢ·∇λⱼ for the edge e from
// i to j, their stiffness matrix has (w₀ + w₁ + w₂)/6 on the diagonal and, between two edges, −w/6 of the third.

/** Whether a space holds the quadratic bubbles of plane, straight triangles. */
export const isFlatAndQuadratic = ({ mesh, basis, bends, measure }: Space): boolean =>
  mesh.spaceDimension === 2 && basis.evaluate === quadraticBubbles && !bends && !measure;

/** −∇λᵢ·∇λⱼ, for the gradients from `at`. */
const opposition = (slopes: Reals, at: number, i: number, j: number): number =>
  -slopes[at + 2 * i] * slopes[at + 2 * j] - slopes[at + 2 * i + 1] * slopes[at + 2 * j + 1];

function addFlatDiffusion(
  { conductivity, source }: EllipticEquation,
  weights: Reals,
  batch: Batch,
  { matrices, vectors }: LocalSystems,
): void {
  const { cells } = batch.mesh;
  const { count, barycentricGradients: slopes } = batch;
  const [[ks], fs] = [conductivity.at(batch), source.at(batch)];
  for (let p = 0; p < count; p++) {
    const base = 3 * batch.cells[p];
    const scale = (ks[p] * batch.weights[p]) / 6;
    const load = (fs[p] * batch.weights[p]) / 12;
    const w0 = scale * opposition(slopes, 6 * p, 1, 2);
    const w1 = scale * opposition(slopes, 6 * p, 2, 0);
    const w2 = scale * opposition(slopes, 6 * p, 0, 1);
    const u0 = weights[cells[base]];
    const u1 = weights[cells[base + 1]];
    const u2 = weights[cells[base + 2]];
    vectors[3 * p] = load + 2 * (w2 * (u0 - u1) + w1 * (u0 - u2));
    vectors[3 * p + 1] = load + 2 * (w0 * (u1 - u2) + w2 * (u1 - u0));
    vectors[3 * p + 2] = load + 2 * (w1 * (u2 - u0) + w0 * (u2 - u1));
    if (!matrices) continue;
    matrices[9 * p] = matrices[9 * p + 4] = matrices[9 * p + 8] = w0 + w1 + w2;
    matrices[9 * p + 5] = matrices[9 * p + 7] = -w0;
    matrices[9 * p + 2] = matrices[9 * p + 6] = -w1;
    matrices[9 * p + 1] = matrices[9 * p + 3] = -w2;
  }
}

/** The residual's term in closed form, for P1 on plane triangles with a scalar conductivity and a source, by region. */
export function flatDiffusionTerm(equation: EllipticEquation, weights: Reals): Term | undefined {
  const { space, uniform, conductivity, convection, reaction } = equation;
  const plain = uniform && !convection && reaction.zero && conductivity.entries.length === 1;
  if (!plain || space.mesh.spaceDimension !== 2 || space.basis.degree !== 1) return undefined;
  return { quadrature: 1, integrate: (batch, local) => addFlatDiffusion(equation, weights, batch, local) };
}

/** For each cell, ∫|∇z|², where `isFlatAndQuadratic`. */
export function flatSeminorms({ space: { mesh, cellNodes }, weights }: Discrete): Float64Array {
  const { cells, coordinates, cellCount } = mesh;
  const squares = new Float64Array(cellCount);
  const [corners, slopes] = [new Float64Array(6), new Float64Array(6)];
  for (let cell = 0; cell < cellCount; cell++) {
    for (let i = 0; i < 6; i++) corners[i] = coordinates[2 * cells[3 * cell + (i >> 1)] + (i & 1)];
    const area = barycentricGradients(mesh, corners, slopes);
    const a = weights[cellNodes[3 * cell]];
    const b = weights[cellNodes[3 * cell + 1]];
    const c = weights[cellNodes[3 * cell + 2]];
    const sum =
      opposition(slopes, 0, 1, 2) * (a * a + (b - c) ** 2) +
      opposition(slopes, 0, 2, 0) * (b * b + (c - a) ** 2) +
      opposition(slopes, 0, 0, 1) * (c * c + (a - b) ** 2);
    squares[cell] = Math.max(0, (area * sum) / 6);
  }
  return squares;
}
