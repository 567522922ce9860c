import { EMPTY, concat, concatMap, defer, of, tap, type Observable, type OperatorFunction } from 'rxjs';
import { onNewMesh, type Snapshot } from '../operators/snapshot.js';

/**
 * Runs loops one after another, each from the last snapshot of the one before, and emits the snapshots of all.
 * Iteration numbers run on; each loop has a fresh memory and counts its own `iterations`.
 *
 * @example of(snapshot(mesh)).pipe(inSequence(remeshing, polishing))
 */
export function inSequence<A extends Snapshot>(
  ...loops: readonly OperatorFunction<Snapshot, A>[]
): OperatorFunction<Snapshot, A> {
  const from = (start: Snapshot, index: number): Observable<A> =>
    defer(() => {
      let last: A | undefined;
      const rest = (): Observable<A> => {
        if (!last || index + 1 === loops.length) return EMPTY;
        const loop = { index: index + 1, firstIteration: last.iteration + 1 };
        return from({ ...onNewMesh(last, last.mesh), memory: { loop }, notes: [] }, loop.index);
      };
      return concat(
        of(start).pipe(
          loops[index],
          tap((snapshot) => (last = snapshot)),
        ),
        defer(rest),
      );
    });
  // A snapshot saved in a later loop goes back to that loop.
  return concatMap((start) => from(start, start.memory.loop?.index ?? 0));
}
