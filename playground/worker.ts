// Runs each case that it is sent, and posts the run's events.
import { either as E } from 'fp-ts';
import { openCase } from '../src/io/case/case.js';
import { eventsOf, type RunEvent } from '../src/view/run/events.js';
import { failedBy } from '../src/view/run/figures.js';

const post = (event: RunEvent): void => postMessage(event, { transfer: event.kind === 'step' && event.shot ? [event.shot.buffer] : [] });
const fail = (error: unknown): void => post({ kind: 'end', ending: failedBy(error) });

addEventListener('message', ({ data: { name, text } }: MessageEvent<{ name: string; text: string }>) => {
  openCase(text)
    .then((opened) => (E.isLeft(opened) ? fail(opened.left) : eventsOf(opened.right, name).subscribe(post)))
    .catch(fail);
});
