import { InvalidArgumentError } from 'commander';

type Parser<A> = (text: string) => A;

/** Parses a flag's number, or says what it must be. */
export function numberWhere(wanted: string, holds: (value: number) => boolean): Parser<number> {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value) || !holds(value)) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return value;
  };
}

export const anyNumber = numberWhere('a number', () => true);
export const positiveNumber = numberWhere('a number above 0', (value) => value > 0);
export const count = numberWhere('a whole number above 0', (value) => Number.isSafeInteger(value) && value > 0);
export const threads = numberWhere('a whole number from 0 up', (value) => Number.isSafeInteger(value) && value >= 0);
export const port = numberWhere(
  'a port from 0 to 65535',
  (value) => Number.isInteger(value) && value >= 0 && value <= 65535,
);
export const angle = numberWhere('an angle from 0 to 180 degrees', (value) => value >= 0 && value <= 180);
export const gradation: Parser<number | 'off'> = (text) =>
  text === 'off' ? text : numberWhere('a ratio above 1, or "off"', (value) => value > 1)(text);

export const numbers: Parser<number[]> = (text) =>
  text.split(',').map(numberWhere('numbers with commas between', () => true));

export const colorRange: Parser<readonly [number, number] | 'view'> = (text) => {
  if (text === 'view') return text;
  const ends = numbers(text);
  if (ends.length !== 2) throw new InvalidArgumentError('It must be LOW,HIGH or "view".');
  return [ends[0], ends[1]];
};

export const cuttingPlane: Parser<{ axis: 'x' | 'y' | 'z'; at: number }> = (text) => {
  const axis = (['x', 'y', 'z'] as const).find((name) => text.startsWith(`${name}=`));
  if (!axis) throw new InvalidArgumentError('It must be like z=0.5.');
  return { axis, at: numberWhere('like z=0.5', () => true)(text.slice(2)) };
};
