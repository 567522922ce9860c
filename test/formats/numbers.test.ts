import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ByteBuffer } from '../../src/io/bytes/byte-buffer.js';
import { TextSink } from '../../src/io/bytes/sink.js';
import { TextScanner } from '../../src/io/bytes/text-scanner.js';
import { bytesOf, textOf } from './samples.js';

function print(values) {
  const out = new ByteBuffer();
  const sink = new TextSink(out);
  for (const value of values) sink.real(value);
  return textOf(out.finish()).trim().split(' ');
}

function scan(words) {
  const text = new TextScanner(bytesOf(words.join(' ')));
  return words.map(() => text.real());
}

const nearPowers = Array.from({ length: 200 }, (_, i) => [10 ** (i - 100), 2 ** (i - 100)])
  .flat()
  .flatMap((power) => [-4, -2, -1, 0, 1, 2].map((steps) => power * (1 + (steps * Number.EPSILON) / 2)));
const ordinary = Array.from({ length: 60_000 }, (_, i) => Math.sin(i + 1) * 10 ** ((i % 41) - 22));
const doubles = [
  ...nearPowers,
  ...ordinary,
  ...fc.sample(fc.double({ noNaN: true }), { seed: 1, numRuns: 5000 }),
].filter(Boolean);

it('prints doubles that JavaScript reads back exactly', () => {
  const words = print(doubles);
  expect(doubles.filter((value, i) => Number(words[i]) !== value)).toEqual([]);
});

it('prints short numbers as they were typed', () => {
  expect(print([0.1, -2.5, 100, -3, 0.00123, 1.5e-7, 1e300, -0])).toEqual(
    '0.1 -2.5 100 -3 0.00123 1.5e-07 1e+300 0'.split(' '),
  );
});

it('reads decimals of any length to the same doubles as JavaScript', () => {
  const words = doubles.flatMap((value, i) => [String(value), value.toExponential(i % 35)]);
  // These lie exactly between two doubles, or all but.
  words.push('9007199254740993', '9007199254740993.0000001', '1.00000000000000011102230246251565', '1e23', '1e-400');
  const found = scan(words);
  expect(words.filter((word, i) => found[i] !== Number(word))).toEqual([]);
});

it('reads Fortran exponents, decimal commas and bare points', () => {
  expect(scan(['1.5D+01', '2d-001', '-,25', '3,5E0', '+4.', '.5', 'NaN', '-inf'])).toEqual([
    15,
    0.2,
    -0.25,
    3.5,
    4,
    0.5,
    NaN,
    -Infinity,
  ]);
});

it.each(['1.2.3', '1,2,3', '1e', '-', '.', '0x10', '1e+', '1-2'])('refuses %s', (word) => {
  expect(() => scan([word])).toThrow(/line 1: expected a number/);
});
