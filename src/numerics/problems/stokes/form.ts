import type { Reals } from '../../arrays.js';
import type { LocalSystems, Term } from '../../fem/assemble.js';
import { BATCH_SIZE, pointArrays, type Batch } from '../../fem/batch.js';
import { basisHessians, type Component } from '../../fem/sample.js';
import type { Space } from '../../fem/space.js';
import { COMPONENTS, DENSITY, type StokesEquation } from './equation.js';

/** The coefficients at the points of a batch. */
export interface Medium {
  readonly alpha: Reals;
  readonly mu: Reals;
  readonly muGradient: readonly Reals[];
  readonly beta: number;
  readonly gamma: Reals;
}

const FLAT = pointArrays(2);

export function mediumAt({ alpha, mu, beta, gamma }: StokesEquation, batch: Batch): Medium {
  const muGradient = mu.uniform ? FLAT : mu.withGradient(batch).slice(1);
  return { alpha: alpha.at(batch), mu: mu.at(batch), muGradient, beta, gamma: gamma.at(batch) };
}

/** Gives αφ − ∇·(μ∇φ) for a space's basis at the points of a batch, in an array that lasts until the next call. */
export function momentumOperator(space: Space): (batch: Batch, medium: Medium) => Reals {
  const size = space.nodesPerCell;
  const images = new Float64Array(BATCH_SIZE * size);
  const hessians = new Float64Array(3 * images.length);
  return (batch, { alpha, mu, muGradient: [muX, muY] }) => {
    const { values, gradients } = batch.basisOf(space);
    basisHessians(batch, space, hessians);
    for (let p = 0, at = 0; p < batch.count; p++) {
      for (const end = at + size; at < end; at++) {
        const diffusion = mu[p] * (hessians[3 * at] + hessians[3 * at + 2]);
        images[at] = alpha[p] * values[at] - diffusion - muX[p] * gradients[2 * at] - muY[p] * gradients[2 * at + 1];
      }
    }
    return images;
  };
}

/**
 * The c of τ, by degree. For quadratics ‖Δu‖² ≤ 12·G·‖∇u‖², so above 24 the velocity's block stays positive definite on
 * any triangle. Linear functions have no such bound.
 */
const INVERSE_BOUNDS = [0, 8, 48, 160];

/** τ = 1/(cμG + 2α + 4|∇μ|²/μ), where G = Σ|∇λ|² is 4/h² on an equilateral triangle. */
function stabilizationAt({ barycentricGradients }: Batch, medium: Medium, degree: number, p: number): number {
  const { alpha, mu, muGradient } = medium;
  let steepness = 0;
  for (let at = 6 * p; at < 6 * p + 6; at++) steepness += barycentricGradients[at] * barycentricGradients[at];
  const variation = (muGradient[0][p] * muGradient[0][p] + muGradient[1][p] * muGradient[1][p]) / mu[p];
  return 1 / (INVERSE_BOUNDS[degree] * mu[p] * steepness + 2 * alpha[p] + 4 * variation);
}

/** f along x and y, then h, at the points of a batch. */
export type Loads = readonly Reals[];

type StokesForm = (batch: Batch, medium: Medium, loads: Loads, local: Required<LocalSystems>) => void;

/**
 * The symmetric stabilized form on a space of polynomials of a degree, with L(U, ρ) = αU − ∇·(μ∇U) + β∇ρ:
 * α(U, V) + μ(∇U, ∇V) − β(ρ, ∇·V) − β(∇·U, q) − γ(ρ, q) − τ(L(U, ρ), L(V, q)) = (f, V) − (h, q) − τ(f, L(V, q)).
 */
