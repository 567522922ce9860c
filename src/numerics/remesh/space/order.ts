import { STRIDE } from './measures.js';

const LEAF_SIZE = 8;

/** Sorts vertices along a Z-curve by halving their box again and again, so that near vertices get near numbers. */
export function sortByPlace(points: Float64Array, vertices: Int32Array, from = 0, to = vertices.length): void {
  while (to - from > LEAF_SIZE) {
    let [axis, middle, widest] = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      let min = Infinity;
      let max = -Infinity;
      for (let i = from; i < to; i++) {
        const x = points[STRIDE * vertices[i] + k];
        if (x < min) min = x;
        if (x > max) max = x;
      }
      if (max - min > widest) [axis, middle, widest] = [k, (min + max) / 2, max - min];
    }
    let cut = from;
    for (let i = from; i < to; i++) {
      const vertex = vertices[i];
      if (points[STRIDE * vertex + axis] >= middle) continue;
      vertices[i] = vertices[cut];
      vertices[cut++] = vertex;
    }
    if (cut === from || cut === to) return;
    sortByPlace(points, vertices, from, cut);
    from = cut;
  }
}
