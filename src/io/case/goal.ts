import { pipe, tap, type MonoTypeOperatorFunction, type OperatorFunction } from 'rxjs';
import type { Estimator } from '../../numerics/estimators/estimator.js';
import { within } from '../../numerics/failure.js';
import type { Mesh } from '../../numerics/mesh/mesh.js';
import type { RemeshOptions } from '../../numerics/remesh/options.js';
import { checkConvergence } from '../../operators/check-convergence.js';
import { estimate } from '../../operators/estimate.js';
import type { Assessed, Goal, Snapshot } from '../../operators/snapshot.js';
import { solve } from '../../operators/solve.js';
import { choice, positive, whole } from './codec.js';
import type { MethodContext } from './model.js';

/** The keys of `adapt` that every method has. */
export const goalKeys = {
  norm: choice('H1', 'L1', 'L2', 'Linf').about('The norm of the error. Default H1; L2 for interpolation.'),
  error: positive.about('Stop once the estimate is below this.'),
  vertices: whole(3).about('A budget that the mesh grows to, settles at and meets within 5%.'),
  iterations: whole(0).about('A cap on the iterations, or their number where nothing else is given.'),
};

/** An objection for `Codec.unless`. */
export const lacksGoal = ({ error, vertices, iterations }: Goal): string | false =>
  (error ?? vertices ?? iterations) === undefined && 'needs a goal: "error", "vertices" or "iterations"';

/** The keys of `adapt` that say when to stop, and those that ask for sizes whatever the error. */
interface GoalSettings extends Goal, Pick<RemeshOptions, 'curveTolerance' | 'edgesPerCircle'> {
  readonly maxSize?: number;
  readonly local?: readonly { readonly maxSize?: number }[];
  readonly walls?: readonly unknown[];
}

/** The first mesh was made without those sizes, so it cannot end the run, however small its error. */
export function goalOf(settings: GoalSettings): Goal {
  const { error, vertices, iterations, maxSize, local = [], walls = [], curveTolerance, edgesPerCircle } = settings;
  const demands = [maxSize, curveTolerance, edgesPerCircle, ...walls, ...local.map((limits) => limits.maxSize)];
  return { error, vertices, iterations, minIterations: Number(demands.some((demand) => demand !== undefined)) };
}

/** Objects to the first mesh, in the name of a key, before anything is solved on it. */
export const checkingFirst = (key: string, check: (mesh: Mesh) => unknown): MonoTypeOperatorFunction<Snapshot> =>
  tap(({ mesh }) => within({ key }, () => check(mesh)));

/** The `assess` half of every method's loop. */
export function assessment(
  { model, onProgress, onIterationStart }: MethodContext,
  estimator: Estimator,
  settings: GoalSettings,
): OperatorFunction<Snapshot, Assessed> {
  return pipe(
    tap<Snapshot>(onIterationStart),
    solve(model.problem, { onProgress }),
    estimate(estimator),
    checkConvergence(goalOf(settings)),
  );
}
