// The script of report.html and of `rxfem view`.
import type { RunEvent } from '../run/events.js';
import { unpackShot } from '../run/packed-frame.js';
import { Panel } from './panel.js';

const panel = new Panel(document.body);

function bytesOf(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** `weight` is the memory that a character of a shot costs; a report's shots are in its page anyway. */
function receive(text: string, weight: number): void {
  const split = text.indexOf('\n');
  const event: RunEvent = JSON.parse(split < 0 ? text : text.slice(0, split));
  if (event.kind === 'start') {
    document.title = event.heading.title ?? 'rxfem';
    panel.start(event.heading);
  } else if (event.kind === 'end') panel.end(event.ending);
  else
    panel.add(
      event.figures,
      split < 0 ? undefined : () => unpackShot(bytesOf(text.slice(split + 1))),
      weight * text.length,
    );
}

const stored = document.querySelectorAll('script.event');
for (const { textContent } of stored) receive(textContent, 0);
if (stored.length === 0) {
  const source = new EventSource('events');
  source.onmessage = ({ data }) => receive(data, 0.75);
  source.onerror = () => {
    source.close();
    panel.interrupt();
  };
}
