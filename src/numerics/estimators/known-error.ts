import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { maxNorm } from '../linalg/vectors.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Solution } from '../problems/problem.js';
import { powerOf } from './cell-norms.js';
import { estimateOf, type Estimate, type Norm } from './estimator.js';
import { overFields } from './several-fields.js';

/** In the order of `ErrorSums`. */
const COLUMNS: readonly Norm[] = ['H1', 'L2', 'L1', 'Linf'];

/** Covers what the quadrature and the sampling of peaks miss. */
const SAFETY = 1.05;

const ROUND_OFF = 1e-12;

function exceedsRoundOff(errors: Reals, { values }: Field): boolean {
  const roundOff = ROUND_OFF * maxNorm(values);
  return errors.some((error, i) => COLUMNS[i % COLUMNS.length] === 'Linf' && error > roundOff);
}

/** The estimate for an interpolation, whose errors are known in each cell. */
export function knownError(
  mesh: Mesh,
  solution: Solution & { readonly cellErrors?: readonly Reals[] },
  norm: Norm,
): Estimate {
  const { cellCount } = mesh;
  const { cellErrors, fields } = solution;
  if (cellErrors?.[0]?.length !== COLUMNS.length * cellCount)
    throw invalidInput('the solution is not an interpolation on this mesh');
  const power = powerOf(norm);
  const column = COLUMNS.indexOf(norm);
  const order = fields[0].degree + (norm === 'H1' ? 0 : 1);
  const parts = cellErrors.map((errors, f) => {
    // A function that is interpolated exactly has no claim on the mesh.
    const factor = exceedsRoundOff(errors, fields[f]) ? SAFETY : 0;
    const indicators = new Float64Array(cellCount).map((_, cell) => {
      const value = errors[COLUMNS.length * cell + column];
      return factor * (power === 2 ? Math.sqrt(value) : value);
    });
    return { field: fields[f], estimate: estimateOf({ of: norm, indicators, power, order }) };
  });
  return overFields(mesh, parts, norm);
}
