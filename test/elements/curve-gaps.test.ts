import { expect, it } from 'vitest';
import { axisymmetric, elliptic, unwrap } from 'rxfem';
import { adapted, disc, effectivity, meshed, refusal, within } from './support.js';

// The level of a weakly cooled body is its heat ÷ its perimeter, so the straight sides cause nearly all of the error.
const cooled = elliptic({ source: 1, boundary: [{ on: 'all', robin: 0.01 }], exact: '50 + (1 - x^2 - y^2)/4' });
const ball = meshed(
  {
    boundary: [
      {
        line: [
          [-1, 0],
          [1, 0],
        ],
        label: 'axis',
      },
      { arc: { from: [1, 0], to: [-1, 0], center: [0, 0] }, label: 'skin' },
    ],
  },
  0.3,
);

it.each(['L1', 'L2', 'Linf'])('the estimate in %s counts the gap between straight sides and their curves', (norm) => {
  const held = elliptic({ source: 4, boundary: [{ on: 'all', value: 0 }], exact: '1 - x^2 - y^2' });
  const sphere = axisymmetric({ mode: 0, source: 6, boundary: [{ on: 'skin', robin: 0.1 }], exact: '21 - x^2 - y^2' });
  within(effectivity(disc(0.3), cooled, norm), 1, 1.4);
  within(effectivity(disc(0.15), held, norm), 1, 1.4);
  within(effectivity(ball, sphere, norm), 1, 1.4);
});

it('meets a tolerance by refining the curve, not the whole disc', async () => {
  const { mesh, solution } = (await adapted(disc(0.3), cooled, { error: 0.02 }, 'Linf')).at(-1);
  expect(solution.errors.Linf).toBeLessThan(0.02);
  // A polygon of n sides is 25·(π/n)² too cold, so n > 111, and a uniform mesh with those has over 1,100 vertices.
  expect(mesh.vertexCount).toBeLessThan(800);
});

it('takes balanced fluxes on a curve with degree 2, and refuses others', () => {
  const solve = (flux) => elliptic({ degree: 2, source: -4, boundary: [{ on: 'all', flux }] }).solve(disc(0.5));
  const { min, max } = unwrap(solve(2)).outputs;
  expect(max - min).toBeCloseTo(1, 1);
  expect(refusal(solve(2.05))).toMatch(/no steady solution/);
});

it('says that a value on the axis does not hold the solution', () => {
  const problem = axisymmetric({ mode: 0, source: 1, boundary: [{ on: 'axis', value: 1 }] });
  expect(refusal(problem.solve(ball))).toMatch(/no steady solution.*boundary.0 lies on the axis/);
});
