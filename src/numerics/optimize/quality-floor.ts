import type { Indices, Reals } from '../arrays.js';
import type { ShapedMesh } from '../geometry/fit.js';
import { STRAIGHT } from '../geometry/geometry.js';
import { facetMeasures, simplexMeasure } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellQualities } from '../mesh/quality.js';
import type { Freedom } from './freedom.js';

/** Flatter cells are lost in round-off, whatever floor is asked for. */
const FLATTEST = 1e-9;
const HALVINGS = 12;
/** A curved facet may grow to this multiple of its first length, which doubles the sliver that it cuts off. */
const LONGEST = Math.cbrt(2);

/** The quality that each cell must keep, and the range over which the barrier holds it off. */
export interface Floors {
  readonly least: Reals;
  /** The barrier is infinite at the pole, and vanishes from the top upwards. */
  readonly poles: Reals;
  readonly tops: Reals;
  /** The first length of each curved facet; Infinity for straight ones. */
  readonly chords: Reals;
}

/** A cell that starts below the floor, as stretched ones do, may lose half its quality, but not become the worst. */
export function floorsOf(mesh: ShapedMesh, floor: number): Floors {
  const qualities = cellQualities(mesh);
  const worst = qualities.reduce((a, b) => Math.min(a, b));
  const least = qualities.map((quality) =>
    quality >= floor ? Math.max(floor, Math.min(FLATTEST, quality)) : Math.max(quality / 2, worst),
  );
  const poles = least.map((bound, cell) => Math.min(bound, 0.9 * qualities[cell]));
  const chords = facetMeasures(mesh).map((length, facet) =>
    mesh.geometry.facetCurves[facet] === STRAIGHT ? Infinity : length,
  );
  return { least, poles, chords, tops: least.map((bound, cell) => Math.min(2 * bound, qualities[cell])) };
}

/** 4√3·area ÷ Σ side², with the area's sign. Writes its gradient in the three vertices to `slopes`, if given. */
export function signedQuality(p: Reals, cells: Indices, cell: number, slopes?: Float64Array): number {
  const a = 2 * cells[3 * cell];
  const ux = p[2 * cells[3 * cell + 1]] - p[a];
  const uy = p[2 * cells[3 * cell + 1] + 1] - p[a + 1];
  const vx = p[2 * cells[3 * cell + 2]] - p[a];
  const vy = p[2 * cells[3 * cell + 2] + 1] - p[a + 1];
  const halfSquares = ux * ux + uy * uy + vx * vx + vy * vy - ux * vx - uy * vy;
  const root3 = Math.sqrt(3);
  const quality = (root3 * (ux * vy - uy * vx)) / halfSquares;
  if (!slopes) return quality;
  slopes[2] = (root3 * vy - quality * (2 * ux - vx)) / halfSquares;
  slopes[3] = (-root3 * vx - quality * (2 * uy - vy)) / halfSquares;
  slopes[4] = (-root3 * uy - quality * (2 * vx - ux)) / halfSquares;
  slopes[5] = (root3 * ux - quality * (2 * vy - uy)) / halfSquares;
  slopes[0] = -slopes[2] - slopes[4];
  slopes[1] = -slopes[3] - slopes[5];
  return quality;
}

/**
 * weight·Σ ln²z, where z goes from 1 to 0 as a cell falls from its top to its pole, or a curved facet grows from its
 * first length to its longest. Adds its derivative to `gradient`, if given.
 */
export function barrier(mesh: Mesh, { poles, tops, chords }: Floors, weight: number, gradient?: Float64Array): number {
  const { coordinates, cells, facets } = mesh;
  const slopes = new Float64Array(6);
  let sum = 0;
  for (let cell = 0; cell < poles.length; cell++) {
    const quality = signedQuality(coordinates, cells, cell);
    if (quality >= tops[cell]) continue;
    const room = quality - poles[cell];
    const log = Math.log(room / (tops[cell] - poles[cell]));
    sum += log * log;
    if (!gradient) continue;
    signedQuality(coordinates, cells, cell, slopes);
    for (let i = 0; i < 6; i++)
      gradient[2 * cells[3 * cell + (i >> 1)] + (i & 1)] += (2 * weight * log * slopes[i]) / room;
  }
  for (let facet = 0; facet < chords.length; facet++) {
    const length = simplexMeasure(mesh, facets, 2 * facet, 2);
    if (length <= chords[facet]) continue;
    const room = LONGEST * chords[facet] - length;
    const log = Math.log(room / ((LONGEST - 1) * chords[facet]));
    sum += log * log;
    for (let axis = 0; gradient && axis < 2; axis++) {
      const a = 2 * facets[2 * facet] + axis;
      const b = 2 * facets[2 * facet + 1] + axis;
      const slope = (2 * weight * log * (coordinates[b] - coordinates[a])) / (room * length);
      gradient[a] += slope;
      gradient[b] -= slope;
    }
  }
  return weight * sum;
}

/**
 * Moves a mesh as far as the floors allow: the shifts around a cell that would fall through its floor are halved, in
 * place, until none does. So one flat cell does not cut the step short for all the others.
 */
export function movedAboveFloors(freedom: Freedom, { least, chords }: Floors, shifts: Float64Array): ShapedMesh {
  const { cells, facets, coordinates, vertexCount } = freedom.mesh;
  const haltedIn = new Int32Array(vertexCount).fill(-1);
  const halt = (table: Indices, from: number, to: number, round: number): void => {
    for (let i = from; i < to; i++) {
      const vertex = table[i];
      if (haltedIn[vertex] === round) continue;
      haltedIn[vertex] = round;
      for (let at = 2 * vertex; at < 2 * vertex + 2; at++) shifts[at] = round < HALVINGS ? shifts[at] / 2 : 0;
    }
  };
  for (let round = 0; ; round++) {
    const moved = freedom.moved(shifts);
    for (let cell = 0; cell < least.length; cell++) {
      const quality = signedQuality(moved.coordinates, cells, cell);
      // The margin keeps a cell above its floor however its quality is rounded.
      if (quality > least[cell] * (1 + 1e-9) || quality >= signedQuality(coordinates, cells, cell)) continue;
      halt(cells, 3 * cell, 3 * cell + 3, round);
    }
    for (let facet = 0; facet < chords.length; facet++)
      if (simplexMeasure(moved, facets, 2 * facet, 2) >= LONGEST * chords[facet])
        halt(facets, 2 * facet, 2 * facet + 2, round);
    if (!haltedIn.includes(round)) return moved;
  }
}
