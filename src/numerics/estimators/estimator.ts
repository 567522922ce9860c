import type { Reals } from '../arrays.js';
import type { Result } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Solution } from '../problems/problem.js';

/** `H1` is the seminorm: the L2 norm of the gradient. */
export type Norm = 'H1' | 'L1' | 'L2' | 'Linf';

/** An estimate of a solution's error, as plain data. */
export interface Estimate {
  /** What is estimated: a `Norm`, or an output such as `lift`. */
  readonly of: string;
  /** (Σ indicatorᵖ)^(1/p) with p = `power`. */
  readonly total: number;
  /** Each cell's share. */
  readonly indicators: Reals;
  /** 1, 2, or Infinity for the largest. */
  readonly power: number;
  /** Where the solution is smooth, `total` falls as the cells' size to this power. */
  readonly order: number;
  /** The names of the fields that are judged, if the indicators count each alike, whatever its units. */
  readonly fields?: readonly string[];
  /** The stretch of cells beyond which the solution or this estimate fails. `buildMetric` takes it as its default. */
  readonly maxStretch?: number;
}

export interface Estimator<S extends Solution = Solution> {
  estimate(mesh: Mesh, solution: S): Result<Estimate>;
}

/** Completes an estimate with its total. */
export function estimateOf(parts: Omit<Estimate, 'total'>): Estimate {
  const { indicators, power } = parts;
  let sum = 0;
  if (power === Infinity) for (let i = 0; i < indicators.length; i++) sum = Math.max(sum, indicators[i]);
  else
    for (let i = 0; i < indicators.length; i++)
      sum += power === 2 ? indicators[i] * indicators[i] : indicators[i] ** power;
  return { ...parts, total: power === Infinity ? sum : sum ** (1 / power) };
}
