import * as t from 'io-ts';
import { Codec } from '../case/codec.js';

/** A long list of numbers; `list` would build a context for each. */
function numbers(name: string, type: string, holds: (value: number) => boolean): Codec<number[]> {
  const fits = (input: unknown): input is number[] =>
    Array.isArray(input) && input.every((item) => typeof item === 'number' && holds(item));
  return new Codec(name, { type: 'array', items: { type } }, (input, context) =>
    fits(input) ? t.success(input) : t.failure(input, context, `must be ${name}`),
  );
}

export const reals = numbers('a list of numbers', 'number', Number.isFinite).map((values) => Float64Array.from(values));

export const indices = numbers('a list of whole numbers', 'integer', (value) => value === (value | 0)).map((values) =>
  Int32Array.from(values),
);
