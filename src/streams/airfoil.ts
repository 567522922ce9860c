import {
  EMPTY,
  catchError,
  concat,
  concatMap,
  defer,
  from,
  map,
  of,
  pipe,
  tap,
  throwError,
  type Observable,
  type OperatorFunction,
} from 'rxjs';
import { liftError } from '../numerics/estimators/lift-error.js';
import { Failure, notConverged } from '../numerics/failure.js';
import { potentialFlow, type PotentialFlowOptions } from '../numerics/problems/potential-flow.js';
import type { FlowSolution } from '../numerics/problems/potential-flow/solution.js';
import type { Observed } from '../numerics/progress.js';
import { buildFlowMetric } from '../operators/build-flow-metric.js';
import { checkConvergence } from '../operators/check-convergence.js';
import { estimate } from '../operators/estimate.js';
import { grade } from '../operators/grade.js';
import { remesh } from '../operators/remesh.js';
import { gainOf, iterationsDone, visitsAtSize } from '../operators/schedule.js';
import { onNewMesh, type Assessed, type Goal, type Sized, type Snapshot } from '../operators/snapshot.js';
import { solve } from '../operators/solve.js';
import { adapt } from './adapt.js';

/**
 * The flow and the goal, whose `error` is that of the lift coefficient.
 * Without `error`, the default is 10,000 vertices in at most 7 iterations.
 */
export interface AdaptFlowOptions extends PotentialFlowOptions, Goal, Observed {
  /** Sees each snapshot with the metric to which its mesh is about to be adapted. */
  readonly onMetric?: (snapshot: Sized) => void;
}

const BUDGET = { vertices: 10_000, iterations: 7 };

/** ln of the factor by which the error per vertex must have fallen for one more mesh to be worth its time. */
const WORTHWHILE_GAIN = 0.4;

/**
 * The lift's estimate varies from mesh to mesh by more than the loop's usual test for settling allows. But a smooth flow
 * is served by the first mesh that meets the budget, and a shock by the second.
 */
function isServed(reached: Assessed<FlowSolution>): boolean {
  const { mesh, goal, solution } = reached;
  const meshes = Math.min(visitsAtSize(reached), iterationsDone(reached));
  return (
    Math.abs(mesh.vertexCount / (goal.vertices ?? NaN) - 1) <= 0.025 &&
    meshes >= (solution.outputs.maxMach > 1 ? 2 : 1) &&
    (gainOf(reached) ?? Infinity) < WORTHWHILE_GAIN
  );
}

/**
 * The whole adaptive loop for a potential flow, on meshes that serve its lift.
 *
 * @example of(snapshot(mesh)).pipe(adaptFlow({ mach: 0.5, alpha: 2 }))
 */
export function adaptFlow(options: AdaptFlowOptions): OperatorFunction<Snapshot, Assessed<FlowSolution>> {
  const {
    error,
    iterations = error === undefined ? BUDGET.iterations : undefined,
    vertices = error === undefined ? BUDGET.vertices : undefined,
    onProgress,
    onMetric,
    ...flow
  } = options;
  const endsEarly = error === undefined && options.iterations === undefined;
  return adapt({
    assess: pipe(
      solve(potentialFlow(flow), { onProgress }),
      estimate(liftError()),
      checkConvergence({ error, vertices, iterations }),
      map((reached): Assessed<FlowSolution> =>
        endsEarly && isServed(reached) ? { ...reached, status: 'converged' } : reached,
      ),
    ),
    improve: pipe(buildFlowMetric(), grade(1.5), tap<Sized>(onMetric), remesh({ onProgress })),
  });
}

export interface PolarOptions extends Omit<AdaptFlowOptions, 'alpha'> {
  /** In degrees. */
  readonly alphas: readonly number[];
}

/**
 * Adapts the flow at each angle in turn, from the mesh and solution of the last that converged, and emits every
 * iteration; the polar's points are those with the status `converged`. An angle that does not converge is passed over,
 * and the stream then ends with a failure that names it.
 *
 * @example of(snapshot(mesh)).pipe(polar({ mach: 0.3, alphas: [0, 2, 4] }), filter((s) => s.status === 'converged'))
 */
export function polar({ alphas, ...options }: PolarOptions): OperatorFunction<Snapshot, Assessed<FlowSolution>> {
  return concatMap((first) => {
    let start = first;
    let iteration = first.iteration;
    const failed: { readonly alpha: number; readonly reason: string }[] = [];
    const remember = (reached: Assessed<FlowSolution>): void => {
      iteration = reached.iteration + 1;
      if (reached.status === 'converged') start = { ...onNewMesh(reached, reached.mesh), notes: [] };
    };
    const atAngle = (alpha: number, index: number): Observable<Assessed<FlowSolution>> => {
      const memory = { ...start.memory, history: [], loop: { index, firstIteration: iteration } };
      return of({ ...start, iteration, memory }).pipe(
        adaptFlow({ ...options, alpha }),
        tap(remember),
        catchError((error: unknown) => {
          if (!(error instanceof Failure) || error.kind !== 'not-converged') throw error;
          failed.push({ alpha, reason: error.reason });
          return EMPTY;
        }),
      );
    };
    const ending = (): Observable<never> =>
      failed.length === 0
        ? EMPTY
        : throwError(() =>
            notConverged(`at alpha ${failed.map(({ alpha }) => alpha).join(', ')}: ${failed[0].reason}`),
          );
    return concat(from(alphas).pipe(concatMap(atAngle)), defer(ending));
  });
}
