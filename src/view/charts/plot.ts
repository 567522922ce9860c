import { html, svg } from '../page/dom.js';
import { rangeOf, type Range } from '../picture/coloring.js';
import { digitsWithin, linearTicks, logTicks, shortNumber } from '../picture/ticks.js';

export interface Axis {
  readonly label?: string;
  /** Follows each tick's number. */
  readonly unit?: string;
  readonly log?: boolean;
  readonly downwards?: boolean;
  /** Ticks only at whole numbers. */
  readonly whole?: boolean;
  /** Default: all values, with a margin. */
  readonly range?: Range;
}

export interface Point {
  readonly x: number;
  readonly y: number;
  /** Whether it belongs to the step that is shown. */
  readonly current?: boolean;
  readonly hint?: string;
  pick?(): void;
}

export interface Series {
  /** Without one, it is left out of the key. */
  readonly name?: string;
  readonly points: readonly Point[];
  readonly color: string;
  /** `guide` is dashed, and widens no axis. `bars` stand between consecutive points, as high as the first. */
  readonly style: 'line' | 'dots' | 'guide' | 'bars';
}

export const COLORS = ['#2a63c4', '#d9631e', '#1d9a6c', '#9a4cc0', '#b8325a'];
export const GRAY = '#7b8494';

const [WIDTH, TOP, RIGHT, BELOW] = [340, 6, 10, 32];
const MAX_DOTS = 80;

function rangeFor({ log, range }: Axis, values: readonly number[]): Range {
  if (range) return range;
  const [low, high] = rangeOf(Float64Array.from(values, (value) => (log ? Math.log(value) : value)));
  if (low > high) return [1, 10];
  const isFlat = high - low <= 1e-13 * Math.abs(high);
  const margin = isFlat ? (log ? 1 : Math.abs(high) / 10 || 1) : (high - low) * 0.06;
  return log ? [Math.exp(low - margin), Math.exp(high + margin)] : [low - margin, high + margin];
}

interface Scale {
  at(value: number): number;
  readonly ticks: readonly (readonly [value: number, text: string])[];
}

function scaleOf(axis: Axis, [low, high]: Range, from: number, to: number, count: number): Scale {
  const share = (value: number): number =>
    axis.log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  const values = (axis.log ? logTicks : linearTicks)(low, high, count).filter((tick) => !axis.whole || tick % 1 === 0);
  return {
    at: (value) => Math.round(10 * (from + (to - from) * (axis.downwards ? 1 - share(value) : share(value)))) / 10,
    ticks: values.map((tick) => [tick, shortNumber(tick, digitsWithin(low, high)) + (axis.unit ?? '')]),
  };
}

function marksOf({ points, color, style }: Series, x: Scale, y: Scale): SVGElement[] {
  const drawn = points.filter((point) => Number.isFinite(x.at(point.x) + y.at(point.y)));
  if (style === 'bars') {
    const bar = (point: Point, i: number): string =>
      `M${x.at(point.x)} ${y.at(0)}V${Math.min(y.at(point.y), y.at(0) - (point.y > 0 ? 1 : 0))}H${x.at(drawn[i + 1].x) - 1}V${y.at(0)}z`;
    return drawn
      .slice(0, -1)
      .map((point, i) => svg('path', { d: bar(point, i), fill: color }, svg('title', {}, point.hint)));
  }
  const line = svg('polyline', {
    points: drawn.map((point) => `${x.at(point.x)},${y.at(point.y)}`).join(' '),
    fill: 'none',
    stroke: color,
    'stroke-width': style === 'guide' ? 1 : 1.5,
    'stroke-linejoin': 'round',
    'stroke-dasharray': style === 'guide' ? '5 3' : undefined,
  });
  const dotted = style === 'dots' ? drawn.filter(({ current }) => current || drawn.length <= MAX_DOTS) : [];
  const dots = dotted.map(({ current, hint, pick, ...point }) => {
    const place = { cx: x.at(point.x), cy: y.at(point.y), r: current ? 4 : 2.2, cursor: 'pointer' };
    const paint = current
      ? { fill: '#fff', stroke: color, 'stroke-width': 2 }
      : { fill: color, stroke: '#fff0', 'stroke-width': 6 };
    const dot = svg('circle', { ...place, ...paint }, svg('title', {}, hint));
    if (pick) dot.addEventListener('click', pick);
    return dot;
  });
  return [line, ...dots];
}

/** A chart with its title and key. */
export function plot(
  title: string | Node,
  across: Axis,
  up: Axis,
  series: readonly Series[],
  height = 190,
): HTMLElement {
  const data = series.filter(({ style }) => style !== 'guide').flatMap(({ points }) => points);
  const bottom = height - BELOW;
  const y = scaleOf(
    up,
    rangeFor(
      up,
      data.map((point) => point.y),
    ),
    bottom,
    TOP,
    Math.round(height / 38),
  );
  const left = Math.max(32, 8 + 6 * Math.max(...y.ticks.map(([, text]) => text.length)));
  const x = scaleOf(
    across,
    rangeFor(
      across,
      data.map((point) => point.x),
    ),
    left,
    WIDTH - RIGHT,
    5,
  );
  const box = { x: left, y: TOP, width: WIDTH - RIGHT - left, height: bottom - TOP };
  const grid = [
    ...x.ticks.map(([tick]) => `M${x.at(tick)} ${TOP}V${bottom}`),
    ...y.ticks.map(([tick]) => `M${left} ${y.at(tick)}H${WIDTH - RIGHT}`),
  ];
  const chart = svg(
    'svg',
    { viewBox: `0 0 ${WIDTH} ${height}`, role: 'img', 'aria-label': typeof title === 'string' ? title : 'Chart' },
    svg('path', { d: grid.join(''), stroke: '#e8ebf0' }),
    svg('rect', { ...box, fill: 'none', stroke: '#c9cfd9' }),
    ...x.ticks.map(([tick, text]) => svg('text', { x: x.at(tick), y: bottom + 13, 'text-anchor': 'middle' }, text)),
    ...y.ticks.map(([tick, text]) => svg('text', { x: left - 4, y: y.at(tick) + 3.5, 'text-anchor': 'end' }, text)),
    svg('text', { x: left + box.width / 2, y: height - 4, 'text-anchor': 'middle' }, across.label),
    // An inner picture clips what leaves the axes.
    svg('svg', { ...box, viewBox: Object.values(box).join(' ') }, ...series.flatMap((one) => marksOf(one, x, y))),
  );
  const keys = series.map(({ name, color, style }) => {
    const sample = html('i');
    sample.style.borderTop = style === 'guide' ? `1px dashed ${color}` : `2px solid ${color}`;
    return name !== undefined && html('span', {}, sample, name);
  });
  return html('figure', {}, html('figcaption', {}, title), html('div', { class: 'rxfem-key' }, ...keys), chart);
}
