import type { Metric } from '../../numerics/metric/metric.js';
import { frameOf, type Viewable } from '../frame.js';
import { figuresOf, type Figures } from './figures.js';
import type { Shot } from './packed-frame.js';

/** Turns what a loop gives into steps. Each gets the metric that was built after the one before it. */
export class StepMaker {
  private count = 0;
  private asked?: Metric;

  /** For a case's `onMetric`. */
  readonly onMetric = ({ metric }: { readonly metric: Metric }): void => void (this.asked = metric);

  stepOf(content: Viewable, seconds?: number): { readonly figures: Figures; readonly shot: Shot } {
    const shot = { frame: frameOf(content), madeFor: this.asked };
    this.asked = undefined;
    return { figures: figuresOf(content, this.count++, seconds), shot };
  }
}
