import { residual } from '../../../numerics/estimators/residual.js';
import { axisymmetric } from '../../../numerics/problems/axisymmetric.js';
import { choice, section, whole, type Codec } from '../codec.js';
import type { ModelMaker } from '../model.js';
import { coefficient } from '../values.js';
import { degree, scalarKeys } from './scalar-keys.js';

/** `problem` with `kind: axisymmetric`. */
export const axisymmetricSection: Codec<ModelMaker> = section(
  {},
  {
    element: choice('sqrt', 'classical').about(
      '√y·P1 or P1, where y is the radius. Default sqrt; classical for mode 0.',
    ),
    mode: whole(0).about('m, for solutions u(x, y)·exp(imθ). Default 1.'),
    conductivity: coefficient.about('k in −∇·(k∇u) + cu = f. Default 1.'),
    reaction: coefficient.about('c. Default 0.'),
    source: coefficient.about('f. Default 0.'),
    ...scalarKeys,
    degree,
  },
).map((keys): ModelMaker => ({ define, solver }) => {
  const problem = axisymmetric({ ...keys, define, solver });
  return { problem, estimator: (norm) => residual(problem, { norm }) };
});
