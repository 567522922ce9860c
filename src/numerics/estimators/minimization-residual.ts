import { pointArrays } from '../fem/batch.js';
import { sample } from '../fem/sample.js';
import { entryIndex } from '../fem/tensor-coefficient.js';
import type { Mesh } from '../mesh/mesh.js';
import { minimizationOn, variationForm, type MinimizationOptions } from '../problems/minimization/equation.js';
import type { Solution } from '../problems/problem.js';
import {
  SAFETY,
  cellIntegrals,
  errorInBubbles,
  estimateByBubbles,
  estimateFromSquares,
  type Linearization,
} from './bubble-error.js';
import { estimateInNorm } from './cell-norms.js';
import type { Estimate, Norm } from './estimator.js';
import { weightsOf } from './weights.js';

/** Estimates the error of a minimizer by one Newton step among the bubbles. `energy` is the norm of F's second variation. */
export function minimizationResidual(
  mesh: Mesh,
  options: MinimizationOptions,
  solution: Solution,
  norm: Norm | 'energy',
): Estimate {
  const { space, conditions, density } = minimizationOn(mesh, options);
  const weights = weightsOf(space, solution);
  const formAt = (...[batch, sampled]: Parameters<Linearization['formAt']>): ReturnType<typeof variationForm> => {
    const { diffusion, reaction, source, flux } = variationForm(batch, density.at(batch, sampled));
    for (let p = 0; p < batch.count; p++) reaction[p] = Math.max(reaction[p], 0);
    return { diffusion, reaction, source, flux };
  };
  const linearization = { space, weights, conditions, formAt };
  if (norm === 'H1') return estimateByBubbles(linearization);
  const { degree } = space.basis;
  if (norm !== 'energy') return estimateInNorm([errorInBubbles(linearization)], norm, degree, SAFETY);
  const sampled = pointArrays(4);
  const squares = cellIntegrals(errorInBubbles(linearization), 2 * degree + 2, (batch, [error, ...slopes], out) => {
    sample(batch, space, weights, sampled);
    const { diffusion, reaction } = formAt(batch, sampled);
    for (let p = 0; p < batch.count; p++) {
      let sum = reaction[p] * error[p] ** 2;
      for (let a = 0; a < mesh.spaceDimension; a++)
        for (let b = 0; b < mesh.spaceDimension; b++)
          sum += diffusion[entryIndex(a, b)][p] * slopes[a][p] * slopes[b][p];
      out[p] = Math.abs(sum);
    }
  });
  return estimateFromSquares(norm, squares, degree);
}
