import type { Reals } from '../arrays.js';
import type { Chain } from './chains.js';
import { angleBetween } from './point.js';

/** A chain's measures. Edge `i` follows vertex `i`; indices wrap around a periodic chain. */
export interface Polyline {
  readonly edgeCount: number;
  readonly periodic: boolean;
  /** Whether `i` is an end of an open chain, or beyond it. */
  isEnd(i: number): boolean;
  length(i: number): number;
  /** The angle from edge `i − 1` to edge `i`; exactly 0 at the ends, and where round-off explains it. */
  turn(i: number): number;
  /** Of the circle through vertex `i` and its neighbors, signed like the turn. */
  curvature(i: number): number;
}

/** Mesh generators place the points of a straight line to about this angle. */
export const FLAT_TURN = 1e-10;

export function polylineOf(coordinates: Reals, { vertices, periodic }: Chain): Polyline {
  const edgeCount = vertices.length - 1;
  const step = (i: number, axis: number): number =>
    coordinates[2 * vertices[i + 1] + axis] - coordinates[2 * vertices[i] + axis];
  const lengths = new Float64Array(edgeCount).map((_, i) => Math.hypot(step(i, 0), step(i, 1)));
  const turns = new Float64Array(edgeCount);
  const curvatures = new Float64Array(edgeCount);
  for (let i = periodic ? 0 : 1; i < edgeCount; i++) {
    const before = (i || edgeCount) - 1;
    const [ux, uy, vx, vy] = [step(before, 0), step(before, 1), step(i, 0), step(i, 1)];
    const turn = angleBetween(ux, uy, vx, vy);
    // Only the round-off across the line can turn it: a run along an axis has none from that axis.
    const across = Math.abs(coordinates[2 * vertices[i]] * vy) + Math.abs(coordinates[2 * vertices[i] + 1] * vx);
    const roundOff = (16 * Number.EPSILON * across) / (lengths[i] * Math.min(lengths[before], lengths[i]));
    if (Math.abs(turn) <= FLAT_TURN + Math.min(roundOff, 1e-3)) continue;
    turns[i] = turn;
    curvatures[i] = (2 * Math.sin(turn)) / Math.hypot(ux + vx, uy + vy);
  }
  return polylineFrom({ lengths, turns, curvatures }, periodic);
}

/** From each edge's length, and the turn and curvature where it starts. */
export function polylineFrom(
  { lengths, turns, curvatures }: Readonly<Record<'lengths' | 'turns' | 'curvatures', Reals>>,
  periodic: boolean,
): Polyline {
  const edgeCount = lengths.length;
  const wrap = (i: number): number => (periodic ? (i + 2 * edgeCount) % edgeCount : i);
  const isEnd = (i: number): boolean => !periodic && (i <= 0 || i >= edgeCount);
  return {
    edgeCount,
    periodic,
    isEnd,
    length: (i) => lengths[wrap(i)] ?? 0,
    turn: (i) => turns[wrap(i)] ?? 0,
    curvature: (i) => curvatures[wrap(i)] ?? 0,
  };
}

/** Whether edge `i` is part of a straight run, or is one long side between finely divided bends. */
export function isStraight(line: Polyline, i: number): boolean {
  const isFlat = (vertex: number): boolean => !line.isEnd(vertex) && line.turn(vertex) === 0;
  if (isFlat(i) || isFlat(i + 1)) return true;
  // A long edge of an unevenly divided circle has the curvature of the short ones next to it.
  const standsOut = (vertex: number, edge: number, beyond: number): boolean =>
    line.isEnd(vertex) ||
    (line.length(i) > 3 * line.length(edge) &&
      Math.abs(line.curvature(vertex) - line.curvature(beyond)) > Math.abs(line.curvature(vertex)) / 2 &&
      Math.abs(line.turn(vertex)) > Math.abs(line.turn(beyond)) / 4 &&
      (line.turn(beyond) === 0 || Math.abs(line.curvature(beyond)) > 3 * Math.abs(line.curvature(vertex))));
  return standsOut(i, i - 1, i - 1) && standsOut(i + 1, i + 1, i + 2);
}
