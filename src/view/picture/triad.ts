import { axesOf, type Direction, type Size } from './camera.js';
import { letteringOf } from './lettering.js';

const [MARGIN, LENGTH] = [44, 24];
/** Nearer than any mesh. */
const IN_FRONT = 1e30;

/** The segments of three named axes in the lower left corner. `density` is as in a scene. */
export function triadOf(direction: Direction, { height }: Size, density: number): number[] {
  const [right, down] = axesOf(direction);
  const origin = [MARGIN, height / density - MARGIN];
  const segments = ['x', 'y', 'z'].flatMap((text, axis) => {
    const [x, y] = [right[axis], down[axis]];
    const shown = Math.hypot(x, y);
    if (shown < 0.1) return [];
    const beyond = LENGTH + 9 / shown;
    const label = letteringOf({
      x: origin[0] + beyond * x,
      y: Math.round(origin[1] + beyond * y) + 4,
      text,
      anchor: 'middle',
    });
    return [...origin, 0, origin[0] + LENGTH * x, origin[1] + LENGTH * y, 0, ...label];
  });
  return segments.map((entry, i) => (i % 3 === 2 ? IN_FRONT : entry * density));
}
