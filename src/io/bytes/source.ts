import type { Failure } from '../../numerics/failure.js';

/** The most vertices, or elements of one kind, that a file may hold. */
export const MAX_FILE_ENTITIES = 200_000_000;

/** The most components that a field in a file may have. */
const MAX_COMPONENTS = 1000;

/** Numbers from a file, so that one parser reads a format's text and binary forms. All methods throw `Failure`s. */
export interface NumberSource {
  /** A 32-bit whole number. */
  integer(): number;
  /** A whole number in the width that the format has for counts and indices. */
  size(): number;
  real(): number;
  /** `count`, once it is sure that the file has room for that many rows of `width` numbers. Call before allocating. */
  rows(count: number, width: number, nouns: string): number;
  /** A failure at the current place. */
  fail(reason: string): Failure;
}

/** The next `count` reals. */
export function readReals(source: NumberSource, count: number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = source.real();
  return values;
}

export function checkComponents(source: Pick<NumberSource, 'fail'>, components: number): number {
  if (Number.isInteger(components) && components >= 1 && components <= MAX_COMPONENTS) return components;
  throw source.fail(`a field has ${components} components; it may have 1 to ${MAX_COMPONENTS}`);
}
