import type { Reals } from '../arrays.js';
import type { Formula } from '../formula/formula.js';
import { bsplineEvaluator, intervalOf } from './bspline.js';
import { formulaEvaluator } from './formula-curve.js';

/** A plane curve as plain data. */
export type Curve = BSpline | Circle | FormulaCurve;

export interface BSpline {
  readonly kind: 'bspline';
  readonly degree: number;
  readonly knots: Reals;
  /** x and y of each control point. */
  readonly controls: Reals;
  /** With a positive weight for each control point, the curve is rational. */
  readonly weights?: Reals;
}

/** Its parameter is the angle from the x axis, in radians. */
export interface Circle {
  readonly kind: 'circle';
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** x and y as formulas in `t`, from `start` to `end`. */
export interface FormulaCurve {
  readonly kind: 'formula';
  readonly x: Formula;
  readonly y: Formula;
  readonly start: number;
  readonly end: number;
}

/** Writes the point at parameter `t` to out[0], out[1], and its derivative in `t` to out[2], out[3]. */
export type CurveEvaluator = (t: number, out: Float64Array) => void;

function circleEvaluator({ x, y, radius }: Circle): CurveEvaluator {
  return (t, out) => {
    out[2] = -radius * Math.sin(t);
    out[3] = radius * Math.cos(t);
    out[0] = x + out[3];
    out[1] = y - out[2];
  };
}

/** Prepares a curve for evaluation; the evaluator allocates nothing. */
export function evaluatorOf(curve: Curve): CurveEvaluator {
  switch (curve.kind) {
    case 'bspline':
      return bsplineEvaluator(curve);
    case 'circle':
      return circleEvaluator(curve);
    case 'formula':
      return formulaEvaluator(curve);
  }
}

/** Rising parameters from one bound to the other, so close that the curve hides no bend between two of them. */
export function stationsOf(curve: Curve, start: number, end: number): number[] {
  const [low, high] = [Math.min(start, end), Math.max(start, end)];
  const breaks = [low];
  if (curve.kind === 'bspline') {
    const { knots } = curve;
    for (let i = intervalOf(knots, low, 0, knots.length - 1); knots[i] < high; i++)
      if (knots[i] > breaks[breaks.length - 1]) breaks.push(knots[i]);
  }
  const parts = curve.kind === 'bspline' ? curve.degree : curve.kind === 'circle' ? 16 : 509;
  const between = (from: number, to: number): number[] =>
    Array.from({ length: parts }, (_, k) => from + ((to - from) * k) / parts);
  return [...breaks.flatMap((from, i) => between(from, breaks[i + 1] ?? high)), high];
}