export function stokesForm(space: Space, degree: number): StokesForm {
  const nodes = space.nodesPerCell;
  const size = COMPONENTS * nodes;
  const operator = momentumOperator(space);
  return (batch, medium, [fx, fy, source], { matrices, vectors }) => {
    const { alpha, mu, beta, gamma } = medium;
    const { values, gradients } = batch.basisOf(space);
    const images = operator(batch, medium);
    for (let item = 0; item < batch.items; item++) {
      for (let p = batch.starts[item]; p < batch.starts[item + 1]; p++) {
        const weight = batch.weights[p];
        const tau = stabilizationAt(batch, medium, degree, p);
        for (let i = p * nodes, row = item * size; i < (p + 1) * nodes; i++, row += COMPONENTS) {
          const test = weight * values[i];
          const testX = weight * gradients[2 * i];
          const testY = weight * gradients[2 * i + 1];
          const image = weight * tau * images[i];
          vectors[row] += fx[p] * (test - image);
          vectors[row + 1] += fy[p] * (test - image);
          vectors[row + DENSITY] -= source[p] * test + tau * beta * (fx[p] * testX + fy[p] * testY);
          for (let j = p * nodes, at = row * size; j < (p + 1) * nodes; j++, at += COMPONENTS) {
            const trial = values[j];
            const trialX = gradients[2 * j];
            const trialY = gradients[2 * j + 1];
            const slopes = testX * trialX + testY * trialY;
            const viscous = alpha[p] * test * trial + mu[p] * slopes - image * images[j];
            matrices[at] += viscous;
            matrices[at + size + 1] += viscous;
            matrices[at + DENSITY] -= beta * (testX * trial + image * trialX);
            matrices[at + size + DENSITY] -= beta * (testY * trial + image * trialY);
            matrices[at + DENSITY * size] -= beta * (test * trialX + tau * testX * images[j]);
            matrices[at + DENSITY * size + 1] -= beta * (test * trialY + tau * testY * images[j]);
            matrices[at + DENSITY * size + DENSITY] -= gamma[p] * test * trial + tau * beta * beta * slopes;
          }
        }
      }
    }
  };
}

/** Adds ∫gφ, for g at the points of a batch, to one component of the local vectors. */
export function addLoad(
  batch: Batch,
  space: Space,
  load: Reals,
  vectors: Float64Array,
  { components = COMPONENTS, component = 0 }: Component,
): void {
  const { values } = batch.basisOf(space);
  const nodes = space.nodesPerCell;
  for (let item = 0; item < batch.items; item++)
    for (let p = batch.starts[item]; p < batch.starts[item + 1]; p++)
      for (let i = 0; i < nodes; i++)
        vectors[(item * nodes + i) * components + component] += batch.weights[p] * load[p] * values[p * nodes + i];
}

/** The degree of the rule that the form needs for polynomials of a degree. */
export function quadratureOf({ space, alpha, mu, gamma, force, source }: StokesEquation, degree: number): number {
  const uniform = !space.bends && [alpha, mu, gamma, ...force, source].every((sampler) => sampler.uniform);
  return 2 * (uniform ? degree : Math.max(degree, space.basis.degree + 1));
}

/** The tractions that `flux` conditions put on a space's functions. */
export const tractionTerms = ({ conditions }: StokesEquation, space: Space): Term[] =>
  conditions
    .filter(({ kind }) => kind === 'flux')
    .map(({ facets, vector }) => ({
      facets,
      quadrature: 7,
      integrate: (batch, { vectors }) =>
        vector.forEach((part, component) => addLoad(batch, space, part.at(batch), vectors, { component })),
    }));

/** The weak form of all subdomains, each as if its interfaces were free. */
export function stokesTerms(equation: StokesEquation): Term[] {
  const { space, force, source } = equation;
  const form = stokesForm(space, space.basis.degree);
  const inCells: Term = {
    quadrature: quadratureOf(equation, space.basis.degree),
    integrate(batch, { matrices, vectors }) {
      const loads = [...force, source].map((load) => load.at(batch));
      if (matrices) form(batch, mediumAt(equation, batch), loads, { matrices, vectors });
    },
  };
  return [inCells, ...tractionTerms(equation, space)];
}
