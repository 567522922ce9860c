// What polishing lowers: a sum over cells that is 0 for unit equilateral ones, and rises steeply at the faults.
import { LONG, SHORT } from '../../src/numerics/remesh/thresholds';
import { cellQuality, edgeLength, qualityFrom, squareFrom, turnsLeft } from './measures';
import { fan, next, origins, previous, twins } from './triangulation';

/** How much an edge's length counts beside a cell's shape. */
export const LENGTH_WEIGHT: f64 = 1;
/** A cell below this quality is a fault. */
export const POOR = 0.72;
/** Lengths are pushed back a little before they leave the unit range. */
const MARGIN = 1.02;
const TINY = 0.35;
/** A cell this good in one corner's metric is not looked at in the others'. */
const GOOD = 0.9;

/** The lowest quality in any corner's metric: a small move may change which corner is the densest. */
export function lowestQuality(a: i32, b: i32, c: i32): f64 {
  return min(min(qualityFrom(a, a, b, c), qualityFrom(b, a, b, c)), qualityFrom(c, a, b, c));
}

/** 1/q − 1, and more for a poor cell; Infinity unless the cell is the right way round. */
export function shapeEnergy(a: i32, b: i32, c: i32): f64 {
  const quality = cellQuality(a, b, c);
  if (quality >= GOOD) return 1 / quality - 1;
  const lowest = lowestQuality(a, b, c);
  if (!(lowest > 0) || (lowest < 1e-3 && !turnsLeft(a, b, c))) return Infinity;
  const pardon = lowest < 0.5 ? pardonOf(a, b, c) : 1;
  const excess = max(0, POOR / (pardon * lowest) - 1);
  return max(0, 1 / (pardon * quality) - 1) + 8 * excess * excess;
}

/**
 * A tiny side is paid for as a length. It may be a detail of the shape or a required edge, and if the cell's quality
 * counted it too, all the vertices around would be drawn in.
 */
function pardonOf(a: i32, b: i32, c: i32): f64 {
  const shortest = min(min(squareFrom(a, b), squareFrom(b, c)), squareFrom(c, a));
  return max(1, TINY / sqrt(shortest));
}

/** w (l − 1/l)²/4; at the ends of the unit range a step, and a steeper rise beyond. */
export function lengthEnergy(a: i32, b: i32): f64 {
  const length = edgeLength(a, b);
  const inverse = 1 / length;
  const excess = max(length * (MARGIN / LONG), SHORT * MARGIN * inverse) - 1;
  const smooth = (LENGTH_WEIGHT / 4) * (length - inverse) * (length - inverse);
  return excess > 0 ? smooth + 12 * min(excess, 0.03) + excess * (2 + 18 * excess) : smooth;
}

/** A cell's share: its shape, and half of each side. */
export function cellEnergy(a: i32, b: i32, c: i32): f64 {
  return shapeEnergy(a, b, c) + (lengthEnergy(a, b) + lengthEnergy(b, c) + lengthEnergy(c, a)) / 2;
}

/** The part that depends on the common vertex of the cells of `fan`, if that vertex were at `center`. */
export function starEnergy(count: i32, center: i32): f64 {
  let energy: f64 = 0;
  for (let i = 0; i < count; i++) {
    const b = origins[next(fan[i])];
    energy += shapeEnergy(center, b, origins[previous(fan[i])]) + lengthEnergy(center, b);
  }
  if (twins[fan[0]] >= 0) return energy;
  // On the boundary, the first and last edges have only one cell each.
  const last = origins[previous(fan[count - 1])];
  return energy + (lengthEnergy(center, last) - lengthEnergy(center, origins[next(fan[0])])) / 2;
}
