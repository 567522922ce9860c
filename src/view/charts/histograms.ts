import type { Reals } from '../../numerics/arrays.js';
import { simplexMeasure } from '../../numerics/mesh/measure.js';
import { cellQualities } from '../../numerics/mesh/quality.js';
import { edgesOf } from '../../numerics/mesh/topology.js';
import { lengthsInMetric } from '../../numerics/metric/lengths.js';
import { qualitiesInMetric } from '../../numerics/metric/quality.js';
import { grouped, html } from '../page/dom.js';
import type { Frame } from '../frame.js';
import { rangeOf, type Range } from '../picture/coloring.js';
import { shortNumber } from '../picture/ticks.js';
import type { Sliced } from '../sliced.js';
import { COLORS, GRAY, plot, type Axis, type Series } from './plot.js';

const BINS = 40;
const UNIT_BAND: Range = [Math.SQRT1_2, Math.SQRT2];

/** Percentages in equal bins of the axis. */
function histogram(
  title: string,
  summary: string,
  values: Reals,
  axis: Axis & { range: Range },
  marks: readonly number[] = [],
): HTMLElement {
  const stretch = axis.log ? Math.log : Number;
  const [low, high] = axis.range.map((end) => stretch(end));
  const counts = new Array<number>(BINS + 1).fill(0);
  for (let i = 0; i < values.length; i++)
    counts[Math.max(0, Math.min(BINS - 1, (BINS * (stretch(values[i]) - low)) / (high - low))) | 0]++;
  const edge = (bin: number): number => (axis.log ? Math.exp : Number)(low + (bin * (high - low)) / BINS);
  const points = counts.map((count, bin) => ({
    x: edge(bin),
    y: (100 * count) / values.length,
    hint: `${grouped(count)} from ${shortNumber(edge(bin), 3)} to ${shortNumber(edge(bin + 1), 3)}`,
  }));
  const top = 1.08 * Math.max(...points.map(({ y }) => y));
  const guides = marks.map((x): Series => ({ points: [0, top].map((y) => ({ x, y })), color: GRAY, style: 'guide' }));
  const caption = html('span', {}, title, html('small', {}, summary));
  return plot(
    caption,
    axis,
    { range: [0, top], unit: '%' },
    [{ points, color: COLORS[0], style: 'bars' }, ...guides],
    130,
  );
}

function lengthsChart(lengths: Reals, inMetric: boolean): HTMLElement {
  const [low, high] = rangeOf(lengths, 0);
  if (inMetric) {
    const unit = lengths.reduce((count, length) => count + Number(length >= UNIT_BAND[0] && length <= UNIT_BAND[1]), 0);
    const summary = `${(Math.floor((1000 * unit) / lengths.length) / 10).toFixed(1)}% from 1/√2 to √2`;
    return histogram(
      'Edge lengths',
      summary,
      lengths,
      { label: 'length in the metric', log: true, range: [Math.min(0.25, low / 1.2), Math.max(4, 1.2 * high)] },
      UNIT_BAND,
    );
  }
  const summary = `${shortNumber(low, 3)} to ${shortNumber(high, 3)}`;
  return histogram('Edge lengths', summary, lengths, { label: 'length', log: true, range: [low / 1.2, high * 1.2] });
}

/** The cells' quality and the edges' lengths: in the frame's metric, if it has one. */
export function* histogramsOf({ mesh, metric }: Frame): Sliced<HTMLElement[]> {
  const qualities = metric ? qualitiesInMetric(mesh, metric) : cellQualities(mesh);
  yield;
  const mean = qualities.reduce((sum, quality) => sum + quality, 0) / qualities.length;
  const summary = `least ${shortNumber(rangeOf(qualities)[0], 3)}, mean ${shortNumber(mean, 3)}`;
  const label = metric ? 'mean ratio in the metric' : 'mean ratio';
  const quality = histogram('Cell quality', summary, qualities, { label, range: [0, 1] });
  yield;
  const { count, vertices } = edgesOf(mesh);
  yield;
  const lengths = metric
    ? lengthsInMetric(mesh, metric)
    : new Float64Array(count).map((_, edge) => simplexMeasure(mesh, vertices, 2 * edge, 2));
  yield;
  return [quality, lengthsChart(lengths, metric !== undefined)];
}
