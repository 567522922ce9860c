import { describe, expect, it } from 'vitest';
import { clementInterpolation, lagrange, sqrtElement } from 'rxfem';
import { checkLaw } from './check.js';
import * as laws from './elements.js';

const {
  hasDefiniteStiffness,
  hasTrueGradients,
  interpolatesAtFirstOrder,
  isContinuous,
  isUnisolvent,
  passesPatchTest,
} = laws;
const polynomial = [1, 2].flatMap((degree) =>
  [2, 3].map((dimension) => ({
    name: `P${degree} in ${dimension}D`,
    element: lagrange(degree),
    options: { dimension },
  })),
);
const onAxis = Object.entries({ '√y·P1': sqrtElement(), '√y·P2': sqrtElement(2), P1: lagrange(1) }).map(
  ([name, element]) => ({
    name: `${name} at the axis`,
    element,
    options: { axisymmetric: true },
  }),
);

describe.each([...polynomial, ...onAxis])('$name', ({ element, options }) => {
  it('is unisolvent', () => checkLaw(isUnisolvent(element, options)));
  it('is continuous', () => checkLaw(isContinuous(element, options), { runs: 20 }));
  it('has true gradients', () => checkLaw(hasTrueGradients(element, options), { runs: 20 }));
  it('has a symmetric positive-definite stiffness', () =>
    checkLaw(hasDefiniteStiffness(element, options), { runs: 8 }));
});

it.each(polynomial)('$name passes the patch test', ({ element, options }) =>
  checkLaw(passesPatchTest(element, options), { runs: 8 }),
);

it('the conjugated Clément interpolant converges at first order', () =>
  checkLaw(
    interpolatesAtFirstOrder((formula) => clementInterpolation({ function: formula })),
    { runs: 6 },
  ));

/** P1, with something done to its values and gradients. */
const spoiled = (spoil) => ({
  degree: 1,
  evaluate(points, values, gradients) {
    lagrange(1).evaluate(points, values, gradients);
    spoil(values, gradients, points);
  },
});

describe('the laws catch', () => {
  const atEdgeMiddles = spoiled((values, gradients) => {
    values.forEach((value, i) => (values[i] = 1 - 2 * value));
    gradients.forEach((slope, i) => (gradients[i] = -2 * slope));
  });
  const cubed = spoiled((values, gradients) => {
    gradients.forEach((slope, i) => (gradients[i] = 3 * values[i >> 1] ** 2 * slope));
    values.forEach((value, i) => (values[i] = value ** 3));
  });
  const blindToY = spoiled((_, gradients) => gradients.forEach((_, i) => (gradients[i] *= 1 - (i % 2))));
  const flat = spoiled((_, gradients) => gradients.fill(0, 0));

  it.each([
    ['functions that belong to other nodes', isUnisolvent(atEdgeMiddles), /has the weight/],
    [
      'a wrong node value',
      isUnisolvent({ ...sqrtElement(), nodeValue: (_, y) => y }, { axisymmetric: true }),
      /has the weight/,
    ],
    ['a basis that jumps between cells', isContinuous(atEdgeMiddles), /jumps by/],
    ['a forgotten derivative', hasTrueGradients(blindToY), /is off by/],
    ['functions with no energy', hasDefiniteStiffness(flat), /pivot/],
    ['a basis without the linear functions', passesPatchTest(cubed), /is missed by/],
    [
      'patch means in place of the linear fit',
      interpolatesAtFirstOrder((formula) => clementInterpolation({ function: formula, projection: 'mean' })),
      /the order is/,
    ],
  ])('%s', (_, law, message) => expect(checkLaw(law)).rejects.toThrow(message));
});
