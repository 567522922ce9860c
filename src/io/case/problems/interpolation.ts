import { residual } from '../../../numerics/estimators/residual.js';
import { interpolation } from '../../../numerics/problems/interpolation.js';
import { dictionary, section, type Codec } from '../codec.js';
import type { ModelMaker } from '../model.js';
import { coefficient } from '../values.js';
import { degree } from './scalar-keys.js';

/** `problem` with `kind: interpolation`. */
export const interpolationSection: Codec<ModelMaker> = section(
  {
    functions: dictionary(coefficient).about('The functions to represent, by name. Errors are reported for the first.'),
  },
  { degree },
).map((keys): ModelMaker => ({ define }) => {
  const problem = interpolation({ ...keys, define });
  return { problem, estimator: (norm) => residual(problem, { norm }) };
});
