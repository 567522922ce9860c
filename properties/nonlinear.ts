import fc from 'fast-check';
import type { Reals } from '../src/numerics/arrays.js';
import { maxNorm } from '../src/numerics/linalg/vectors.js';
import type { FunctionalFunctions } from '../src/numerics/problems/minimization/density.js';
import { listOf, uniform } from './arbitraries.js';
import { demand } from './check.js';

/** A nonlinear system, and a point at which to differentiate it. */
export interface DifferentiableSystem {
  readonly at: Reals;
  residual(unknowns: Reals): Reals;
  /** The Jacobian at `at`, times a direction. */
  jacobianTimes(direction: Reals): Reals;
}

const STEP = 1e-7;

/** The law that a Jacobian equals central differences of its residual, in any direction. */
export function jacobianMatchesDifferences(
  systems: fc.Arbitrary<DifferentiableSystem>,
): fc.IProperty<[DifferentiableSystem, number]> {
  return fc.property(systems, uniform(1, 100), ({ at, residual, jacobianTimes }, seed) => {
    const direction = at.map((_, i) => Math.sin(seed * (i + 1) ** 2));
    const [ahead, behind] = [STEP, -STEP].map((step) => residual(at.map((value, i) => value + step * direction[i])));
    const claimed = jacobianTimes(direction);
    const allowed = 1e-5 * maxNorm(claimed) + (1e-14 / STEP) * maxNorm(ahead);
    claimed.forEach((entry, row) => {
      const difference = (ahead[row] - behind[row]) / (2 * STEP);
      demand(Math.abs(entry - difference) <= allowed, `row ${row} is ${entry}, but differences give ${difference}`);
    });
  });
}

/**
 * For `jacobianMatchesDifferences`: a functional's `value` and `gradient` as the residual, with its `gradient` and
 * `hessian` as the Jacobian, at points of the plane where x, y, u, ux and uy are between −1 and 1.
 */
export function functionalSystems(functional: FunctionalFunctions): fc.Arbitrary<DifferentiableSystem> {
  return listOf(uniform(-1, 1), 5).map(([x, y, ...state]) => {
    const pointAt = ([u, ux, uy]: Iterable<number>): Parameters<FunctionalFunctions['gradient']>[0] => ({
      x,
      y,
      z: 0,
      u,
      ux,
      uy,
      uz: 0,
      region: 1,
    });
    const rows = [
      ...(functional.value ? [functional.gradient(pointAt(state))] : []),
      ...Array.from(functional.hessian(pointAt(state))),
    ];
    return {
      at: Float64Array.from(state),
      residual: (unknowns) =>
        Float64Array.of(
          ...(functional.value ? [functional.value(pointAt(unknowns))] : []),
          ...Array.from(functional.gradient(pointAt(unknowns))),
        ),
      jacobianTimes: (direction) =>
        Float64Array.from(rows, (row) => direction.reduce((sum, d, j) => sum + row[j] * d, 0)),
    };
  });
}
