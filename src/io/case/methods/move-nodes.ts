import { pipe } from 'rxjs';
import { invalidInput } from '../../../numerics/failure.js';
import { checkMovable, isVariational } from '../../../numerics/optimize/variational.js';
import { optimizeGrid } from '../../../operators/optimize-grid.js';
import { adapt } from '../../../streams/adapt.js';
import { anyOf, between, choice, flag, section, whole, type Codec, type Decoded } from '../codec.js';
import { assessment, checkingFirst, goalKeys } from '../goal.js';
import type { Method } from '../model.js';

const DEFAULT_STEPS = 50;

const settings = section(
  {},
  {
    norm: goalKeys.norm,
    error: goalKeys.error,
    iterations: whole(0).about('The number of steps, or with `error` their cap. Default 50.'),
    descent: choice('lbfgs', 'polak-ribiere').about('How directions are found. Default lbfgs.'),
    scaling: choice('elliptic', 'identity').about('The matrix by which gradients are scaled. Default elliptic.'),
    lineSearch: choice('wolfe', 'dichotomy', 'fibonacci').about('Default wolfe, which uses derivatives.'),
    minQuality: between(0, 0.9).about('The least quality of a cell. Default 0.1.'),
    flips: flag.about('Also flip the edges that lower the energy. Default false.'),
  },
);

const moving =
  ({ norm, error, iterations = DEFAULT_STEPS, ...options }: Decoded<typeof settings>, key: string): Method =>
  (context) => {
    const { problem } = context.model;
    if (!isVariational(problem))
      throw invalidInput('moving nodes needs a problem of kind elliptic or minimization', { key });
    return pipe(
      checkingFirst(key, checkMovable),
      adapt({
        assess: assessment(context, context.model.estimator(norm), { error, iterations }),
        improve: optimizeGrid(problem, options),
      }),
    );
  };

export const moveNodesMethod: Codec<Method> = settings.map((given) => moving(given, 'method'));

/** A second loop, after remeshing, that estimates in the first one's norm. */
export const polish = anyOf(anyOf(flag, whole(0)), settings)
  .map((given) => (norm: Decoded<typeof goalKeys.norm> | undefined): Method | undefined => {
    if (given === false) return undefined;
    return moving(
      { norm, ...(typeof given === 'object' ? given : given === true ? {} : { iterations: given }) },
      'polish',
    );
  })
  .about('Move the nodes of the last mesh: true, a number of steps, or the keys of method move-nodes.');
