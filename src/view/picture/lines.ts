import type { Reals } from '../../numerics/arrays.js';
import type { Mesh } from '../../numerics/mesh/mesh.js';
import { pickRows } from '../../numerics/mesh/rows.js';
import { cellNeighbors, CELL_SIDES } from '../../numerics/mesh/topology.js';
import { inSlices, type Sliced } from '../sliced.js';
import type { Coloring } from './coloring.js';
import type { Color } from './colors.js';
import type { Cover } from './cover.js';
import { heightsOver, type Cut } from './sheet.js';
import { linearTicks, logTicks } from './ticks.js';

/** Lines in one style. */
export interface Stroke {
  /** Six numbers a segment: the column, row and nearness of each end. */
  readonly segments: readonly number[];
  readonly color: Color;
  readonly width: number;
  readonly opacity: number;
}

/** The parts of segments that lie on the screen. Far ends would cost a rasterizer time, and an SVG reader digits. */
export function clipped(segments: ArrayLike<number>, { width, height }: Cover): number[] {
  const kept: number[] = [];
  for (let at = 0; at < segments.length; at += 6) {
    let [from, to] = [0, 1];
    for (let axis = 0; axis < 2; axis++) {
      const start = segments[at + axis];
      const step = segments[at + 3 + axis] - start;
      const enter = (-2 - start) / step;
      const leave = ((axis === 0 ? width : height) + 2 - start) / step;
      from = Math.max(from, Math.min(enter, leave));
      to = Math.min(to, Math.max(enter, leave));
    }
    if (!(from < to)) continue;
    for (let k = 0; k < 6; k++) {
      const start = segments[at + (k % 3)];
      kept.push(start + (k < 3 ? from : to) * (segments[at + 3 + (k % 3)] - start));
    }
  }
  return kept;
}

/** The coordinates of those edges, two vertices each, that the cut leaves whole. */
export function endsOf(mesh: Mesh, edges: ArrayLike<number>, cut?: Cut): Reals {
  const heightOf = heightsOver(mesh, cut);
  const kept: number[] = [];
  for (let at = 0; at < edges.length; at += 2)
    if (heightOf(edges[at]) <= 0 && heightOf(edges[at + 1]) <= 0) kept.push(edges[at], edges[at + 1]);
  return pickRows(mesh.coordinates, mesh.spaceDimension, kept);
}

/** The edges between triangles with different tags. */
export function bordersOf(mesh: Mesh, tags: Reals): number[] {
  const edges: number[] = [];
  cellNeighbors(mesh).forEach((other, side) => {
    const cell = (side / 3) | 0;
    if (other > cell && tags[other] !== tags[cell])
      for (const k of CELL_SIDES[2][side % 3]) edges.push(mesh.cells[3 * cell + k]);
  });
  return edges;
}

/** Lines of equal value, at about `count` round values. */
export function* contoursOf(cover: Cover, corners: Reals, coloring: Coloring, count: number): Sliced<number[]> {
  const { screen, inView } = cover;
  const { triangles } = cover.sheet;
  const levels = (coloring.log ? logTicks : linearTicks)(...coloring.range, count).filter(
    (level) => Math.abs(coloring.place(level) - 0.5) < 0.499 && coloring.range[0] < coloring.range[1],
  );
  const segments: number[] = [];
  yield* inSlices(inView.length, 20_000, (from, to) => {
    for (let i = from; i < to; i++) {
      const at = 3 * inView[i];
      const low = Math.min(corners[at], corners[at + 1], corners[at + 2]);
      const high = Math.max(corners[at], corners[at + 1], corners[at + 2]);
      for (let l = 0; l < levels.length && levels[l] <= high; l++) {
        const level = levels[l];
        if (level <= low) continue;
        for (let k = 0; k < 3; k++) {
          const p = at + k;
          const q = at + ((k + 1) % 3);
          if (corners[p] < level === corners[q] < level) continue;
          const t = (level - corners[p]) / (corners[q] - corners[p]);
          for (let axis = 0; axis < 3; axis++)
            segments.push((1 - t) * screen[3 * triangles[p] + axis] + t * screen[3 * triangles[q] + axis]);
        }
      }
    }
  });
  return segments;
}
