import { residual } from '../../../numerics/estimators/residual.js';
import { stokes } from '../../../numerics/problems/stokes.js';
import { buildMetric } from '../../../operators/build-metric.js';
import { anyOf, choice, dictionary, list, positive, section, whole, type Codec } from '../codec.js';
import { mortared } from '../domains/subdomains.js';
import type { ModelMaker } from '../model.js';
import { coefficient, formula, named, selection } from '../values.js';
import { degree } from './scalar-keys.js';

const pairOf = <A>(entry: Codec<A>): Codec<A[]> =>
  list(entry, 2).unless(
    ({ length }) => length > 2 && `has ${length} items, but Stokes problems are solved only in the plane`,
  );

const vector = named(
  'a list of two numbers or formulas, such as [1, 0]',
  anyOf(pairOf(coefficient), dictionary(pairOf(formula))),
);
const vectorOrZero = named(`${vector.name}, or 0`, anyOf(vector, named('0', choice(0))));

const condition = section(
  { on: selection.about('Labels, or "all" for whatever part of the outer boundary no other entry names.') },
  {
    value: vectorOrZero.about('The velocity there. Where two sides meet, the later entry holds.'),
    flux: vectorOrZero.about('The traction μ ∂U/∂n − βρn, with n outwards. 0 is a free outflow.'),
  },
).unless(({ value, flux }) => (value === undefined) === (flux === undefined) && 'needs exactly one of value and flux');

const exact = section(
  { velocity: vector.about('The exact velocity.') },
  { density: coefficient.about('The exact density.') },
);

const coupling = section(
  {},
  {
    method: choice('iterative', 'monolithic').about(
      'Conjugate gradients on the interfaces, or one factorization of it all. Default iterative.',
    ),
    tolerance: positive.about('The relative residual that the iteration must reach. Default 1e-10.'),
    maxIterations: whole(1).about("Default 1000 more than the multiplier's unknowns."),
  },
);

/** `problem` with `kind: stokes`. */
export const stokesSection: Codec<ModelMaker> = section(
  {},
  {
    alpha: coefficient.about('α in αU − ∇·(μ∇U) + β∇ρ = f, at least 0. Default 0.'),
    mu: coefficient.about('The viscosity μ. Default 1.'),
    beta: coefficient.about('β, one positive number for the whole domain. Default 1.'),
    gamma: coefficient.about('γ in β∇·U + γρ = h, at least 0. Default 0: incompressible flow.'),
    force: vector.about('f. Default [0, 0].'),
    source: coefficient.about('h. Default 0.'),
    boundary: list(condition).about('Conditions on sides. Sides that are not named are free outflows.'),
    exact: exact.about('The exact solution. It serves only to report errors.'),
    degree,
    coupling: coupling.about('How subdomains are coupled.'),
  },
).map((keys) =>
  mortared<ModelMaker>(({ define, solver }) => {
    const problem = stokes({ ...keys, define, solver });
    return {
      problem,
      estimator: (norm) => residual(problem, { norm }),
      sizing: (options) => buildMetric({ ...options, fields: options.fields ?? ['velocity'] }),
    };
  }),
);
