import { residual } from '../../../numerics/estimators/residual.js';
import { elliptic } from '../../../numerics/problems/elliptic.js';
import { anyOf, choice, dictionary, list, section, whole, type Codec } from '../codec.js';
import type { ModelMaker } from '../model.js';
import { coefficient, formula, named } from '../values.js';
import { degree, scalarKeys } from './scalar-keys.js';

const axes = <A>(entry: Codec<A>): Codec<A[]> => list(entry, 2, 3);
const tensorOf = <A>(entry: Codec<A>): Codec<A | A[] | A[][]> => anyOf(entry, anyOf(axes(entry), axes(axes(entry))));

const tensor = named(
  'a number, a formula, a diagonal, the rows of a matrix, or a map from regions to those',
  anyOf(
    tensorOf(coefficient),
    dictionary(named('a number, a formula, a diagonal or the rows of a matrix', tensorOf(formula))),
  ),
);
const vector = named('a list with an entry for each axis', anyOf(axes(coefficient), dictionary(axes(formula))));

/** `problem` with `kind: elliptic`. */
export const ellipticSection: Codec<ModelMaker> = section(
  {},
  {
    conductivity: tensor.about(
      'k in −∇·(k∇u) + b·∇u + cu = f: a scalar, a diagonal [kx, ky] or a symmetric matrix. Default 1.',
    ),
    convection: vector.about('The velocity b, such as [1, 0].'),
    reaction: coefficient.about('c. Default 0.'),
    source: coefficient.about('f. Default 0.'),
    ...scalarKeys,
    degree,
    stabilization: choice('supg', 'none').about('Of convection. Default supg.'),
    quadrature: whole(1).about(
      'The degree that integrals get exactly. Default: enough for the element and coefficients.',
    ),
  },
).map((keys): ModelMaker => ({ define, solver }) => {
  const problem = elliptic({ ...keys, define, solver });
  return { problem, estimator: (norm) => residual(problem, { norm }) };
});
