import { invalidInput } from '../failure.js';
import type { BSpline } from './curve.js';
import { describePoint, distance, type Point } from './point.js';

const MAX_DEGREE = 25;
/** Each sweep at least halves the error of the slopes. */
const SWEEPS = 60;

/** The slopes that make the second derivative continuous. An open end's cubic is a parabola. */
function splineSlopes(values: readonly number[], steps: readonly number[], periodic: boolean): number[] {
  const count = steps.length;
  const chords = steps.map((step, i) => (values[i + 1] - values[i]) / step);
  const slopes = [...chords, chords[count - 1]];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = periodic ? 0 : 1; i < count; i++) {
      const before = (i + count - 1) % count;
      const share = steps[i] / (steps[before] + steps[i]);
      slopes[i] = (share * (3 * chords[before] - slopes[before]) + (1 - share) * (3 * chords[i] - slopes[i + 1])) / 2;
    }
    if (!periodic) slopes[0] = 2 * chords[0] - slopes[1];
    slopes[count] = periodic ? slopes[0] : 2 * chords[count - 1] - slopes[count - 1];
  }
  return slopes;
}

/** The C² cubic through points, by chord length. A periodic one's last point must be its first. */
export function splineThrough(points: readonly Point[], periodic: boolean): BSpline {
  const steps = points.slice(1).map((point, i) => distance(points[i], point));
  const repeated = points[steps.indexOf(0)];
  if (repeated) throw invalidInput(`the point ${describePoint(repeated[0], repeated[1])} is given twice in a row`);
  const knots = new Float64Array(3 * steps.length + 5);
  steps.forEach((step, i) => knots.fill(knots[3 * i + 1] + step, 3 * i + 4, 3 * i + 8));
  const controls = new Float64Array(6 * steps.length + 2);
  for (const axis of [0, 1]) {
    const values = points.map((point) => point[axis]);
    const slopes = splineSlopes(values, steps, periodic);
    values.forEach((value, i) => {
      if (i > 0) controls[6 * i - 2 + axis] = value - (steps[i - 1] * slopes[i]) / 3;
      controls[6 * i + axis] = value;
      if (i < steps.length) controls[6 * i + 2 + axis] = value + (steps[i] * slopes[i]) / 3;
    });
  }
  return { kind: 'bspline', degree: 3, knots, controls };
}

export interface ControlOptions {
  /** Default 3, or less if there are too few points. */
  readonly degree?: number;
  /** `points + degree + 1` numbers that do not fall. Default: evenly spaced, and clamped to the first and last point. */
  readonly knots?: readonly number[];
  /** One above 0 for each point, which makes the curve rational. */
  readonly weights?: readonly number[];
  /** Whether the curve goes smoothly round to its start. */
  readonly closed?: boolean;
}

function checkKnots(knots: readonly number[], degree: number, count: number): void {
  if (knots.length !== count + degree + 1)
    throw invalidInput(`${count} points of degree ${degree} need ${count + degree + 1} knots, not ${knots.length}`);
  if (!knots.every((knot, i) => Number.isFinite(knot) && !(knot < knots[i - 1])) || !(knots[degree] < knots[count]))
    throw invalidInput('the knots must be numbers that do not fall, and not all the same');
  if (knots.some((knot, i) => knot > knots[degree] && knot < knots[count] && knot === knots[i + degree]))
    throw invalidInput(`an inner knot is repeated more than ${degree} times, which breaks the curve`);
}

/** The B-spline of a control polygon. */
export function splineOfControls(points: readonly Point[], options: ControlOptions): BSpline {
  const { degree = Math.min(3, points.length - 1), closed = false, weights } = options;
  const highest = Math.min(MAX_DEGREE, points.length - 1);
  if (!Number.isInteger(degree) || degree < 1 || degree > highest)
    throw invalidInput(`with ${points.length} points the degree must be from 1 to ${highest}, not ${degree}`);
  if (weights && !(weights.length === points.length && weights.every((weight) => weight > 0 && weight < Infinity)))
    throw invalidInput(`there must be ${points.length} weights, all above 0`);
  if (closed && options.knots) throw invalidInput('a closed B-spline has even knots; leave out "knots" or "closed"');
  const wrapped = <A>(items: readonly A[]): A[] => [...items, ...items.slice(0, closed ? degree : 0)];
  const count = wrapped(points).length;
  const knots =
    options.knots ??
    Array.from({ length: count + degree + 1 }, (_, i) => (closed ? i : Math.min(count, Math.max(degree, i))) - degree);
  checkKnots(knots, degree, count);
  return {
    kind: 'bspline',
    degree,
    knots: Float64Array.from(knots),
    controls: Float64Array.from(wrapped(points).flat()),
    ...(weights ? { weights: Float64Array.from(wrapped(weights)) } : {}),
  };
}
