import type { Observer } from 'rxjs';
import type { Sized } from '../operators/snapshot.js';
import { checkedFrameOf, type Viewable } from './frame.js';
import { failedBy, type Ending } from './run/figures.js';
import { Recording } from './run/recording.js';

/** Options of `reporter`. */
export interface ReporterOptions {
  /** The page's heading. */
  readonly title?: string;
}

/** An observer that remembers a run, in bounded memory. */
export interface Reporter extends Observer<Viewable> {
  /** Shows it the metric that the next mesh is made for: give it to a case's `run`, or `tap` it before `remesh`. */
  readonly onMetric: (snapshot: Pick<Sized, 'metric'>) => void;
  /** The bytes of a self-contained page that shows all that it has seen so far. */
  toHtml(): Uint8Array;
}

/**
 * Makes the `report.html` of the command line for any loop.
 *
 * @example
 * const report = reporter({ title: 'Corner' });
 * await lastValueFrom(loop.pipe(tap(report)));
 * await writeFile('report.html', report.toHtml());
 */
export function reporter({ title }: ReporterOptions = {}): Reporter {
  const recording = new Recording();
  const began = performance.now();
  let ending: Ending = { kind: 'stopped' };
  return {
    next(content) {
      checkedFrameOf(content);
      recording.add(content, content.iteration === undefined ? undefined : (performance.now() - began) / 1000);
    },
    error: (error) => void (ending = failedBy(error)),
    complete: () => void (ending = { kind: 'done' }),
    onMetric: recording.onMetric,
    toHtml: () => recording.toHtml({ title }, ending),
  };
}
