import type { Observer } from 'rxjs';
import { invalidInput } from '../numerics/failure.js';
import { checkedFrameOf, type Viewable } from './frame.js';
import { Panel } from './page/panel.js';
import type { Look } from './picture/scene.js';
import { failedBy, figuresOf } from './run/figures.js';
import { packedLength } from './run/packed-frame.js';

/** Options of `viewer`. Those of `Look` set the controls at first. */
export interface ViewerOptions extends Look {
  /** The heading. */
  readonly title?: string;
}

/** An observer that draws what it is given. After `complete` or `error`, the next value starts a new run. */
export interface Viewer extends Observer<Viewable> {
  /** Takes it off the page. */
  remove(): void;
}

/**
 * The viewer of `report.html`, inside an element of your page, which it fills.
 *
 * @example loop.subscribe(viewer(document.body, { title: 'Corner', contours: true }))
 */
export function viewer(element: Element, { title, ...look }: ViewerOptions = {}): Viewer {
  if (typeof element?.append !== 'function') throw invalidInput('the viewer needs an element of a page to draw in');
  const panel = new Panel(element, look);
  panel.start({ title });
  let count = 0;
  return {
    next(content) {
      const frame = checkedFrameOf(content);
      if (count === 0) panel.start({ title });
      panel.add(figuresOf(content, count++), () => ({ frame }), packedLength({ frame }));
    },
    error: (error) => ((count = 0), panel.end(failedBy(error))),
    complete: () => ((count = 0), panel.end({ kind: 'done' })),
    remove: () => panel.remove(),
  };
}
