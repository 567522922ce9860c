// What polishing lowers: a sum over cells that is 0 for unit equilateral ones, and rises steeply at the faults.
import { LONG, SHORT } from '../thresholds.js';
import { cellQuality, edgeLength, qualityFrom, squareFrom, turnsLeft } from './measures.js';
import { next, previous, type Triangulation } from './triangulation.js';

/** How much an edge's length counts beside a cell's shape. */
export const LENGTH_WEIGHT = 1;
/** A cell below this quality is a fault. */
export const POOR = 0.72;
/** Lengths are pushed back a little before they leave the unit range. */
const MARGIN = 1.02;
const TINY = 0.35;
/** A cell this good in one corner's metric is not looked at in the others'. */
const GOOD = 0.9;

/** The lowest quality in any corner's metric: a small move may change which corner is the densest. */
export const lowestQuality = (points: Float64Array, a: number, b: number, c: number): number =>
  Math.min(qualityFrom(points, a, a, b, c), qualityFrom(points, b, a, b, c), qualityFrom(points, c, a, b, c));

/** 1/q − 1, and more for a poor cell; Infinity unless the cell is the right way round. */
export function shapeEnergy(points: Float64Array, a: number, b: number, c: number): number {
  const quality = cellQuality(points, a, b, c);
  if (quality >= GOOD) return 1 / quality - 1;
  const lowest = lowestQuality(points, a, b, c);
  if (!(lowest > 0) || (lowest < 1e-3 && !turnsLeft(points, a, b, c))) return Infinity;
  const pardon = lowest < 0.5 ? pardonOf(points, a, b, c) : 1;
  const excess = Math.max(0, POOR / (pardon * lowest) - 1);
  return Math.max(0, 1 / (pardon * quality) - 1) + 8 * excess * excess;
}

/**
 * A tiny side is paid for as a length. It may be a detail of the shape or a required edge, and if the cell's quality
 * counted it too, all the vertices around would be drawn in.
 */
function pardonOf(points: Float64Array, a: number, b: number, c: number): number {
  const shortest = Math.min(squareFrom(points, a, b), squareFrom(points, b, c), squareFrom(points, c, a));
  return Math.max(1, TINY / Math.sqrt(shortest));
}

/** w (l − 1/l)²/4; at the ends of the unit range a step, and a steeper rise beyond. */
export function lengthEnergy(points: Float64Array, a: number, b: number): number {
  const length = edgeLength(points, a, b);
  const inverse = 1 / length;
  const excess = Math.max(length * (MARGIN / LONG), SHORT * MARGIN * inverse) - 1;
  const smooth = (LENGTH_WEIGHT / 4) * (length - inverse) * (length - inverse);
  return excess > 0 ? smooth + 12 * Math.min(excess, 0.03) + excess * (2 + 18 * excess) : smooth;
}

/** A cell's share: its shape, and half of each side. */
export const cellEnergy = (points: Float64Array, a: number, b: number, c: number): number =>
  shapeEnergy(points, a, b, c) +
  (lengthEnergy(points, a, b) + lengthEnergy(points, b, c) + lengthEnergy(points, c, a)) / 2;

/** The part that depends on the common vertex of the cells of `fan`, if that vertex were at `center`. */
export function starEnergy({ points, origins, twins, fan }: Triangulation, count: number, center: number): number {
  let energy = 0;
  for (let i = 0; i < count; i++) {
    const b = origins[next(fan[i])];
    energy += shapeEnergy(points, center, b, origins[previous(fan[i])]) + lengthEnergy(points, center, b);
  }
  if (twins[fan[0]] >= 0) return energy;
  // On the boundary, the first and last edges have only one cell each.
  const last = origins[previous(fan[count - 1])];
  return energy + (lengthEnergy(points, center, last) - lengthEnergy(points, center, origins[next(fan[0])])) / 2;
}
