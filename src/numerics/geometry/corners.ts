import { invalidInput } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { chainsOf, type Chain } from './chains.js';
import { isStraight, polylineOf, type Polyline } from './polyline.js';

/** In degrees. */
export const DEFAULT_CORNER_ANGLE = 40;

export function checkCornerAngle(degrees: number): void {
  if (!(degrees >= 0 && degrees <= 180))
    throw invalidInput(`must be from 0 to 180 degrees, not ${degrees}`, { key: 'cornerAngle' });
}

/** A smaller turn may be the rounding of a file's digits, and is no reason to pin a vertex. */
const SMALLEST_KINK = (0.2 * Math.PI) / 180;

/** Whether vertex `i` turns far more than the curves on its two sides would make it. */
function isKink(line: Polyline, i: number): boolean {
  const turn = line.turn(i);
  if (Math.abs(turn) < SMALLEST_KINK) return false;
  const straightBefore = isStraight(line, i - 1);
  const straightAfter = isStraight(line, i);
  // One edge between straight runs is a chamfer: nothing shows that it is round.
  const lastBend = (vertex: number, edge: number): boolean => line.isEnd(vertex) || isStraight(line, edge);
  if ((straightBefore && lastBend(i + 1, i + 1)) || (straightAfter && lastBend(i - 1, i - 2))) return true;
  const before = straightBefore ? 0 : line.curvature(line.isEnd(i - 1) ? i + 1 : i - 1) * line.length(i - 1);
  const after = straightAfter ? 0 : line.curvature(line.isEnd(i + 1) ? i - 1 : i + 1) * line.length(i);
  const excess = Math.abs(turn - (before + after) / 2);
  const explained = (Math.abs(before) + Math.abs(after)) / 2;
  if (straightBefore || straightAfter) return excess > Math.max(SMALLEST_KINK, 2 * explained);
  // The tip of a coarse ellipse has an excess too, but its neighbors turn nearly as much as it does.
  const neighbors = Math.max(Math.abs(line.turn(i - 1)), Math.abs(line.turn(i + 1)));
  return excess > 4 * explained && Math.abs(turn) > 4 * neighbors;
}

/**
 * Flags the corners of a plane mesh: declared ones, turns above `cornerAngle` (in degrees), kinks, changes of label,
 * and ends and junctions of lines. Lines in space bring their own `measure`.
 */
export function cornersOf(
  mesh: Pick<Mesh, 'coordinates' | 'vertexCount' | 'facets' | 'labels' | 'corners'>,
  cornerAngle: number,
  measure = (chain: Chain): Polyline => polylineOf(mesh.coordinates, chain),
): Uint8Array {
  const isCorner = new Uint8Array(mesh.vertexCount);
  const flag = (test: (line: Polyline, i: number) => boolean): void => {
    for (const chain of chainsOf(mesh, isCorner)) {
      const line = measure(chain);
      chain.vertices.forEach((vertex, i) => {
        if (line.isEnd(i) || test(line, i)) isCorner[vertex] = 1;
      });
    }
  };
  for (const vertex of mesh.corners) isCorner[vertex] = 1;
  // The slack keeps a regular polygon whose turns equal the angle from being split by round-off.
  flag((line, i) => Math.abs(line.turn(i)) > ((cornerAngle * Math.PI) / 180) * (1 + 1e-6));
  // Kinks come before labels, so that a short arc is known by the curve that goes on under another label.
  flag(isKink);
  const labelAt = new Float64Array(mesh.vertexCount).fill(NaN);
  mesh.facets.forEach((vertex, at) => {
    const label = mesh.labels[at >> 1];
    if (!Number.isNaN(labelAt[vertex]) && labelAt[vertex] !== label) isCorner[vertex] = 1;
    labelAt[vertex] = label;
  });
  return isCorner;
}
