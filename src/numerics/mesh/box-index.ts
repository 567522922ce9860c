import Flatbush from 'flatbush';
import type { Indices, Reals } from '../arrays.js';

/** A tree of the boxes, in x and y, of edges (`width` 2) or triangles (3) whose points have `axes` coordinates. */
export function boxIndex(p: Reals, axes: number, table: Indices, width: number): Flatbush {
  const index = new Flatbush(table.length / width);
  for (let at = 0; at < table.length; at += width) {
    const a = table[at] * axes;
    const b = table[at + 1] * axes;
    const c = table[at + width - 1] * axes;
    index.add(
      Math.min(p[a], p[b], p[c]),
      Math.min(p[a + 1], p[b + 1], p[c + 1]),
      Math.max(p[a], p[b], p[c]),
      Math.max(p[a + 1], p[b + 1], p[c + 1]),
    );
  }
  index.finish();
  return index;
}
