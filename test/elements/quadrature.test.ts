import { expect, it } from 'vitest';
import { simplexRule } from '../../src/numerics/fem/quadrature.js';
import { radialMeasure } from '../../src/numerics/fem/radial-measure.js';
import { sweep } from '../../src/numerics/fem/sweep.js';
import { moved, near, square } from './support.js';

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
const exponents = (count, sum) =>
  count === 1
    ? [[sum]]
    : [...Array(sum + 1).keys()].flatMap((first) => exponents(count - 1, sum - first).map((rest) => [first, ...rest]));

it.each([1, 2, 3])('rules in %i dimensions are exact to their degree', (dimension) => {
  for (let degree = 1; degree <= 9; degree++) {
    const { points, weights } = simplexRule(dimension, degree);
    expect(Math.min(...points, ...weights)).toBeGreaterThan(0);
    for (const powers of exponents(dimension + 1, degree)) {
      const sum = weights.reduce(
        (total, w, q) => total + powers.reduce((term, n, k) => term * points[q * (dimension + 1) + k] ** n, w),
        0,
      );
      near(
        sum,
        powers.reduce((product, n) => product * factorial(n), factorial(dimension)) / factorial(degree + dimension),
        1e-13,
      );
    }
  }
});

it.each([-0.85, -0.5, -1 / 3, 0.1, 2])('the radial measure integrates y^%f down to the axis', (power) => {
  for (const mesh of [square(3), moved(square(6), (value, axis) => (axis ? value ** 7 : value))]) {
    const left = [...mesh.labels.keys()].filter((facet) => mesh.labelNames[mesh.labels[facet]] === 'left');
    for (const [facets, meanOfFactor] of [
      [undefined, 1.5],
      [left, 1],
    ]) {
      let sum = 0;
      sweep(
        { mesh, measure: radialMeasure(mesh) },
        { quadrature: 6, facets },
        ({ count, weights, position: [xs, ys] }) => {
          for (let p = 0; p < count; p++) sum += weights[p] * ys[p] ** (power - 1) * (1 + xs[p]);
        },
      );
      near(sum, meanOfFactor / (power + 1), 1e-5);
    }
  }
});
