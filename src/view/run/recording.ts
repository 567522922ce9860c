import type { Viewable } from '../frame.js';
import { documentOf } from './document.js';
import type { RunEvent } from './events.js';
import type { Ending, Figures, Heading } from './figures.js';
import { packedLength, packShot, type Shot } from './packed-frame.js';
import { Reel } from './reel.js';
import { StepMaker } from './steps.js';

/** A run on its way into a report. Nothing is encoded before the end, so frames that are thinned out cost no time. */
export class Recording extends StepMaker {
  private readonly reel = new Reel<Shot>();

  /** `earlier` steps have no pictures. */
  constructor(earlier: readonly Figures[] = []) {
    super();
    for (const figures of earlier) this.reel.add(figures);
  }

  add(content: Viewable, seconds?: number): void {
    const { figures, shot } = this.stepOf(content, seconds);
    this.reel.add(figures, shot, packedLength(shot));
  }

  toHtml(heading: Heading, ending: Ending): Uint8Array {
    const steps = this.reel.steps.map(({ figures, frame }, i, all): RunEvent => {
      const madeFor = all[i - 1]?.frame && frame?.madeFor;
      return { kind: 'step', figures, shot: frame && packShot({ ...frame, madeFor }) };
    });
    return documentOf(heading.title ?? 'rxfem', [{ kind: 'start', heading }, ...steps, { kind: 'end', ending }]);
  }
}
