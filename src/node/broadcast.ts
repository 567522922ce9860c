import type { ServerResponse } from 'node:http';
import { ByteBuffer } from '../io/bytes/byte-buffer.js';
import { putEvent } from '../view/run/document.js';
import type { RunEvent } from '../view/run/events.js';
import { Reel } from '../view/run/reel.js';

interface Run {
  readonly start: RunEvent;
  readonly reel: Reel<Uint8Array>;
  end?: RunEvent;
}

/** How far a page has heard: of which run, up to which step, and whether its end. */
interface Heard {
  run?: Run;
  index: number;
  end?: RunEvent;
}

/** Tells pages of the latest run as server-sent events. A late or slow page gets what is still kept; nothing queues. */
export class Broadcast {
  private run: Run = { start: { kind: 'start', heading: {} }, reel: new Reel() };
  private readonly listeners = new Map<ServerResponse, Heard>();

  next(event: RunEvent): void {
    if (event.kind === 'start') this.run = { start: event, reel: new Reel() };
    else if (event.kind === 'step') this.run.reel.add(event.figures, event.shot, event.shot?.length);
    else this.run.end = event;
    for (const [stream, heard] of this.listeners) this.tell(stream, heard);
  }

  readonly listen = (stream: ServerResponse): void => {
    const heard = { index: -1 };
    this.listeners.set(stream, heard);
    stream.on('drain', () => this.tell(stream, heard)).on('close', () => this.listeners.delete(stream));
    this.tell(stream, heard);
  };

  private tell(stream: ServerResponse, heard: Heard): void {
    while (!stream.writableNeedDrain) {
      const event = this.advance(heard);
      if (!event) return;
      const out = new ByteBuffer();
      out.text('data: ');
      putEvent(out, event, '\ndata: ');
      out.text('\n\n');
      stream.write(out.finish());
    }
  }

  private advance(heard: Heard): RunEvent | undefined {
    const { run } = this;
    if (heard.run !== run) {
      [heard.run, heard.index] = [run, -1];
      return run.start;
    }
    const step = run.reel.steps.find(({ index }) => index > heard.index);
    if (!step) return heard.end === run.end ? undefined : (heard.end = run.end);
    heard.index = step.index;
    return { kind: 'step', figures: step.figures, shot: step.frame };
  }
}
