import type { Reals } from '../arrays.js';

/** A plane curve as plain data. */
export type Curve = BSpline;

export interface BSpline {
  readonly kind: 'bspline';
  readonly degree: number;
  readonly knots: Reals;
  /** x and y of each control point. */
  readonly controls: Reals;
}

/** Writes the point at parameter `t` to out[0], out[1], and its derivative in `t` to out[2], out[3]. */
export type CurveEvaluator = (t: number, out: Float64Array) => void;
