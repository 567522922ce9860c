import { concatMap, EMPTY, fromEvent, map, merge, startWith, switchMap, tap, timer } from 'rxjs';
import { download, html } from '../src/view/page/dom.js';
import { Panel } from '../src/view/page/panel.js';
import type { RunEvent } from '../src/view/run/events.js';
import { unpackShot } from '../src/view/run/packed-frame.js';
import { Editor } from './editor.js';
import { runnerOf } from './runner.js';

/** A run starts once typing has paused for this long. */
const TYPING_MILLISECONDS = 400;

const stored = (id: string): string => document.getElementById(id)?.textContent ?? '';
const examples: readonly { name: string; title: string; text: string }[] = JSON.parse(stored('examples'));
const run = runnerOf(stored('worker'));

const menu = html(
  'select',
  { 'aria-label': 'Example' },
  ...examples.map(({ name, title }) => html('option', { value: name }, title)),
);
const stop = html('button', { type: 'button', class: 'switch' }, 'Stop');
const save = html('button', { type: 'button', title: 'Save this case, for rxfem run' }, 'Save');
const editor = new Editor();
const hint = html('footer', {}, 'Edit the case, and it runs again. All of it is computed in this browser.');
const results = html('main');
document.body.append(
  html('section', {}, html('nav', {}, html('strong', {}, 'rxfem'), menu, stop, save), editor.element, hint),
  results,
);
const panel = new Panel(results);

/** Edits outlast a look at another example. */
const drafts = new Map(examples.map(({ name, text }) => [name, text]));
let running = false;

function setRunning(now: boolean): void {
  running = now;
  stop.textContent = now ? 'Stop' : 'Run';
  if (!now) panel.interrupt();
}

function show(event: RunEvent): void {
  if (event.kind === 'start') panel.start({ title: event.heading.title });
  else if (event.kind === 'step') {
    const { figures, shot } = event;
    panel.add(figures, shot && (() => unpackShot(shot)), shot?.length);
  } else {
    const { line, message = '' } = event.ending;
    if (line !== undefined) editor.mark(line, message.replace(/^line \d+[,:] /, ''));
    panel.end(event.ending);
    setRunning(false);
  }
}

save.addEventListener('click', () => download(menu.value, editor.text, 'application/yaml'));

// Each of these cancels the running loop at once, and gives the wait before the next, or none.
const picks = fromEvent(menu, 'change').pipe(
  startWith(undefined),
  tap(() => (editor.text = drafts.get(menu.value) ?? '')),
  map(() => 0),
);
const edits = editor.edits.pipe(
  tap(() => drafts.set(menu.value, editor.text)),
  map(() => TYPING_MILLISECONDS),
);
const clicks = fromEvent(stop, 'click').pipe(map(() => (running ? undefined : 0)));

merge(picks, edits, clicks)
  .pipe(
    tap((wait) => setRunning(wait !== undefined)),
    switchMap((wait) => (wait === undefined ? EMPTY : timer(wait).pipe(concatMap(() => run(menu.value, editor.text))))),
  )
  .subscribe(show);
