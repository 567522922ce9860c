import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Space } from '../fem/space.js';
import type { Solution } from '../problems/problem.js';

/** A scalar solution's weights on the basis: its own, or else the values of its first field. */
export function weightsOf({ nodeCount }: Space, solution: Solution & { readonly weights?: Reals }): Reals {
  const weights = solution.weights ?? solution.fields.at(0)?.values;
  if (weights?.length === nodeCount) return weights;
  throw invalidInput(
    `the solution has ${weights?.length ?? 0} values, but the estimator's problem has ${nodeCount} on this mesh`,
  );
}
