import { describe, expect, it } from 'vitest';
import { elliptic, interpolation, interpolationError, residual, unwrap } from 'rxfem';
import { cornerExponent } from '../../src/numerics/estimators/corner-exponent.js';
import {
  adapted,
  corner,
  cube,
  disc,
  effectivity,
  halves,
  lShape,
  meshed,
  moved,
  near,
  refusal,
  square,
  within,
} from './support.js';

const given = (u, options) => ({ define: { u }, boundary: [{ on: 'all', value: 'u' }], exact: 'u', ...options });
const wave = given('sin(3*x) * exp(y)', { source: '8*u' });
const KELLOGG = 161.4476387975881;

describe.each([1, 2])('for P%i, the residual estimate is 1.05 to 1.5 times the error', (degree) => {
  it.each([
    ['on a square', square(), wave],
    ['in a cube', cube(3), given('sin(3*x) * exp(y) * cos(z)', { source: '9*u' })],
    ['on a disc', disc(0.25), wave],
    [
      'on cells stretched 1000 times',
      moved(square(), (value, axis) => value / (axis ? 1000 : 1)),
      given('sin(3000*y) * exp(x)', { source: '(9e6 - 1)*u' }),
    ],
    [
      'with fluxes and exchange',
      square(),
      {
        ...wave,
        boundary: [
          { on: ['left', 'right'], value: 'u' },
          { on: 'bottom', flux: '-u' },
          { on: 'top', robin: 50, ambient: '1.02*u' },
        ],
      },
    ],
    ['with a strong reaction', square(12), given('exp(-10*y)', { conductivity: 1e-2, reaction: 1 })],
    [
      'across a jump of 1e6',
      halves(0.1),
      given('sin(4*x - 2) * exp(4*y)', {
        conductivity: { near: 1, far: 1e6 },
        boundary: [{ on: 'all', value: { near: 'u', far: 'u/1e6' } }],
        exact: { near: 'u', far: 'u/1e6' },
      }),
    ],
    ['at a re-entrant corner', lShape(), corner],
    [
      'where a value meets a flux',
      halfPlane(),
      given('sqrt((hypot(x, y) - x) / 2)', { boundary: [{ on: 'held', value: 'u' }] }),
    ],
  ])('%s', (_, mesh, options) => within(effectivity(mesh, elliptic({ ...options, degree })), 1.05, 1.5));
});

function halfPlane() {
  return meshed(
    {
      boundary: {
        polygon: [
          [-1, 0],
          [0, 0],
          [1, 0],
          [1, 1],
          [-1, 1],
        ],
        label: ['free', 'held', 'held', 'held', 'held'],
      },
    },
    0.2,
  );
}

it('the estimate in energy weighs conductivity and reaction', () =>
  within(
    effectivity(square(), elliptic({ ...wave, conductivity: 50, reaction: 900, source: '1300*u' }), 'energy'),
    1.05,
    1.5,
  ));

it('the closed form for plain triangles equals the quadrature', () => {
  const [plain, general] = [3, '3 + x - x'].map((source) =>
    elliptic({ conductivity: 2, source, boundary: [{ on: 1, value: 0 }] }),
  );
  const solution = unwrap(plain.solve(lShape()));
  near(
    unwrap(residual(plain).estimate(lShape(), solution)).total,
    unwrap(residual(general).estimate(lShape(), solution)).total,
    1e-10,
  );
});

it('corner exponents are the known ones', () => {
  const fan = (angle, conductivities, ends) => ({
    sectors: conductivities.map((conductivity) => ({ angle, conductivity })),
    ends,
  });
  near(cornerExponent(fan(Math.PI / 2, [1, 1, 1], ['value', 'value']), 0.9), 2 / 3, 2e-3);
  near(cornerExponent(fan(Math.PI / 2, [5, 5, 5, 5], ['flux', 'value']), 0.9), 1 / 4, 2e-3);
  near(cornerExponent(fan(Math.PI / 2, [KELLOGG, 1, KELLOGG, 1]), 0.9), 0.1, 2e-3);
  expect(cornerExponent(fan(Math.PI / 2, [KELLOGG, KELLOGG, 1, 1]), 0.9)).toBeUndefined();
});

it('a tolerance on the L-shape is met, and not by much', async () => {
  const { solution } = (await adapted(lShape(), elliptic(corner), { error: 0.03 })).at(-1);
  within(solution.errors.H1, 0.015, 0.03);
});

