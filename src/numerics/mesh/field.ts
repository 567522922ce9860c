import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';

/** Named values on a mesh. */
export interface Field {
  readonly name: string;
  /**
   * 0: a value for each cell. 1: for each vertex. 2: for each vertex, then for the middle of each edge of `edgesOf`.
   */
  readonly degree: 0 | 1 | 2;
  /** Numbers at each place, stored together: 1 for a scalar. Symmetric tensors are in the order of `Metric`. */
  readonly components: number;
  readonly values: Reals;
}

/** A scalar field with a value at each vertex. */
export const vertexField = (name: string, values: Reals): Field => ({ name, degree: 1, components: 1, values });

/** The fields with these names; without names, all that have values at the vertices. */
export function chosenFields(all: readonly Field[], names?: readonly string[]): readonly Field[] {
  if (!names) return all.filter(({ degree }) => degree > 0);
  return names.map((wanted) => {
    const found = all.find(({ name }) => name === wanted);
    if (found) return found;
    const present = all.map(({ name }) => name).join(', ');
    throw invalidInput(`there is no field "${wanted}"; the fields are ${present}`, { key: 'fields' });
  });
}
