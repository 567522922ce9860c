import type { Reals } from '../../arrays.js';
import { basisIntegrals } from '../../fem/basis-integrals.js';
import { samplerOf } from '../../fem/coefficient.js';
import { interpolant } from '../../fem/nodal-values.js';
import type { NodalSpace } from '../../fem/space.js';
import { dot } from '../../linalg/vectors.js';
import { boundsOf } from '../../mesh/measure.js';
import { extremesOf } from '../scalar-solution.js';

const NUDGE = 0.01;

function spanOf(weights: Reals): number {
  const { min, max } = extremesOf(weights);
  return max - min || Math.abs(max) || 1;
}

/** Adds a small, smooth wave with none of the symmetries that lead Newton's method to a saddle point and keep it there. */
export function nudged(space: NodalSpace, weights: Reals): Reals {
  const { diagonal } = boundsOf(space.mesh);
  const wave = (x: number, y: number, z: number): number => 1 + Math.sin(1 + (2.1 * x + 3.3 * y + 4.7 * z) / diagonal);
  const shape = interpolant(space, samplerOf(space.mesh, wave, { key: 'initial' }));
  const amplitude = NUDGE * spanOf(weights);
  return weights.map((weight, node) => weight + amplitude * shape[node]);
}

/** The solution with a mean of zero, if adding a constant to this one gives another. */
export function withMeanZero(
  space: NodalSpace,
  weights: Reals,
  solves: (weights: Reals) => boolean,
): Reals | undefined {
  const span = spanOf(weights);
  if (!solves(weights.map((weight) => weight + span / Math.E))) return undefined;
  const masses = basisIntegrals(space, space.basis.degree);
  const mean = dot(masses, weights) / masses.reduce((sum, mass) => sum + mass, 0);
  const centered = weights.map((weight) => weight - mean);
  return solves(centered) ? centered : undefined;
}