it("the estimate holds on Kellogg's checkerboard", async () => {
  const quadrants = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ];
  const mesh = meshed(
    {
      regions: quadrants.map(([x, y], i) => ({
        name: i + 1,
        loop: {
          polygon: [
            [0, 0],
            [x, 0],
            [x, y],
            [0, y],
          ],
        },
      })),
    },
    0.3,
  );
  const exact = {
    1: 'R * cos((pi/2 - s)/10) * cos((atan2(y, x) - pi/4)/10)',
    2: 'R * cos(pi/40) * cos((atan2(-x, y) - pi/2 + s)/10)',
    3: 'R * cos(s/10) * cos((atan2(-y, -x) - pi/4)/10)',
    4: 'R * cos(pi/40) * cos((atan2(x, -y) - s)/10)',
  };
  const define = { s: -14.92256510455152, R: 'hypot(x, y)^0.1' };
  const problem = elliptic({
    define,
    conductivity: { 1: KELLOGG, 3: KELLOGG, all: 1 },
    boundary: [{ on: 'all', value: exact }],
    exact,
  });
  const { solution } = (await adapted(mesh, problem, { error: 0.1 })).at(-1);
  within(solution.errors.H1, 0.05, 0.1);
  // Nearly all of the values' error is carried out from the center.
  const inValues = (await adapted(mesh, problem, { error: 3e-3 }, 'L2')).at(-1);
  within(inValues.solution.errors.L2, 1.5e-3, 3e-3);
  expect(inValues.mesh.vertexCount).toBeLessThan(400);
});

describe('estimates from recovered derivatives', () => {
  it.each(['H1', 'L1', 'L2', 'Linf'])(
    'have their margin and no more in %s, for polynomials of the next degree',
    (norm) => {
      for (const [degree, f] of [
        [1, 'x^2 - 3*x*y + y*w'],
        [2, 'x^3 - 3*x*y^2 + x*y*w'],
      ])
        for (const [mesh, w] of [
          [halves(), 0],
          [cube(3), 'z'],
        ])
          near(
            effectivity(
              mesh,
              interpolation({ degree, define: { w }, functions: { f } }),
              norm,
              interpolationError({ norm }),
            ),
            1.2,
            norm === 'L1' ? 0.05 : 1e-3,
          );
    },
  );

  it('name the fields that there are', () => {
    const solution = unwrap(interpolation({ functions: { f: 'x' } }).solve(square()));
    expect(refusal(interpolationError({ fields: ['g'] }).estimate(square(), solution))).toMatch(/no field "g".* f/);
  });
});

it("an interpolation's estimate sees a front that the mesh misses", () => {
  const problem = interpolation({ functions: { f: 'tanh(1000*(x - 0.3 - y/3))' } });
  for (const norm of ['L1', 'L2', 'Linf', 'H1']) near(effectivity(square(), problem, norm), 1.05, 1e-9);
});

it('an estimator refuses the solution of another element', () => {
  const solution = unwrap(elliptic({ ...wave, degree: 2 }).solve(square(2)));
  expect(refusal(residual(elliptic(wave)).estimate(square(2), solution))).toMatch(/25 values.* 9 /);
});

describe.each([1, 2])('for P%i, the estimate of the values counts what the solve carries in', (degree) => {
  it.each([
    ['with values', wave],
    ['with fluxes', given('cos(pi*x) * cos(pi*y)', { source: '(2*pi^2 + 1)*u', reaction: 1, boundary: [] })],
  ])('%s', (_, options) => {
    const problem = elliptic({ ...options, degree });
    for (const norm of ['L1', 'L2']) within(effectivity(square(), problem, norm), 1.05, 1.5);
    within(effectivity(square(), problem, 'Linf'), 0.9, 1.5);
  });
});

describe('a load between the quadrature’s points is found', () => {
  it.each([
    ['H1', 0.1],
    ['L2', 1e-3],
  ])('as a source, in %s', async (norm, error) => {
    // A unit source on a disc of radius a: u = ½ − ln a − r²/2a² inside and −ln r outside, over 2π.
    const define = { a: 0.005, r: 'hypot(x - 0.37, y - 0.565)' };
    const boundary = [{ on: 'all', value: '-log(r) / (2*pi)' }];
    const problem = elliptic({ define, source: '(r < a) / (pi*a^2)', boundary });
    const last = (await adapted(square(), problem, { error }, norm)).at(-1);
    near(last.solution.outputs.max, (0.5 - Math.log(0.005)) / (2 * Math.PI), 0.05);
  });

  it('as a flux', async () => {
    // All that enters leaves through the bottom, whose mean is therefore 1/robin.
    const boundary = [
      { on: 'top', flux: 'exp(-((x - 0.33)/0.001)^2) / (0.001*sqrt(pi))' },
      { on: 'bottom', robin: 0.01 },
    ];
    const last = (await adapted(square(), elliptic({ boundary }), { error: 0.2 }, 'H1')).at(-1);
    near(last.solution.outputs.min, 100, 0.01);
  });
});
