// Where little holds the solution's level, as with a tiny reaction or Robin coefficient or behind an insulator, that
// little is lost in the rounding of the matrix's diagonal. A residual made of differences does not read the diagonal.
import type { Reals } from '../../arrays.js';
import { invalidInput } from '../../failure.js';
import { assemble, type Assembled } from '../../fem/assemble.js';
import { samplerOf } from '../../fem/coefficient.js';
import { lagrange } from '../../fem/lagrange.js';
import type { Factor } from '../../linalg/solver.js';
import type { SparsePattern } from '../../linalg/sparse.js';
import { maxNorm } from '../../linalg/vectors.js';
import { ellipticTerms, type EllipticEquation } from './equation.js';

/** A system as it was assembled, and its factor with the `fixed` unknowns held. */
export interface FactoredSystem extends Assembled {
  readonly pattern: SparsePattern;
  readonly factor: Factor;
  readonly fixed: Readonly<Uint8Array>;
}

/** Shares of the solution's size: the round-off that is let pass, that which refinement aims at, and the most. */
const HARMLESS = 1e-6;
const SETTLED = 1e-13;
const TOLERATED = 1e-4;

/** Whether vᵀAv is a tiny remainder of its terms, for v = 1 or the solution on the free unknowns. */
function isSensitive({ pattern: { size, rowStarts, columns }, values, fixed }: FactoredSystem, u: Reals): boolean {
  let [ofOnes, termsOfOnes, ofSolution, termsOfSolution] = [0, 0, 0, 0];
  for (let row = 0; row < size; row++) {
    if (fixed[row]) continue;
    let sum = 0;
    let product = 0;
    let magnitude = 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      if (fixed[columns[at]]) continue;
      sum += values[at];
      product += values[at] * u[columns[at]];
      magnitude += Math.abs(values[at]);
    }
    ofOnes += sum;
    termsOfOnes += magnitude;
    ofSolution += u[row] * product;
    termsOfSolution += u[row] * u[row] * magnitude;
  }
  const least = Number.EPSILON / HARMLESS;
  return Math.abs(ofOnes) < least * termsOfOnes || Math.abs(ofSolution) < least * termsOfSolution;
}

/** a(1, φ), the true sum of each row. It is ℓ(φ) of the data for which u = 1. */
function rowSumsOf(equation: EllipticEquation): Reals {
  const { space, reaction, conditions } = equation;
  const ambient = samplerOf(space.mesh, 1, { key: 'ambient' });
  const exchanges = conditions.flatMap((condition) => (condition.kind === 'robin' ? [{ ...condition, ambient }] : []));
  return assemble(space, ellipticTerms({ ...equation, source: reaction, conditions: exchanges })).vector;
}

/** b − A·u, with (A·u)ᵢ = Σ aᵢⱼ(uⱼ − uᵢ) + uᵢ Σ aᵢⱼ. */
function residualOf({ pattern, values, vector }: FactoredSystem, rowSums: Reals, u: Reals): Float64Array {
  const { rowStarts, columns } = pattern;
  return vector.map((load, row) => {
    let flow = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) flow += values[at] * (u[columns[at]] - u[row]);
    return load - rowSums[row] * u[row] - flow;
  });
}

/**
 * Refines a solution in place if round-off may have shifted its level, and then returns its residual.
 * Throws if round-off still decides the level.
 */
export function refineLevel(
  equation: EllipticEquation,
  system: FactoredSystem,
  weights: Float64Array,
): Reals | undefined {
  const { basis } = equation.space;
  if (basis !== lagrange(basis.degree) || !isSensitive(system, weights)) return undefined;
  const { factor, fixed } = system;
  const rowSums = rowSumsOf(equation);
  for (let previous = Infinity; ;) {
    const residual = residualOf(system, rowSums, weights);
    const step = factor.solve(residual.map((entry, row) => (fixed[row] ? 0 : entry)));
    const [change, size] = [maxNorm(step), maxNorm(weights)];
    const stalled = !(change < previous / 2);
    if (change <= (stalled ? TOLERATED : SETTLED) * size) return residual;
    if (stalled)
      throw invalidInput(
        "round-off decides the solution's level: the reaction, `robin` coefficient or conductivity that holds it is " +
          'too small. Raise that, make a tiny reaction 0, or add a `value` condition',
      );
    for (let row = 0; row < step.length; row++) if (!fixed[row]) weights[row] += step[row];
    previous = change;
  }
}
