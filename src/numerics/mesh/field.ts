import type { Reals } from '../arrays.js';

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
