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
export const angle = numberWhere('an angle from 0 to 180 degrees', (value) => value >= 0 && value <= 180);
export const gradation: Parser<number | 'off'> = (text) =>
  text === 'off' ? text : numberWhere('a ratio above 1, or "off"', (value) => value > 1)(text);
