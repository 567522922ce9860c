import { lastValueFrom, takeUntil, tap, type Observable } from 'rxjs';
import type { RunOptions } from '../io/case/model.js';
import { recordOf, type IterationRecord } from '../io/history.js';
import type { Assessed } from '../operators/snapshot.js';
import { Recording } from '../view/run/recording.js';
import { watchInterruption } from './interruption.js';
import { openDisplay, type Display } from './progress.js';

/** How a run ended, with all that it had reached. */
export interface Outcome<A> {
  readonly last?: A;
  readonly records: readonly IterationRecord[];
  readonly recording: Recording;
  /** What ended it early; the command rethrows this once the results are safe. */
  readonly error?: unknown;
  readonly interrupted: boolean;
}

/** What a loop may use of the run that follows it. */
export interface Following {
  readonly display: Display;
  /** Those so far. */
  readonly records: readonly IterationRecord[];
}

/**
 * Runs a loop to its end or to Ctrl-C, with progress on standard error and, for `json`, a line an iteration.
 * `out` is the folder of its results. A resumed run has `earlier` records.
 */
export async function follow<A extends Assessed>(
  start: (options: Pick<RunOptions, 'onProgress' | 'onMetric'>, following: Following) => Observable<A>,
  { json = false, out }: { readonly json?: boolean; readonly out: string },
  earlier: readonly IterationRecord[] = [],
): Promise<Outcome<A>> {
  const display = await openDisplay();
  const began = performance.now() - 1000 * (earlier.at(-1)?.seconds ?? 0);
  const records = [...earlier];
  const recording = new Recording(earlier);
  const told = new Set<string>();
  let last: A | undefined;
  let interrupted = false;

  const tell = (notes: readonly string[] = []): void => {
    for (const note of notes) {
      if (!told.has(note)) display.note(note);
      told.add(note);
    }
  };
  const show = (snapshot: A): void => {
    last = snapshot;
    const record = recordOf(snapshot, (performance.now() - began) / 1000);
    records.push(record);
    recording.add(snapshot, record.seconds);
    // The last note of a failed loop comes again as its error.
    const notes = snapshot.status === 'failed' ? snapshot.notes.slice(0, -1) : snapshot.notes;
    // What is said of a solution may not hold for the next, so it waits until that solution is a result.
    tell(snapshot.status === 'running' ? notes.filter((note) => !snapshot.solution.notes?.includes(note)) : notes);
    display.iteration(record, snapshot.goal);
    if (json) process.stdout.write(`${JSON.stringify(record)}\n`);
  };
  const interruption = (await watchInterruption(out)).pipe(tap(() => (interrupted = true)));

  try {
    const run = start({ onProgress: display.inner, onMetric: recording.onMetric }, { display, records }).pipe(
      tap(show),
      takeUntil(interruption),
    );
    await lastValueFrom(run, { defaultValue: undefined });
    return { last, records, recording, interrupted };
  } catch (error) {
    return { last, records, recording, error, interrupted };
  } finally {
    tell(last?.solution.notes);
    display.stop();
  }
}

/** Ends a command as its run ended. */
export function conclude({ error, interrupted }: Outcome<unknown>): void {
  if (error !== undefined) throw error;
  if (interrupted) process.exitCode = 130;
}
