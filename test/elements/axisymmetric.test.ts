import { describe, expect, it } from 'vitest';
import { axisymmetric, clementInterpolation, unwrap, weightedNorms } from 'rxfem';
import {
  adapted,
  cube,
  disc,
  effectivity,
  halves,
  meshed,
  moved,
  near,
  refusal,
  square,
  studied,
  within,
} from './support.js';

const powers = (a, b, options) =>
  axisymmetric({
    define: { a, b },
    source: 'y^a * ((1 - a^2) * x^b / y^2 - b*(b - 1) * x^(b - 2))',
    boundary: [
      { on: 'top', flux: 'a * x^b' },
      { on: 'left', flux: '-(b == 1) * y^a' },
      { on: 'right', flux: 'b * y^a' },
    ],
    exact: 'y^a * x^b',
    ...options,
  });

// From an independent program: α, β, then the error on 32 × 32 and the order, in 0,a and 1,a, for √y·P1 and then P1.
const TABLE = [
  [1 / 4, 0, 8.028e-4, 1.19, 1.798e-1, 0.25, 2.436e-3, 1.25, 4.462e-1, 0.25],
  [1 / 4, 1, 4.294e-4, 1.16, 1.032e-1, 0.24, 1.377e-3, 1.22, 2.558e-1, 0.24],
  [1 / 4, 2, 3.203e-4, 1.17, 8.01e-2, 0.26, 1.057e-3, 1.21, 1.977e-1, 0.24],
  [1 / 3, 0, 3.346e-4, 1.28, 6.727e-2, 0.33, 1.547e-3, 1.34, 2.576e-1, 0.33],
  [1 / 3, 1, 1.767e-4, 1.23, 3.852e-2, 0.33, 8.726e-4, 1.3, 1.473e-1, 0.32],
  [1 / 3, 2, 1.387e-4, 1.35, 3.12e-2, 0.42, 6.716e-4, 1.3, 1.143e-1, 0.33],
  [2 / 3, 0, 5.855e-5, 1.59, 9.133e-3, 0.65, 2.085e-4, 1.67, 2.955e-2, 0.66],
  [2 / 3, 1, 2.982e-5, 1.62, 5.473e-3, 0.69, 1.314e-4, 1.72, 1.887e-2, 0.73],
  [2 / 3, 2, 6.263e-5, 1.97, 1.191e-2, 0.97, 1.383e-4, 1.86, 2.158e-2, 0.89],
];

it.each(TABLE)('y^%f·x^%i has the reference errors and orders', async (a, b, ...figures) => {
  for (const element of ['sqrt', 'classical']) {
    const { solution, rates } = await studied(square(16), powers(a, b, { element }), { levels: 2 });
    for (const norm of ['L2', 'H1']) {
      const [error, order] = figures.splice(0, 2);
      near(solution.errors[norm], error, 2e-3);
      within(rates.latest[norm], order - 0.011, order + 0.011);
    }
  }
});

describe('each element is exact on its own functions', () => {
  const errorOf = (problem, mesh = halves()) => unwrap(problem.solve(mesh)).errors.H1;
  const everywhere = (u) => ({ boundary: [{ on: 'all', value: u }], exact: u });

  it.each([0, 1])('√y·x^%i, under fluxes or values', (b) => {
    expect(errorOf(powers(0.5, b))).toBeLessThan(1e-11);
    expect(errorOf(powers(0.5, b, everywhere('y^a * x^b')))).toBeLessThan(1e-11);
  });

  it('x·y for P2 but not for √y·P2, and √y·x² the other way round', () => {
    const [polynomial, root] = [powers(1, 1).options, powers(0.5, 2).options];
    const errors = (options) =>
      ['classical', 'sqrt'].map((element) => errorOf(axisymmetric({ ...options, element, degree: 2 })) < 1e-10);
    expect([errors(polynomial), errors(root)]).toEqual([
      [true, false],
      [false, true],
    ]);
  });

  it('y for P1', () => expect(errorOf(axisymmetric({ element: 'classical', ...everywhere('y') }))).toBeLessThan(1e-12));
});

