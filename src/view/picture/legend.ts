import { colorAt, type Coloring } from './coloring.js';
import type { Color } from './colors.js';
import { digitsWithin, linearTicks, logTicks, shortNumber } from './ticks.js';

export const LEGEND_HEIGHT = 46;
export const FONT_SIZE = 12;
/** No wider than this, on average. */
export const LETTER_WIDTH = 7;

interface Swatch {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly color: Color;
}

export interface Label {
  readonly x: number;
  /** Of the baseline. */
  readonly y: number;
  readonly text: string;
  readonly anchor: 'start' | 'middle' | 'end';
}

/** The key to a picture's colors, in a strip below it. */
export interface Legend {
  readonly swatches: readonly Swatch[];
  readonly labels: readonly Label[];
}

function shortened(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 2).join('')}..` : text;
}

function tagLegend({ palette }: Coloring, tags: readonly string[], left: number, right: number): Legend {
  const swatches: Swatch[] = [];
  const labels: Label[] = [];
  for (let rank = 0, x = left; rank < tags.length; rank++) {
    const text = shortened(tags[rank], 24);
    const end = x + 28 + LETTER_WIDTH * text.length;
    if (end > right - (rank < tags.length - 1 ? 9 * LETTER_WIDTH : 0)) {
      labels.push({ x, y: 21, text: `+${tags.length - rank} more`, anchor: 'start' });
      break;
    }
    swatches.push({ x, y: 10, width: 14, height: 14, color: palette[rank] });
    labels.push({ x: x + 18, y: 21, text, anchor: 'start' });
    x = end;
  }
  return { swatches, labels };
}

function rampLegend(coloring: Coloring, left: number, right: number): Legend {
  const [low, high] = coloring.range;
  const digits = low < high ? digitsWithin(low, high) : 6;
  if (!(low < high)) {
    const tag = `${shortNumber(low, digits)} ${coloring.whole ? 'here' : 'everywhere'}`;
    return tagLegend({ ...coloring, palette: [colorAt(coloring, 0.5)] }, [tag], left, right);
  }
  const [least, most] = coloring.whole ?? coloring.range;
  const first = (least < low ? '<' : '') + shortNumber(low, digits);
  const last = (most > high ? '>' : '') + shortNumber(high, digits);
  const start = left + LETTER_WIDTH * first.length + 6;
  const length = 4 * Math.max(4, Math.floor(Math.min(420, right - start - LETTER_WIDTH * last.length - 6) / 4));
  const swatches = Array.from({ length: length / 4 }, (_, i): Swatch => {
    return { x: start + 4 * i, y: 10, width: 4, height: 14, color: colorAt(coloring, (4 * i + 2) / length) };
  });
  const labels: Label[] = [
    { x: start - 6, y: 21, text: first, anchor: 'end' },
    { x: start + length + 6, y: 21, text: last, anchor: 'start' },
  ];
  const count = Math.max(1, Math.floor(length / (LETTER_WIDTH * (digits + 8))));
  for (const tick of (coloring.log ? logTicks : linearTicks)(low, high, count)) {
    const x = Math.round(start + (length - 1) * coloring.place(tick));
    swatches.push({ x, y: 24, width: 1, height: 4, color: [90, 98, 112] });
    labels.push({ x, y: 40, text: shortNumber(tick, digits), anchor: 'middle' });
  }
  return { swatches, labels };
}

export function legendOf(coloring: Coloring, width: number): Legend {
  const text = shortened(coloring.name, Math.max(6, Math.floor(width / 3 / LETTER_WIDTH)));
  const left = 32 + LETTER_WIDTH * text.length;
  const { swatches, labels } = coloring.tags
    ? tagLegend(coloring, coloring.tags, left, width - 8)
    : rampLegend(coloring, left, width - 8);
  return { swatches, labels: [{ x: 12, y: 21, text, anchor: 'start' }, ...labels] };
}
