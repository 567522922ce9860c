import { grouped } from '../page/dom.js';
import { shortNumber } from '../picture/ticks.js';
import type { Figures } from '../run/figures.js';
import { COLORS, GRAY, plot, type Axis, type Point, type Series } from './plot.js';

/** The figures of a run, those that are shown, and how a click shows others. */
export interface History {
  readonly all: readonly Figures[];
  readonly current: Figures;
  pick(figures: Figures): void;
}

type Reading = (figures: Figures) => number | undefined;

const BY_ITERATION: Axis = { label: 'iteration', whole: true };

function pointsOf({ all, current, pick }: History, across: Reading, up: Reading): Point[] {
  return all.flatMap((figures) => {
    const [x, y] = [across(figures), up(figures)];
    if (x === undefined || y === undefined) return [];
    const hint = `${shortNumber(y, 6)} at iteration ${figures.iteration}, ${grouped(figures.vertices)} vertices`;
    return [{ x, y, hint, current: figures === current, pick: () => pick(figures) }];
  });
}

export const isOfPolar = ({ all }: History): boolean =>
  all.some(({ outputs }) => outputs?.alpha !== all[0].outputs?.alpha);

/** The part of a polar that is at the current angle; all of any other run. */
const atOneAngle = (history: History): History => ({
  ...history,
  all: history.all.filter(({ outputs }) => outputs?.alpha === history.current.outputs?.alpha),
});

function fraction(value: number): string {
  const below = [1, 2, 3, 4, 6].find((whole) => Math.abs(value * whole - Math.round(value * whole)) < 1e-9);
  return below === undefined || below === 1 ? shortNumber(value, 3) : `${Math.round(value * below)}/${below}`;
}

/** The line of the optimal slope a little above the last estimate, where the data do not hide it. */
function optimalSlope(all: readonly Figures[]): Series[] {
  const { vertices = 0, estimate = 0, rate = 0 } = all.at(-1) ?? {};
  if (!(estimate > 0 && rate > 0)) return [];
  const counts = all.map((figures) => figures.vertices);
  const ends = [Math.min(...counts) / 2, 2 * Math.max(...counts)];
  const points = ends.map((x) => ({ x, y: 1.4 * estimate * (x / vertices) ** -rate }));
  return [{ name: `optimal slope −${fraction(rate)}`, points, color: GRAY, style: 'guide' }];
}

/** Errors against vertices; against iterations if the vertices hardly change. */
export function convergenceChart(whole: History): HTMLElement | undefined {
  const history = atOneAngle(whole);
  const { all, current } = history;
  const counts = all.map(({ vertices }) => vertices);
  const grows = Math.max(...counts) > 1.3 * Math.min(...counts);
  const { estimateOf = '', errors = {} } = current;
  const norms = estimateOf in errors ? [estimateOf] : Object.keys(errors).slice(0, 4);
  const readings: [string, Reading][] = [
    [`estimated ${estimateOf}`, ({ estimate }) => estimate || undefined],
    ...norms.map((norm): [string, Reading] => [`true ${norm}`, ({ errors }) => errors?.[norm] || undefined]),
  ];
  const series = readings
    .map(([name, reading], i): Series => {
      const points = pointsOf(history, (figures) => (grows ? figures.vertices : figures.iteration), reading);
      return { name, points, color: COLORS[i % COLORS.length], style: 'dots' };
    })
    .filter(({ points }) => points.length > 1);
  if (series.length === 0) return undefined;
  const across = grows ? { label: 'vertices', log: true } : BY_ITERATION;
  return plot('Error', across, { log: true }, [...series, ...(grows ? optimalSlope(all) : [])], 220);
}

/** One output over the run: for a polar, its converged values against the angle. */
export function outputChart(history: History, name: string, title: Node): HTMLElement {
  const isPolar = isOfPolar(history);
  const points = pointsOf(
    history,
    ({ iteration, outputs, status }) => (!isPolar ? iteration : status === 'converged' ? outputs?.alpha : undefined),
    ({ outputs }) => outputs?.[name],
  );
  const across = isPolar ? { label: 'angle of attack, degrees' } : BY_ITERATION;
  return plot(title, across, {}, [{ points, color: COLORS[0], style: 'dots' }], 150);
}
