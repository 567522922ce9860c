import { identity, pipe, tap } from 'rxjs';
import { DEFAULT_MAX_CELLS } from '../../../numerics/mesh/limits.js';
import { checkLimits } from '../../../numerics/metric/bounds.js';
import { INTERPOLATIONS } from '../../../numerics/metric/interpolation.js';
import { checkMovable, variationalOn } from '../../../numerics/optimize/variational.js';
import { checkProjectable } from '../../../numerics/transfer/project.js';
import { buildMetric } from '../../../operators/build-metric.js';
import { remesh } from '../../../operators/remesh.js';
import type { Sized, Snapshot } from '../../../operators/snapshot.js';
import { transfer } from '../../../operators/transfer.js';
import { adapt } from '../../../streams/adapt.js';
import { inSequence } from '../../../streams/in-sequence.js';
import { gradedSizing, type Ingredients } from '../../../streams/recipe.js';
import { choice, flag, positive, section, whole, type Codec, type SectionOf } from '../codec.js';
import { assessment, checkingFirst, goalKeys, lacksGoal } from '../goal.js';
import { gradation, metricKeys } from '../metric-options.js';
import type { Method, Model } from '../model.js';
import { polish } from './move-nodes.js';

export const remeshingKeys = {
  ...goalKeys,
  ...metricKeys,
  gradation,
  curveTolerance: positive.about('The largest distance between a facet and its curve or surface.'),
  edgesPerCircle: whole(3).about('Sizes from curvature: the edges to a full turn of a curve or surface.'),
  interpolation: choice(...INTERPOLATIONS).about('How the metric varies between vertices. Default log-euclidean.'),
  maxCells: whole(1).about('A mesh with more cells is refused. Default 20,000,000.'),
  transfer: section(
    {},
    {
      method: choice('interpolation', 'conservative').about('Default interpolation.'),
      keepRange: flag.about('Keep the new values within the range of the old.'),
    },
  ).about('How the solution is carried to the next mesh, as the first guess of a nonlinear or iterative solve.'),
};

type RemeshingSettings = SectionOf<Record<never, never>, typeof remeshingKeys>;

/** Sorts the keys among the stages. */
export function ingredientsOf(model: Model, settings: Omit<RemeshingSettings, 'transfer'>): Ingredients {
  const { error, vertices, iterations, gradation, ...others } = settings;
  const { curveTolerance, edgesPerCircle, interpolation, maxCells, ...sizing } = others;
  return {
    problem: model.problem,
    estimator: model.estimator(settings.norm),
    sizing: (focus) => (model.sizing ?? buildMetric)({ ...sizing, ...focus }),
    gradation,
    remeshing: { curveTolerance, edgesPerCircle, interpolation, maxCells },
  };
}

export const metricMethod: Codec<Method> = section({}, { ...remeshingKeys, polish })
  .checkedBy(checkLimits)
  .unless(lacksGoal)
  .unless(
    ({ vertices = 0, maxCells = DEFAULT_MAX_CELLS }) =>
      2 * vertices > maxCells &&
      `${vertices} vertices need more than the limit of ${maxCells} cells; lift it with "maxCells"`,
  )
  .map(({ polish: polishing, transfer: carrying, ...settings }) => (context) => {
    const { model, onMetric, onProgress } = context;
    const ingredients = ingredientsOf(model, settings);
    const loop = pipe(
      carrying?.method === 'conservative' ? checkingFirst('transfer', checkProjectable) : identity,
      adapt({
        assess: assessment(context, ingredients.estimator, settings),
        improve: pipe(
          gradedSizing(ingredients),
          tap<Sized>(onMetric),
          remesh({ ...ingredients.remeshing, onProgress }),
          carrying ? transfer(carrying) : identity,
        ),
      }),
    );
    const second = polishing?.(settings.norm);
    if (!second) return loop;
    return pipe(
      checkingFirst('polish', checkMovable),
      tap(({ mesh }: Snapshot) => variationalOn(mesh, model.problem)),
      inSequence(loop, second(context)),
    );
  });
