import type { Reals } from '../arrays.js';
import type { Chain } from './chains.js';
import type { BSpline } from './curve.js';
import { isStraight, polylineOf, type Polyline } from './polyline.js';

/**
 * Splits each vertex's turn between its two edges, in proportion to their lengths and curvatures. Returns, for each
 * edge, the angle from the tangent at its start to the chord, and from the chord to the tangent at its end.
 * Both shares have the turn's sign, so a convex chain gives a convex curve; points of a circle give that circle.
 */
function tangentAngles(line: Polyline): Float64Array {
  const count = line.edgeCount;
  const angles = new Float64Array(2 * count);
  const weight = (vertex: number, edge: number, neighbor: number, edgeBeyond: number): number => {
    if (isStraight(line, edge)) return 0;
    if (line.isEnd(neighbor)) return line.length(edge);
    const beyond = isStraight(line, edgeBeyond)
      ? (2 * Math.sin(line.turn(neighbor))) / line.length(edge)
      : line.curvature(neighbor);
    const ratio = beyond / line.curvature(vertex);
    // The curvature a third of the way along the edge, limited so that a flat neighborhood stays flat.
    return line.length(edge) * Math.max(0, Math.min((2 + ratio) / 3, 4 * Math.abs(ratio), 3));
  };
  for (let i = line.periodic ? 0 : 1; i < count; i++) {
    const turn = line.turn(i);
    if (turn === 0) continue;
    const before = weight(i, i - 1, i - 1, i - 2);
    const after = weight(i, i, i + 1, i + 1);
    if (before + after === 0) continue;
    const share = Math.atan2(before * Math.sin(turn), after + before * Math.cos(turn));
    angles[2 * ((i + count - 1) % count) + 1] = share;
    angles[2 * i] = after === 0 ? 0 : turn - share;
  }
  if (!line.periodic) {
    angles[0] = angles[1];
    angles[2 * count - 1] = angles[2 * count - 2];
  }
  return angles.map((angle) => Math.max(-Math.PI / 2, Math.min(Math.PI / 2, angle)));
}

/**
 * A smooth curve through a chain's vertices, or nothing if the chain is straight. Each edge gets a rational cubic, which
 * is a circular arc where its two angles agree. Vertex `i` is at knot `3i + 1`, the length of the chain up to it.
 */
export function fitChain(coordinates: Reals, chain: Chain): BSpline | undefined {
  const line = polylineOf(coordinates, chain);
  const count = line.edgeCount;
  if (chain.vertices.every((_, i) => line.turn(i) === 0)) return undefined;
  const angles = tangentAngles(line);
  const knots = new Float64Array(3 * count + 5);
  const controls = new Float64Array(2 * (3 * count + 1));
  const weights = new Float64Array(3 * count + 1).fill(1);
  chain.vertices.forEach((vertex, i) => controls.set(coordinates.subarray(2 * vertex, 2 * vertex + 2), 6 * i));
  for (let i = 0; i < count; i++) {
    const dx = controls[6 * i + 6] - controls[6 * i];
    const dy = controls[6 * i + 7] - controls[6 * i + 1];
    for (const end of [0, 1]) {
      const sign = 2 * end - 1;
      const cos = Math.cos(angles[2 * i + end]);
      const sin = sign * Math.sin(angles[2 * i + end]);
      const control = 3 * i + 1 + end;
      weights[control] = (1 + 2 * cos) / 3;
      controls[2 * control] = controls[6 * (i + end)] - (sign * (cos * dx - sin * dy)) / (1 + 2 * cos);
      controls[2 * control + 1] = controls[6 * (i + end) + 1] - (sign * (sin * dx + cos * dy)) / (1 + 2 * cos);
    }
    knots.fill(knots[3 * i + 1] + line.length(i), 3 * i + 4, 3 * i + 8);
  }
  return { kind: 'bspline', degree: 3, knots, controls, weights };
}
