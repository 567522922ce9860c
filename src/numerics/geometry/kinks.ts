import { invalidInput } from '../failure.js';
import { evaluatorOf, stationsOf, type Curve } from './curve.js';
import { angleBetween } from './point.js';

/** A smaller jump of the tangent, in radians, is not worth a corner. */
const KINK = 1e-3;

/** The rising parameters between `low` and `high` where a curve's tangent jumps. Throws where the curve itself does. */
export function kinksOf(curve: Curve, low: number, high: number): number[] {
  const evaluate = evaluatorOf(curve);
  const [a, b] = [new Float64Array(4), new Float64Array(4)];
  const turn = (from: number, to: number): number => {
    evaluate(from, a);
    evaluate(to, b);
    return Math.abs(angleBetween(a[2], a[3], b[2], b[3]));
  };
  const gap = (from: number, to: number): number => {
    evaluate(from, a);
    evaluate(to, b);
    return Math.hypot(b[0] - a[0], b[1] - a[1]);
  };
  const margin = 1e-6 * (high - low);
  const isInner = (t: number): boolean => t > low + margin && t < high - margin;
  if (curve.kind === 'circle') return [];
  if (curve.kind === 'bspline') {
    const knots = [...new Set(curve.knots)];
    const step = (i: number): number => 1e-7 * Math.min(knots[i] - knots[i - 1], knots[i + 1] - knots[i]);
    return knots.filter((t, i) => isInner(t) && turn(t - step(i), t + step(i)) > KINK);
  }
  /** Halves an interval down to round-off, keeping the half that has more of `change`. */
  const narrow = (from: number, to: number, change: typeof turn): [number, number] => {
    for (let round = 0; round < 50; round++) {
      const middle = (from + to) / 2;
      if (change(from, middle) > change(middle, to)) to = middle;
      else from = middle;
    }
    return [from, to];
  };
  const stations = stationsOf(curve, low, high);
  const length = stations.reduce((sum, t, i) => sum + gap(stations[i - 1] ?? t, t), 0);
  const kinks: number[] = [];
  for (let i = 1; i < stations.length; i++) {
    const leap = narrow(stations[i - 1], stations[i], gap);
    if (gap(...leap) > 1e-4 * length) throw invalidInput(`the curve jumps at t = ${Number(leap[1].toPrecision(8))}`);
    if (turn(stations[i - 1], stations[i]) <= KINK) continue;
    const [, t] = narrow(stations[i - 1], stations[i], turn);
    const isNew = !(t - kinks[kinks.length - 1] < margin);
    if (isInner(t) && isNew && turn(t - 1e-3 * margin, t + 1e-3 * margin) > KINK) kinks.push(t);
  }
  return kinks;
}
