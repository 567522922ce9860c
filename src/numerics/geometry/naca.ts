import { invalidInput } from '../failure.js';
import { define } from '../formula/define.js';
import type { FormulaCurve } from './curve.js';

const NACA_NAME = /^\s*naca[\s_-]*(\d+)\s*$/i;

export const isNacaName = (name: string): boolean => NACA_NAME.test(name);

/**
 * A four-digit section of chord 1 with a sharp trailing edge, counterclockwise from there.
 * The chord station is t², which makes the curve smooth through the nose at t = 0.
 */
export function nacaCurve(name: string): FormulaCurve {
  const digits = NACA_NAME.exec(name)?.[1];
  if (digits?.length !== 4)
    throw invalidInput(`"${name}" is not a NACA four-digit name such as naca2412; for other sections, give a table`);
  const [camber, crest, thickness] = [Number(digits[0]) / 100, Number(digits[1]) / 10, Number(digits.slice(2)) / 100];
  if (thickness === 0) throw invalidInput(`${name} has no thickness: its last two digits must not be 00`);
  if (camber > 0 && crest === 0)
    throw invalidInput(`${name} has camber, so its second digit, the place, must not be 0`);
  const { along, across } = define({
    s: 't*t',
    half: `${-5 * thickness} * t * (0.2969 + abs(t) * (-0.126 + s * (-0.3516 + s * (0.2843 - 0.1036*s))))`,
    bend: camber === 0 ? 0 : `(s < ${crest}) * ${camber / crest ** 2} + (s >= ${crest}) * ${camber / (1 - crest) ** 2}`,
    slope: `2 * bend * (${crest} - s)`,
    along: 's - half * slope / sqrt(1 + slope^2)',
    across: `${camber} - bend * (s - ${crest})^2 + half / sqrt(1 + slope^2)`,
  });
  return { kind: 'formula', x: along, y: across, start: -1, end: 1 };
}
