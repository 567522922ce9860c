import { invalidInput } from './failure.js';

/** Refuses, by its key, any of these options that is given and is not a finite number above 0. */
export function checkPositive(options: Readonly<Record<string, number | undefined>>): void {
  for (const [key, value = 1] of Object.entries(options))
    if (!(value > 0 && value < Infinity)) throw invalidInput(`must be a number above 0, not ${value}`, { key });
}

/** Refuses an option that is given and is none of the `known` words. */
export function checkChoice(key: string, value: string | undefined, known: readonly string[]): void {
  if (value !== undefined && !known.includes(value))
    throw invalidInput(`must be one of ${known.join(', ')}, not ${value}`, { key });
}
