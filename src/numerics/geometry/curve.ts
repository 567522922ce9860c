import type { Reals } from '../arrays.js';
import { bsplineEvaluator } from './bspline.js';

/** A plane curve as plain data. */
export type Curve = BSpline | Circle;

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
  }
}