describe('other modes converge', () => {
  const halfDisc = () =>
    meshed(
      {
        boundary: [
          {
            line: [
              [-1, 0],
              [1, 0],
            ],
            label: 'axis',
          },
          { arc: { from: [1, 0], to: [-1, 0], through: [0, 1] }, label: 'skin' },
        ],
      },
      0.3,
    );

  it.each([
    [0, 'classical', 'x^2 - y^2/2 + x'],
    [2, 'classical', 'x * y^2'],
    [2, 'sqrt', 'x * y^2'],
    [3, 'sqrt', 'y^3'],
  ])('mode %i with the %s element, in a ball', async (mode, element, u) => {
    const problem = axisymmetric({ mode, element, boundary: [{ on: 'all', value: u }], exact: u });
    const { rates, mesh } = await studied(halfDisc(), problem, { levels: 3 });
    within(rates.latest.H1, 0.93, 1.1);
    within(rates.latest.L2, 1.85, 2.15);
    within(effectivity(mesh, problem), 1.05, 1.5);
  });

  it('mode 0 with fluxes alone has a weighted mean of zero', () => {
    const problem = axisymmetric({
      mode: 0,
      degree: 2,
      source: -4,
      boundary: [{ on: 'top', flux: 2 }],
      exact: 'y^2 - 1/2',
    });
    expect(unwrap(problem.solve(square(3))).errors.L2).toBeLessThan(1e-11);
  });

  it('but mode 0 has no √y element', () =>
    expect(refusal(axisymmetric({ mode: 0, element: 'sqrt' }).solve(square(2)))).toMatch(/element: .*use classical/));
});

describe('the axis', () => {
  const lifted = (by) => moved(square(4), (value, axis) => value + axis * by);

  it.each([1e-12, -1e-12, 3e-8])('at y = %d is snapped', (by) => {
    for (const element of ['sqrt', 'classical']) {
      const [exactly, nearly] = [0, by].map((lift) => unwrap(powers(0.25, 1, { element }).solve(lifted(lift))));
      near(nearly.errors.H1, exactly.errors.H1, 1e-6);
      expect(nearly.unknowns).toBe(exactly.unknowns);
    }
  });

  it('keeps its thinnest layers of cells', () => {
    const mesh = moved(square(8), (value, axis) => (axis ? value ** 12 : value));
    expect(unwrap(powers(0.5, 1).solve(mesh)).errors.H1).toBeLessThan(1e-9);
  });

  it('must not be crossed', () => {
    expect(refusal(axisymmetric().solve(disc(0.5, [0, 0.5])))).toMatch(/vertex \d+.* is below the axis/);
    expect(refusal(axisymmetric().solve(cube(1)))).toMatch(/plane mesh/);
  });

  it('takes no condition', () => {
    const { notes, outputs } = unwrap(axisymmetric({ boundary: [{ on: 'bottom', value: 5 }] }).solve(square(2)));
    expect(outputs.max).toBe(0);
    expect(notes.join()).toMatch(/boundary.0 lies on the axis/);
  });
});

it('weighted norms are found, or found to diverge', () => {
  const norms = (formula) => unwrap(weightedNorms(square(3), formula));
  const [smooth, rough] = [norms('y^2'), norms('y^(1/3)')];
  near(smooth.L2 ** 2, 1 / 6, 1e-10);
  near(smooth.H1 ** 2, 5 / 4, 1e-10);
  near(smooth.H2 ** 2, 9 / 2, 1e-10);
  near(rough.H1 ** 2, 5 / 3, 1e-6);
  expect([smooth.Linf, rough.H2, norms('y').H2, norms(1).H1]).toEqual([1, Infinity, Infinity, Infinity]);
});

it("Clément's interpolants reproduce their own spaces", () => {
  for (const [conjugate, u] of [
    [true, 'sqrt(y) * (1 + x - y)'],
    [false, '2*y'],
  ])
    expect(unwrap(clementInterpolation({ function: u, conjugate }).solve(halves())).errors.H1).toBeLessThan(1e-10);
});

describe('adaptation at α = 1/3', () => {
  it.each(['sqrt', 'classical'])('has a calibrated estimate with the %s element', (element) => {
    for (const a of [0.25, 2 / 3, 2]) within(effectivity(square(), powers(a, 2, { element })), 1.05, 1.5);
  });

  it('beats the regular grid ten times for β = 0', async () => {
    const regular = unwrap(powers(1 / 3, 0).solve(square(44))).errors.H1;
    const { solution } = (await adapted(square(), powers(1 / 3, 0), { vertices: 2000 })).at(-1);
    expect(solution.errors.H1).toBeLessThan(regular / 10);
  });

  it('restores the rate N^−1/2 for β = 2', async () => {
    const coarse = (await adapted(square(), powers(1 / 3, 2), { vertices: 400 })).at(-1);
    const fine = (await adapted(coarse.mesh, powers(1 / 3, 2), { vertices: 1600 })).at(-1);
    within(
      Math.log(coarse.solution.errors.H1 / fine.solution.errors.H1) /
        Math.log(fine.mesh.vertexCount / coarse.mesh.vertexCount),
      0.46,
      0.65,
    );
  });
});
