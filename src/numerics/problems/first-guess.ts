import type { Reals } from '../arrays.js';
import { nodeValuesOf, type NodalSpace } from '../fem/space.js';
import { interpolateFields } from '../transfer/interpolate.js';
import type { SolveContext } from './problem.js';

/** The weights that interpolate the previous solution, if that is a scalar function of the space's degree. */
export function transferredGuess(space: NodalSpace, { previous }: SolveContext): Reals | undefined {
  const field = previous?.solution.fields.at(0);
  if (!previous || field?.degree !== space.basis.degree || field.components !== 1) return undefined;
  const [{ values }] = interpolateFields(previous.mesh, [field], space.mesh);
  return nodeValuesOf(space)?.map((scale, node) => (scale === 0 ? 0 : values[node] / scale)) ?? values;
}
