import { invalidInput } from '../failure.js';
import { compileFormulas } from '../formula/compile.js';
import { differentiate } from '../formula/differentiate.js';
import type { CurveEvaluator, FormulaCurve } from './curve.js';

export function formulaEvaluator({ x, y, start, end }: FormulaCurve): CurveEvaluator {
  const compiled = compileFormulas([x, y, differentiate(x, 't'), differentiate(y, 't')], ['t']);
  const inputs = [new Float64Array(1)];
  const outputs = [0, 1, 2, 3].map(() => new Float64Array(1));
  const [low, high] = [Math.min(start, end), Math.max(start, end)];
  const evaluate = (t: number): void => {
    inputs[0][0] = Math.min(high, Math.max(low, t));
    compiled(inputs, outputs, 1);
    if (!Number.isFinite(outputs[0][0] + outputs[1][0]))
      throw invalidInput(`a curve's formula has no value at t = ${t}`);
  };
  return (t, out) => {
    evaluate(t);
    for (let k = 0; k < 4; k++) out[k] = outputs[k][0];
    const speed = Math.abs(out[2]) + Math.abs(out[3]);
    if (speed > 0 && speed < Infinity) return;
    // As for √t or t³ at 0: the curve has a direction though its parameter has no speed.
    const step = (t < (low + high) / 2 ? 1e-7 : -1e-7) * (high - low);
    evaluate(t + step);
    out[2] = (outputs[0][0] - out[0]) / step;
    out[3] = (outputs[1][0] - out[1]) / step;
  };
}
