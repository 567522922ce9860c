import { InvalidArgumentError } from 'commander';
import { anyNumber } from './arguments.js';

const MAX_ANGLES = 1000;

/** Parses `2`, or `from:to:step` with both ends included; the step is 1 if left out, and its sign does not matter. */
export function angles(text: string): number[] {
  const parts = text.replaceAll('−', '-').split(':');
  if (parts.length > 3 || text.includes(','))
    throw new InvalidArgumentError('It must be degrees, such as 2.5, or from:to:step, such as -4:8:1.');
  const [from, to = from, step = 1] = parts.map(anyNumber);
  if (Math.max(Math.abs(from), Math.abs(to)) >= 90) throw new InvalidArgumentError('It must be between -90 and 90.');
  const steps = Math.floor(Math.abs((to - from) / step) + 1e-9);
  if (!(steps < MAX_ANGLES)) throw new InvalidArgumentError(`Its step must give at most ${MAX_ANGLES} angles.`);
  const signed = Math.sign(to - from) * Math.abs(step);
  return Array.from({ length: steps + 1 }, (_, i) => Number((from + i * signed).toFixed(10)) + 0);
}
