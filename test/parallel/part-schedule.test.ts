import { expect, it } from 'vitest';
import { estimateOf } from '../../src/numerics/estimators/estimator.js';
import { planOf } from '../../src/streams/part-schedule.js';

/** A part that has just grown fourfold, with even errors that fell by `fall`. At first order, 2 is the ideal. */
function grownTo(vertices, fall = 2) {
  const estimate = estimateOf({ of: 'H1', indicators: new Float64Array(2 * vertices).fill(1), power: 2, order: 1 });
  const history = [
    { vertices: vertices / 4, estimate: fall * estimate.total },
    { vertices, estimate: estimate.total },
  ];
  return { iteration: 1, mesh: { dimension: 2, vertexCount: vertices }, estimate, memory: { history } };
}

it('leaps to the budget only once all parts together are fine enough to show thin features', () => {
  expect(planOf(grownTo(1000), 16_000, 2)).toEqual({ isLast: false, next: 4000 });
  expect(planOf(grownTo(1000), 16_000, 8)).toEqual({ isLast: true, next: 16_000 });
  expect(planOf(grownTo(1000), 4000, 2)).toEqual({ isLast: true, next: 4000 });
});

it('solves once at full size where growing has cost accuracy', () => {
  expect(planOf(grownTo(1000, 1.75), 4000, 8).isLast).toBe(false);
  expect(planOf(grownTo(4000, 1.75), 4000, 8).isLast).toBe(true);
});
