import type { Indices } from '../numerics/arrays.js';
import { edgesOf } from '../numerics/mesh/topology.js';

/** Two copies of a point may differ by this share of the largest coordinate: a few steps of single precision. */
const ROUNDING = 4e-7;
/** But not by more than this share of their open edges, so that fine detail stays. */
const SHARE_OF_EDGE = 1e-3;
/** An edge this far below the rounding is itself two copies of one point, as at the pole of a sphere. */
const NO_EDGE = 1e-7;
/** Copies lie next to each other in the sorted order; this bounds the search whatever the file holds. */
const WINDOW = 64;

/**
 * CAD programs triangulate each face alone, and the copies of a shared point can differ in their last digits.
 * Gives such copies on open edges the same coordinates, and returns whether there were any.
 */
export function closeCracks(coordinates: Float64Array, triangles: Indices): boolean {
  const vertexCount = coordinates.length / 3;
  const { vertices, ofCells, count } = edgesOf({ dimension: 2, vertexCount, cells: triangles });
  const uses = new Int32Array(count);
  for (const edge of ofCells) uses[edge]++;
  const distance = (a: number, b: number): number =>
    Math.hypot(...[0, 1, 2].map((axis) => coordinates[3 * a + axis] - coordinates[3 * b + axis]));
  const rounding = ROUNDING * coordinates.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0);
  const reaches = new Map<number, number>();
  vertices.forEach((vertex, end) => {
    if (uses[end >> 1] !== 1) return;
    const length = distance(vertex, vertices[end ^ 1]);
    const reach = length < NO_EDGE * rounding ? rounding : SHARE_OF_EDGE * length;
    reaches.set(vertex, Math.min(reaches.get(vertex) ?? rounding, reach));
  });

  // Along a direction that no face of a part is likely to be square to.
  const height = (v: number): number =>
    0.51 * coordinates[3 * v] + 0.573 * coordinates[3 * v + 1] + 0.6415 * coordinates[3 * v + 2];
  const open = Array.from(reaches, ([vertex, reach]) => ({ vertex, reach, height: height(vertex) })).sort(
    (a, b) => a.height - b.height,
  );
  let closed = false;
  open.forEach(({ vertex, reach, height }, i) => {
    for (let j = i - 1; j >= Math.max(0, i - WINDOW) && height - open[j].height <= reach; j--) {
      if (distance(vertex, open[j].vertex) > Math.min(reach, open[j].reach)) continue;
      coordinates.copyWithin(3 * vertex, 3 * open[j].vertex, 3 * open[j].vertex + 3);
      closed = true;
      return;
    }
  });
  return closed;
}
