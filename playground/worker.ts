// Runs each case that it is sent, and posts the run's events.
import { openCase } from '../src/io/case/case.js';
import { unwrap } from '../src/numerics/failure.js';
import { eventsOf } from '../src/view/run/events.js';

addEventListener('message', ({ data: { name, text } }: MessageEvent<{ name: string; text: string }>) => {
  eventsOf(openCase(text).then(unwrap), name).subscribe((event) => postMessage(event));
});
