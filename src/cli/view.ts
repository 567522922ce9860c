import { unwatchFile, watchFile } from 'node:fs';
import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import { catchError, firstValueFrom, Observable, of, ReplaySubject, startWith, switchMap } from 'rxjs';
import { isCaseName } from '../io/file-names.js';
import { Broadcast } from '../node/broadcast.js';
import { Failure, invalidInput, limitExceeded } from '../numerics/failure.js';
import { frameOf } from '../view/frame.js';
import { documentOf } from '../view/run/document.js';
import type { RunEvent } from '../view/run/events.js';
import { failedBy, figuresOf } from '../view/run/figures.js';
import { packShot } from '../view/run/packed-frame.js';
import { REEL_LIMITS } from '../view/run/reel.js';
import { say } from './messages.js';
import { serve, type ServeFlags } from './serve.js';
import { loadViewable, type ViewableFlags } from './viewable.js';

type ViewFlags = ServeFlags & ViewableFlags;

const POLL_MILLISECONDS = 300;

/** Polling, unlike a watcher, survives editors that save by renaming. */
const savesOf = (path: string): Observable<unknown> =>
  new Observable((subscriber) => {
    watchFile(path, { interval: POLL_MILLISECONDS }, (stats) => subscriber.next(stats));
    return () => unwatchFile(path);
  });

const runInThread = (path: string): Observable<RunEvent> =>
  new Observable<RunEvent>((subscriber) => {
    const worker = new Worker(new URL('view-thread.js', import.meta.url), { workerData: path });
    worker.on('message', (event: RunEvent) => subscriber.next(event)).on('error', (error) => subscriber.error(error));
    return () => void worker.terminate();
  }).pipe(catchError((error) => of<RunEvent>({ kind: 'end', ending: failedBy(error) })));

/** Runs the case anew whenever it is saved. If the first run fails at once, so does the command. */
async function viewCase(path: string, flags: ViewFlags): Promise<void> {
  if ((flags.fields ?? flags.metric) !== undefined)
    throw invalidInput('--fields and --metric go with a mesh, not a case');
  const broadcast = new Broadcast();
  const outcomes = new ReplaySubject<RunEvent>(1);
  let serving = false;
  const runs = savesOf(path)
    .pipe(
      startWith(undefined),
      switchMap(() => runInThread(path)),
    )
    .subscribe((event) => {
      broadcast.next(event);
      if (event.kind !== 'start') outcomes.next(event);
      if (event.kind === 'end' && serving) say(`${event.ending.message ?? 'done'}; saving ${path} runs it again`);
    });
  try {
    const first = await firstValueFrom(outcomes);
    if (first.kind === 'end') throw new Failure(first.ending.cause ?? 'invalid-input', first.ending.message ?? '');
    serving = true;
    await serve(documentOf(basename(path)), flags, broadcast.listen);
  } finally {
    runs.unsubscribe();
  }
}

async function viewMesh(path: string, flags: ViewFlags): Promise<void> {
  const content = await loadViewable(path, flags);
  const title = basename(path);
  const shot = packShot({ frame: frameOf(content) });
  if (shot.length > REEL_LIMITS.last)
    throw limitExceeded(`a page holds ${REEL_LIMITS.last / 1e6} MB of a mesh, and this needs more; use rxfem picture`, {
      file: path,
    });
  const page = documentOf(title, [
    { kind: 'start', heading: { title } },
    { kind: 'step', figures: figuresOf(content, 0), shot },
    { kind: 'end', ending: { kind: 'done' } },
  ]);
  await serve(page, flags);
}

export const viewCommand = (path: string, flags: ViewFlags): Promise<void> =>
  (isCaseName(path) ? viewCase : viewMesh)(path, flags);
