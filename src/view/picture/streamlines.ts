import type { Reals } from '../../numerics/arrays.js';
import type { Sliced } from '../sliced.js';
import { ownerAt, ScreenTriangle, type Cover } from './cover.js';

/** What streamlines follow, by its values at the triangles' corners: a vector, or a scalar's way downhill. */
export type Flow = { readonly x: Reals; readonly y: Reals } | { readonly potential: Reals };

type Point = readonly [number, number];

/** In pixels. */
const STEP = 1.5;
const MAX_STEPS = 4000;

/** The flow's unit direction at a point of the screen; nothing outside the mesh or at rest. */
function directionsOf(cover: Cover, flow: Flow): (x: number, y: number) => Point | undefined {
  const triangle = new ScreenTriangle(cover);
  return (x, y) => {
    const owner = ownerAt(cover, x, y);
    if (owner < 0) return undefined;
    triangle.select(owner);
    triangle.moveTo(x, y);
    // The point may lie beside a triangle thinner than a pixel, far out in its coordinates.
    for (let k = 0; k < 3; k++) triangle.weights[k] = Math.max(0, triangle.weights[k]);
    const right = 'potential' in flow ? -triangle.combine(flow.potential, triangle.dx) : triangle.combine(flow.x);
    const down = 'potential' in flow ? -triangle.combine(flow.potential, triangle.dy) : -triangle.combine(flow.y);
    const length = Math.hypot(right, down);
    return length > 0 ? [right / length, down / length] : undefined;
  };
}

function arrowhead([x, y]: Point, [fromX, fromY]: Point, size: number): number[] {
  const [u, v] = [((fromX - x) * size) / STEP, ((fromY - y) * size) / STEP];
  return [-0.5, 0.5].flatMap((side) => [x, y, 0, x + u - side * v, y + v + side * u, 0]);
}

/** Streamlines of a plane flow, about `spacing` pixels apart: each starts in a gap, and ends where it nears another. */
export function* streamlinesOf(cover: Cover, flow: Flow, spacing: number): Sliced<number[]> {
  const directionAt = directionsOf(cover, flow);
  const grain = spacing / 6;
  const columns = Math.ceil(cover.width / grain) + 1;
  const marks = new Uint8Array(columns * (Math.ceil(cover.height / grain) + 1));
  const squareOf = (x: number, y: number): number => Math.floor(y / grain) * columns + Math.floor(x / grain);
  const isCrowded = (x: number, y: number, reach: number): boolean => {
    const [square, column] = [squareOf(x, y), Math.floor(x / grain)];
    for (let down = -reach; down <= reach; down++)
      for (let right = Math.max(-reach, -column); right <= Math.min(reach, columns - 1 - column); right++)
        if (marks[square + down * columns + right]) return true;
    return false;
  };

  /** By the midpoint rule, until it leaves the mesh, turns back, meets a line or comes round. */
  const trace = (seed: Point, step: number): { points: Point[]; closed: boolean } => {
    const points: Point[] = [];
    let [x, y] = seed;
    let latest: Point | undefined;
    while (points.length < MAX_STEPS) {
      const first = directionAt(x, y);
      const next = first && directionAt(x + (step * first[0]) / 2, y + (step * first[1]) / 2);
      if (!next || (latest && next[0] * latest[0] + next[1] * latest[1] < 0)) break;
      [x, y, latest] = [x + step * next[0], y + step * next[1], next];
      if (ownerAt(cover, x, y) < 0 || isCrowded(x, y, 1)) break;
      points.push([x, y]);
      if (points.length > 4 * grain && Math.hypot(x - seed[0], y - seed[1]) < grain) return { points, closed: true };
    }
    return { points, closed: false };
  };

  const seeds: Point[] = [];
  for (let x = spacing / 4; x < cover.width; x += spacing / 2)
    for (let y = spacing / 4; y < cover.height; y += spacing / 2) seeds.push([x, y]);
  const segments: number[] = [];
  for (const seed of seeds) {
    const [across, down] = seed;
    const isInside = [-grain, grain].every(
      (by) => Math.min(ownerAt(cover, across + by, down), ownerAt(cover, across, down + by)) >= 0,
    );
    if (!isInside || isCrowded(...seed, 4)) continue;
    const ahead = trace(seed, STEP);
    const line = [...(ahead.closed ? [] : trace(seed, -STEP).points.reverse()), seed, ...ahead.points];
    if (line.length * STEP < 1.5 * spacing) continue;
    for (const [x, y] of line) marks[squareOf(x, y)] = 1;
    for (let i = 1, from = line[0]; i < line.length; i++) {
      if (i % 3 !== 0 && i < line.length - 1) continue;
      segments.push(...from, 0, ...line[i], 0);
      from = line[i];
    }
    const stride = line.length / Math.ceil((line.length * STEP) / (12 * spacing));
    for (let i = stride / 2; i < line.length; i += stride)
      segments.push(...arrowhead(line[i | 0], line[(i | 0) - 1], spacing / 4));
    yield;
  }
  return segments;
}
