import type { Dimension } from './mesh.js';
import { CELL_EDGES } from './topology.js';

/**
 * A simplex cut into 4 or 8 by the middles of its edges, as local nodes of a quadratic cell.
 * In space this is Bey's order, under which repeated cutting makes only three shapes.
 */
export const CHILDREN = {
  2: [
    [0, 5, 4],
    [5, 1, 3],
    [4, 3, 2],
    [3, 4, 5],
  ],
  3: [
    [0, 4, 5, 6],
    [4, 1, 7, 8],
    [5, 7, 2, 9],
    [6, 8, 9, 3],
    [4, 5, 6, 8],
    [4, 5, 7, 8],
    [5, 6, 8, 9],
    [5, 7, 8, 9],
  ],
} as const;

/** The barycentric coordinates of a quadratic cell's nodes. */
export function quadraticNodes(dimension: Dimension): number[][] {
  const vertices = Array.from({ length: dimension + 1 }, (_, k) => k);
  const pairs = [...vertices.map((k) => [k, k]), ...CELL_EDGES[dimension]];
  return pairs.map(([i, j]) => vertices.map((k) => (Number(k === i) + Number(k === j)) / 2));
}

/** Writes points given in a part of a cell in the cell's own coordinates. The part's corners are at `parts[at]`. */
export function fromPart(
  points: ArrayLike<number>,
  parts: ArrayLike<number>,
  at: number,
  width: number,
  out: Float64Array,
): void {
  for (let base = 0; base < points.length; base += width) {
    for (let k = 0; k < width; k++) {
      let share = 0;
      for (let corner = 0; corner < width; corner++) share += points[base + corner] * parts[at + corner * width + k];
      out[base + k] = share;
    }
  }
}
