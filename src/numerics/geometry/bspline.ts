import type { Reals } from '../arrays.js';
import type { BSpline, CurveEvaluator } from './curve.js';

/** The last index in [low, high] whose value is at most `t`, or `low`. The values do not fall. */
export function intervalOf(values: Reals, t: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= t) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** De Boor's algorithm in homogeneous coordinates. Its last two points give the derivative. */
export function bsplineEvaluator({ degree, knots, controls, weights }: BSpline): CurveEvaluator {
  let lastSpan = controls.length / 2 - 1;
  while (lastSpan > degree && knots[lastSpan] === knots[lastSpan + 1]) lastSpan--;
  const work = new Float64Array(3 * (degree + 1));
  return (t, out) => {
    const span = intervalOf(knots, t, degree, lastSpan);
    const first = span - degree;
    // Relative to a control point, a run along an axis stays exactly on it, and a far origin costs no digits.
    const x = controls[2 * first];
    const y = controls[2 * first + 1];
    for (let j = 0; j <= degree; j++) {
      const weight = weights ? weights[first + j] : 1;
      work[3 * j] = weight * (controls[2 * (first + j)] - x);
      work[3 * j + 1] = weight * (controls[2 * (first + j) + 1] - y);
      work[3 * j + 2] = weight;
    }
    for (let round = 1; round < degree; round++) {
      for (let j = degree; j >= round; j--) {
        const share = (t - knots[first + j]) / (knots[span + j + 1 - round] - knots[first + j]);
        for (let k = 3 * j; k < 3 * j + 3; k++) work[k] = work[k - 3] + share * (work[k] - work[k - 3]);
      }
    }
    const at = 3 * degree;
    const width = knots[span + 1] - knots[span];
    const share = (t - knots[span]) / width;
    const dx = work[at] - work[at - 3];
    const dy = work[at + 1] - work[at - 2];
    const dw = work[at + 2] - work[at - 1];
    const weight = work[at - 1] + share * dw;
    const u = (work[at - 3] + share * dx) / weight;
    const v = (work[at - 2] + share * dy) / weight;
    out[0] = x + u;
    out[1] = y + v;
    out[2] = (degree * (dx - u * dw)) / (width * weight);
    out[3] = (degree * (dy - v * dw)) / (width * weight);
  };
}
