import type { Reals } from '../arrays.js';
import type { NodalSpace } from '../fem/space.js';
import type { Solution } from './problem.js';

/** A solution with one unknown function. */
export interface ScalarSolution extends Solution {
  /** Its weight on each basis function. For Lagrange elements, these are the values of its field. */
  readonly weights: Reals;
}

/** The `min` and `max` outputs. */
export function extremesOf(values: Reals): { readonly min: number; readonly max: number } {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max };
}

/** Tells of cells that could not follow their curves. */
export function notesOnBends({ bends }: NodalSpace): string[] {
  if (!bends?.flattened) return [];
  return [
    `${bends.flattened === 1 ? '1 cell is' : `${bends.flattened} cells are`} too thin to follow the curved boundary fully`,
  ];
}
