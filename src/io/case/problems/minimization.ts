import { residual } from '../../../numerics/estimators/residual.js';
import { minimization } from '../../../numerics/problems/minimization.js';
import { anyOf, dictionary, positive, section, text, whole, type Codec } from '../codec.js';
import type { ModelMaker } from '../model.js';
import { coefficient } from '../values.js';
import { degree, scalarKeys } from './scalar-keys.js';

/** `problem` with `kind: minimization`. */
export const minimizationSection: Codec<ModelMaker> = section(
  {
    functional: anyOf(text, dictionary(text)).about(
      'F in the least ∫F: a formula in x, y, z, u, ux, uy and uz, or a map from regions to those.',
    ),
  },
  {
    ...scalarKeys,
    degree,
    initial: coefficient.about("Where Newton's method starts. Default: harmonic, with the prescribed values."),
    tolerance: positive.about("The relative residual at which Newton's method ends. Default 1e-9."),
    maxSteps: whole(1).about("The most steps of Newton's method on one mesh. Default 200."),
    quadrature: whole(1).about('The degree that integrals get exactly. Default 2·degree + 2.'),
  },
).map((keys): ModelMaker => ({ define, solver }) => {
  const problem = minimization({ ...keys, define, solver });
  return { problem, estimator: (norm) => residual(problem, { norm }) };
});
