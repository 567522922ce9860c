import { catchError, endWith, map, of, startWith, type Observable } from 'rxjs';
import type { Case } from '../../io/case/case.js';
import { failedBy, type Ending, type Figures, type Heading } from './figures.js';
import { packShot } from './packed-frame.js';
import { StepMaker } from './steps.js';

/** What a viewer is told of a run elsewhere. A `shot` is packed. */
export type RunEvent =
  | { readonly kind: 'start'; readonly heading: Heading }
  | { readonly kind: 'step'; readonly figures: Figures; readonly shot?: Uint8Array }
  | { readonly kind: 'end'; readonly ending: Ending };

/** Runs a case, which `name` stands for if it has no title. A failure is its last event. */
export function eventsOf(opened: Case, name: string): Observable<RunEvent> {
  const maker = new StepMaker();
  const began = performance.now();
  return opened.run({ onMetric: maker.onMetric }).pipe(
    map((snapshot): RunEvent => {
      const { figures, shot } = maker.stepOf(snapshot, (performance.now() - began) / 1000);
      return { kind: 'step', figures, shot: packShot(shot) };
    }),
    startWith<RunEvent>({ kind: 'start', heading: { title: opened.title ?? name, source: opened.source } }),
    endWith<RunEvent, [RunEvent]>({ kind: 'end', ending: { kind: 'done' } }),
    catchError((error) => of<RunEvent>({ kind: 'end', ending: failedBy(error) })),
  );
}
