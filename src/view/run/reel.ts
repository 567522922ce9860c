import type { Figures } from './figures.js';

/** A step of a run. `F` is its picture's data, in whatever form. */
export interface Step<F> {
  /** Counts all steps that were added, from 0. */
  readonly index: number;
  readonly figures: Figures;
  readonly bytes: number;
  frame?: F;
}

export const REEL_LIMITS = {
  /** The bytes of the last frame. */
  last: 100e6,
  /** The bytes of the frame before it, on whose mesh the last one's metric lies; and again, of all earlier together. */
  earlier: 16e6,
  frames: 200,
  steps: 2000,
};

/** Of all but the ends, the one that leaves the smallest gap for its weight. */
function leastMissed<F>(steps: readonly Step<F>[], weight: (step: Step<F>) => number): number {
  let [least, found] = [Infinity, 0];
  for (let i = 1; i < steps.length - 1; i++) {
    const loss = (steps[i + 1].index - steps[i - 1].index) / weight(steps[i]);
    if (loss < least) [least, found] = [loss, i];
  }
  return found;
}

/** The steps of a run, in bounded memory: as it grows, frames and then figures are thinned out evenly. */
export class Reel<F> {
  readonly steps: Step<F>[] = [];
  private added = 0;
  private framed: Step<F>[] = [];

  add(figures: Figures, frame?: F, bytes = 0): void {
    const step = { index: this.added++, figures, bytes, frame: bytes <= REEL_LIMITS.last ? frame : undefined };
    this.steps.push(step);
    if (step.frame !== undefined) this.framed.push(step);
    this.thinFrames();
    if (this.steps.length <= REEL_LIMITS.steps) return;
    this.steps.splice(
      leastMissed(this.steps, ({ frame }) => (frame === undefined ? 1 : 0)),
      1,
    );
  }

  private thinFrames(): void {
    const drop = (position: number): void => void (this.framed.splice(position, 1)[0].frame = undefined);
    if ((this.framed.at(-2)?.bytes ?? 0) > REEL_LIMITS.earlier) drop(this.framed.length - 2);
    for (;;) {
      const earlier = this.framed.slice(0, -2).reduce((sum, { bytes }) => sum + bytes, 0);
      const isHeavy = earlier > REEL_LIMITS.earlier;
      if (!isHeavy && this.framed.length <= REEL_LIMITS.frames) return;
      drop(leastMissed(this.framed.slice(0, -1), ({ bytes }) => (isHeavy ? bytes : 1)));
    }
  }
}
