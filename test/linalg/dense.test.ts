import { describe, expect, it } from 'vitest';
import { solveDense } from '../../src/numerics/linalg/dense.js';

describe('solveDense', () => {
  it('inverts a matrix that needs pivoting', () => {
    const sides = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
    expect(solveDense(Float64Array.of(0, 1, 4, 1, 2, 3, 5, 6, 0), sides, 3, 3)).toBe(true);
    [18, -24, 5, -15, 20, -4, 4, -5, 1].forEach((value, at) => expect(sides[at]).toBeCloseTo(value, 11));
  });

  it.each([
    ['singular', [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]],
    ['not finite', [1, 0, 0, 0, NaN, 0, 0, 0, 1]],
  ])('refuses a matrix that is %s', (_, entries) => {
    expect(solveDense(Float64Array.from(entries), new Float64Array(3), 3)).toBe(false);
  });
});
