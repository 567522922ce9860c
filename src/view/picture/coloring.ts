import type { Reals } from '../../numerics/arrays.js';
import { RAMP, tagColor, UNKNOWN, type Color } from './colors.js';
import { ownerAt, ScreenTriangle, type Cover } from './cover.js';
import type { Quantity } from './quantity.js';

export type Range = readonly [number, number];

/** How a quantity's values become colors. */
export interface Coloring {
  readonly name: string;
  readonly palette: readonly Color[];
  /** From 0 at the palette's start to 1 at its end; beyond them for values out of range. */
  place(value: number): number;
  readonly range: Range;
  readonly log: boolean;
  /** The range of all values, where the colors span another. */
  readonly whole?: Range;
  /** For tags: the name that goes with each color. */
  readonly tags?: readonly string[];
}

/** The least and greatest finite value above `floor`. */
export function rangeOf(values: Reals, floor = -Infinity): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value > floor && value < Infinity)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

const [SAMPLES, OUTLIERS] = [20_000, 0.005];

/** The values at pixels all over the screen, less the extreme ones, which at a singular point would flatten the rest. */
export function valuesInView(cover: Cover, corners: Reals): Reals {
  const triangle = new ScreenTriangle(cover);
  const stride = Math.ceil(Math.sqrt(cover.owners.length / SAMPLES));
  const found: number[] = [];
  for (let y = 0.5; y < cover.height; y += stride) {
    for (let x = 0.5; x < cover.width; x += stride) {
      const owner = ownerAt(cover, x, y);
      if (owner < 0) continue;
      triangle.select(owner);
      triangle.moveTo(x, y);
      found.push(triangle.combine(corners));
    }
  }
  const left = Math.floor(OUTLIERS * found.length);
  return new Float64Array(found).sort().subarray(left, found.length - left);
}

export function tagColoring({ name, values, tagNames = {} }: Quantity): Coloring {
  const tags = [...new Set(values())].sort((a, b) => a - b);
  const ranks = new Map(tags.map((tag, rank) => [tag, rank]));
  return {
    name,
    palette: tags.map((_, rank) => tagColor(rank)),
    place: (value) => ((ranks.get(Math.round(value)) ?? 0) + 0.5) / tags.length,
    range: [0, 1],
    log: false,
    tags: tags.map((tag) => tagNames[tag] ?? String(tag)),
  };
}

/** Lines need stronger colors than areas. */
export function lineColoring(quantity: Quantity): Coloring {
  const coloring = tagColoring(quantity);
  return { ...coloring, palette: coloring.palette.map((_, rank) => tagColor(rank, 130, 105)) };
}

/** Values that differ by less than this share are round-off, and get one color. */
const FLAT = 1e-12;

/** Spreads the ramp over `range`, or over the values. Without positive values, a logarithmic scale becomes linear. */
export function rampColoring(name: string, values: Reals, wantsLog: boolean, range?: Range): Coloring {
  const positive = wantsLog ? (range ?? rangeOf(values, 0)) : undefined;
  const log = positive !== undefined && positive[0] > 0 && positive[0] <= positive[1];
  const [low, high] = log ? positive : (range ?? rangeOf(values));
  if (!(high - low > FLAT * Math.abs(high))) {
    const only = Number.isFinite(low) ? low : 0;
    return { name, palette: RAMP, place: (value) => 0.5 + 0 * value, range: [only, only], log: false };
  }
  const span = log ? Math.log(high / low) : high - low;
  const place = (value: number): number => (log ? Math.log(Math.max(value, low / 2) / low) : value - low) / span;
  return { name, palette: RAMP, place, range: [low, high], log };
}

export const colorAt = ({ palette }: Coloring, place: number): Color =>
  Number.isFinite(place) ? palette[Math.min(palette.length - 1, Math.max(0, place * palette.length)) | 0] : UNKNOWN;
