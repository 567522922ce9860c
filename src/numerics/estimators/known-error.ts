import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Solution } from '../problems/problem.js';
import { powerOf } from './cell-norms.js';
import { estimateOf, type Estimate, type Norm } from './estimator.js';

/** In the order of `ErrorSums`. */
const COLUMNS: readonly Norm[] = ['H1', 'L2', 'L1', 'Linf'];

/** Covers what the quadrature and the sampling of peaks miss. */
const SAFETY = 1.05;

/** The estimate for an interpolation, whose errors are known in each cell. */
export function knownError(
  { cellCount }: Mesh,
  solution: Solution & { readonly cellErrors?: Reals },
  norm: Norm,
): Estimate {
  const { cellErrors, fields } = solution;
  if (cellErrors?.length !== COLUMNS.length * cellCount)
    throw invalidInput('the solution is not an interpolation on this mesh');
  const power = powerOf(norm);
  const column = COLUMNS.indexOf(norm);
  const indicators = new Float64Array(cellCount).map((_, cell) => {
    const value = cellErrors[COLUMNS.length * cell + column];
    return SAFETY * (power === 2 ? Math.sqrt(value) : value);
  });
  return estimateOf({ of: norm, indicators, power, order: fields[0].degree + (norm === 'H1' ? 0 : 1) });
}
