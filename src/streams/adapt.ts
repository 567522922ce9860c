import { EMPTY, concatMap, expand, of, throwError, type Observable, type OperatorFunction } from 'rxjs';
import { notConverged } from '../numerics/failure.js';
import type { Assessed, Checked, Snapshot } from '../operators/snapshot.js';
import { mapLater } from '../operators/stage.js';

export interface AdaptOptions<A extends Checked, Improve = OperatorFunction<Assessed, Snapshot>> {
  /** Solves and judges a mesh; ends with `checkConvergence`. */
  readonly assess: OperatorFunction<Snapshot, A>;
  /** Makes the next mesh. */
  readonly improve: Improve;
}

// Against a bare function type, TypeScript would settle A on seeing `improve`, before it has learnt it from `assess`.
type Improves<A> = OperatorFunction<NoInfer<A>, Snapshot> & { readonly name?: string };

/**
 * The adaptive loop: emits each assessed snapshot, and improves it for as long as its status is `running`.
 * If the goal is not met, the last snapshot is emitted and a `not-converged` failure follows. Unsubscribe to stop.
 *
 * @example
 * adapt({
 *   assess: pipe(solve(problem), estimate(residual(problem)), checkConvergence({ error: 1e-3 })),
 *   improve: pipe(buildMetric({ norm: 'H1' }), grade(1.5), remesh()),
 * })
 */
export function adapt<A extends Assessed>(options: AdaptOptions<A>): OperatorFunction<Snapshot, A>;
/** The loop for an `improve` that needs less than an estimated solution, or more. Declare it before the call. */
export function adapt<A extends Checked>(options: AdaptOptions<A, Improves<A>>): OperatorFunction<Snapshot, A>;
export function adapt<A extends Checked>({
  assess,
  improve,
}: AdaptOptions<A, Improves<A>>): OperatorFunction<Snapshot, A> {
  const next = (assessed: A): Observable<A> => {
    if (assessed.status === 'converged') return EMPTY;
    if (assessed.status === 'failed')
      return throwError(() => notConverged(assessed.notes.at(-1) ?? 'the goal was not met'));
    // Waiting a turn keeps the stack flat and the loop stoppable even when every stage is synchronous.
    return of(assessed).pipe(
      mapLater((told): A => ({ ...told, notes: [] })),
      improve,
      assess,
    );
  };
  return concatMap((first) => of(first).pipe(assess, expand(next)));
}
