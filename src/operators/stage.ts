import { Observable, concatMap, type OperatorFunction } from 'rxjs';
import type { Snapshot } from './snapshot.js';

/** An operator that needs snapshots of type `Needs`, keeps all that they hold, and adds `Adds`. */
export type Stage<Needs extends Snapshot, Adds> = <T extends Needs>(source: Observable<T>) => Observable<T & Adds>;

/** An operator that needs snapshots of type `Needs`, and gives the next iteration's on a new mesh. */
export type MeshStage<Needs extends Snapshot> = <T extends Needs>(source: Observable<T>) => Observable<Snapshot>;

/** Runs `task` on a later turn of the event loop. Timers wait 1 to 4 ms, so they are the last resort. */
function later(task: () => void): () => void {
  if (typeof setImmediate === 'function') {
    const handle = setImmediate(task);
    return () => clearImmediate(handle);
  }
  const handle = setTimeout(task);
  return () => clearTimeout(handle);
}

/** Like `map`, but each call waits its turn in the event loop, so that unsubscribing and Ctrl-C get theirs. */
export function mapLater<A, B>(work: (value: A) => B): OperatorFunction<A, B> {
  return concatMap(
    (value) =>
      new Observable<B>((subscriber) =>
        later(() => {
          let result: B;
          try {
            result = work(value);
          } catch (error) {
            return subscriber.error(error);
          }
          subscriber.next(result);
          subscriber.complete();
        }),
      ),
  );
}

/** Makes a stage from a pure function that returns what to add. What it throws goes to the error channel. */
export function stage<Needs extends Snapshot, Adds extends object>(
  work: (snapshot: Needs) => Adds,
): Stage<Needs, Adds> {
  return (source) => source.pipe(mapLater((snapshot) => ({ ...snapshot, ...work(snapshot) })));
}
