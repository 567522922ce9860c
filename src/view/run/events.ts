import { catchError, concat, concatAll, from, map, of, type Observable } from 'rxjs';
import type { Case } from '../../io/case/case.js';
import { failedBy, type Ending, type Figures, type Heading } from './figures.js';
import { packShot } from './packed-frame.js';
import { StepMaker } from './steps.js';

/** What a viewer is told of a run elsewhere. A `shot` is packed. */
export type RunEvent =
  | { readonly kind: 'start'; readonly heading: Heading }
  | { readonly kind: 'step'; readonly figures: Figures; readonly shot?: Uint8Array }
  | { readonly kind: 'end'; readonly ending: Ending };

function stepsOf(opened: Case): Observable<RunEvent> {
  const maker = new StepMaker();
  const began = performance.now();
  return opened.run({ onMetric: maker.onMetric }).pipe(
    map((snapshot) => {
      const { figures, shot } = maker.stepOf(snapshot, (performance.now() - began) / 1000);
      return { kind: 'step', figures, shot: packShot(shot) };
    }),
  );
}

/** Runs a case, which `name` stands for if it has no title. Whatever fails, there is one start and one end. */
export function eventsOf(opening: Promise<Case>, name: string): Observable<RunEvent> {
  const start = (opened?: Case): Observable<RunEvent> =>
    of({ kind: 'start', heading: { title: opened?.title ?? name, source: opened?.source } } as const);
  const end = (ending: Ending): Observable<RunEvent> => of({ kind: 'end', ending } as const);
  const events = opening.then(
    (opened) => concat(start(opened), stepsOf(opened), end({ kind: 'done' })),
    (error) => concat(start(), end(failedBy(error))),
  );
  return from(events).pipe(
    concatAll(),
    catchError((error) => end(failedBy(error))),
  );
}
