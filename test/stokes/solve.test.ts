import { describe, expect, it } from 'vitest';
import { directSolver, generate, outline, stokes, unwrap } from 'rxfem';
import { assessed, board, halves, joined, rectangle, shape, smoothFlow, solved } from './support.js';

const order = (coarse, fine, norm) => Math.log2(coarse.errors[norm] / fine.errors[norm]);
const steps = (options, mesh) => solved({ ...options, exact: undefined }, mesh).outputs.interfaceIterations;

describe('convergence', () => {
  it.each([
    [1, {}],
    [1, { alpha: 0, gamma: 0, beta: 2, mu: 0.5 }],
    [2, {}],
    [2, { alpha: 0, gamma: 0 }],
  ])('has the orders of degree %i with %j, and an estimate near the error', (degree, fluid) => {
    const flow = smoothFlow({ degree, ...fluid });
    const n = 2 / degree;
    const [coarse, fine] = [n, 2 * n].map((k) => assessed(flow, halves([2 * k, 4 * k], [3 * k, 7 * k])));
    expect(order(coarse, fine, 'H1')).toBeCloseTo(degree, 0.7);
    expect(order(coarse, fine, 'L2')).toBeCloseTo(degree + 1, 0.5);
    expect(order(coarse, fine, 'density')).toBeGreaterThan(degree - 0.2);
    const single = solved(flow, rectangle(0, 0, 1, 1, 8 * n));
    for (const norm of ['H1', 'L2']) expect(fine.errors[norm]).toBeLessThan(single.errors[norm]);
    for (const { estimate, errors } of [coarse, fine]) {
      expect(estimate.total / errors.H1).toBeGreaterThan(0.9);
      expect(estimate.total / errors.H1).toBeLessThan(1.4);
    }
  });

  it('follows a viscosity that varies', () => {
    // U = (eʸ, 0) and μ = 1 + x + y give −∇·(μ∇U) = −(2 + x + y)eʸ.
    const velocity = ['exp(y)', 0];
    const flow = { degree: 2, mu: '1 + x + y', force: ['-(2 + x + y) * exp(y)', 0], exact: { velocity, density: 0 } };
    const [coarse, fine] = [1, 2].map((k) =>
      solved({ ...flow, boundary: [{ on: 'all', value: velocity }] }, halves(2 * k, 3 * k)),
    );
    for (const norm of ['H1', 'density']) expect(order(coarse, fine, norm)).toBeGreaterThan(1.9);
  });

  it('keeps order 3 between turning cylinders, cut by straight interfaces', () => {
    const half = (side, size) => {
      const arc = (r, label) => ({ arc: { from: [r, 0], to: [-r, 0], through: [0, side * r] }, label });
      const boundary = [
        arc(2, 'outer'),
        {
          line: [
            [-2, 0],
            [-1, 0],
          ],
        },
        arc(1, 'inner'),
        {
          line: [
            [1, 0],
            [2, 0],
          ],
        },
      ];
      return unwrap(generate(unwrap(outline({ boundary })), { size }));
    };
    const flow = {
      degree: 2,
      define: { w: '(4 / (x^2 + y^2) - 1) / 3' },
      boundary: [
        { on: 'inner', value: ['-y', 'x'] },
        { on: 'outer', value: 0 },
      ],
      exact: { velocity: ['-w * y', 'w * x'] },
    };
    const [coarse, fine] = [1, 0.5].map((k) => solved(flow, joined(half(1, 0.34 * k), half(-1, 0.25 * k))));
    expect(order(coarse, fine, 'L2')).toBeGreaterThan(2.7);
  });
});

describe('exact flows', () => {
  const channel = joined(
    shape(
      [
        [0, 0],
        [1, 0],
        [1.5, 1],
        [0, 1],
      ],
      0.3,
    ),
    shape(
      [
        [1, 0],
        [3, 0],
        [3, 1],
        [1.5, 1],
      ],
      2,
    ),
  );
  const profile = ['4*y*(1 - y)', 0];
  const walls = { on: 'all', value: profile };

  it('Poiseuille flow leaves through a free side, and the multiplier is its traction', () => {
    const mesh = joined(rectangle(0, 0, 1, 1, 3), rectangle(1, 0, 3, 1, 2));
    const boundary = [{ on: ['left', 'top', 'bottom'], value: profile }];
    const flow = { degree: 2, mu: 3, beta: 2, boundary, exact: { velocity: profile, density: '12 * (3 - x)' } };
    const { errors, interfaces, estimate } = assessed(flow, mesh);
    expect(Math.max(errors.H1, errors.density, estimate.total)).toBeLessThan(1e-8);
    // λ = −βρn, with n = (−1, 0) out of the second subdomain.
    expect([...interfaces[0].traction]).toEqual(
      [...interfaces[0].points].map((_, i) => expect.closeTo(i % 2 ? 0 : 48, 7)),
    );
  });

  it('so it does across a slanted interface on which one mesh is as coarse as can be', () =>
    expect(solved({ degree: 2, boundary: [walls], exact: { velocity: profile } }, channel).errors.H1).toBeLessThan(
      1e-8,
    ));

  it('a shear flow leaves through an outlet of one edge', () => {
    const mesh = joined(rectangle(0, 0, 1, 1, 3), rectangle(1, 0, 3, 1, [2, 1]));
    const boundary = [{ on: ['left', 'top', 'bottom'], value: ['y', 0] }];
    const { errors, outputs } = solved({ force: [1, 0], boundary, exact: { velocity: ['y', 0] } }, mesh);
    expect([errors.H1, outputs.minDensity, outputs.maxDensity]).toEqual([0, -3, 0].map((x) => expect.closeTo(x, 8)));
  });

  it('a traction drives Poiseuille flow', () => {
    const boundary = [
      { on: 'left', flux: [8, 0] },
      { on: ['top', 'bottom'], value: 0 },
    ];
    const { errors, estimate } = assessed({ degree: 2, boundary, exact: { velocity: profile } }, halves(2, 3));
    expect(Math.max(errors.H1, estimate.total)).toBeLessThan(1e-8);
  });

  it('two fluids shear in proportion to their viscosities', () => {
    const velocity = { 1: [0, '2000/1001 * x'], 2: [0, '1 + 2/1001 * (x - 1)'] };
    const flow = { mu: { 1: 1, 2: 1000 }, boundary: [{ on: 'all', value: velocity }], exact: { velocity } };
    expect(solved(flow, halves(3, 5)).errors.H1).toBeLessThan(1e-8);
  });

  it.each([0, 1e-9])('at gamma = %s, the mean density of a leaky cavity is 0', (gamma) => {
    const boundary = [
      { on: 'all', value: 0 },
      { on: 'top', value: [1, 0] },
    ];
    const { outputs, notes } = solved({ gamma, boundary }, halves(4, 7));
    expect(outputs.minDensity).toBeLessThan(0);
    expect(outputs.maxDensity).toBeGreaterThan(0);
    expect(notes[0]).toMatch(/velocity jumps at \([01], 1\)/);
  });
});

describe('the interface iteration', () => {
  it('factors each subdomain once, and tells of every step', () => {
    let factors = 0;
    const solver = {
      analyze: (shape) => ({ factor: (values) => (factors++, directSolver.analyze(shape).factor(values)) }),
    };
    const seen = [];
    const problem = stokes({ ...smoothFlow({ alpha: 0, gamma: 0 }), solver });
    const { outputs } = unwrap(problem.solve(board(3, 2), { onProgress: (step) => seen.push(step) }));
    expect(factors).toBe(9);
    expect(seen).toHaveLength(outputs.interfaceIterations);
    expect(seen.at(-1).residual).toBeLessThan(1e-10);
  });

  it.each([{}, { alpha: 0, gamma: 0 }, { alpha: 1e4, gamma: 0 }])('takes few steps at any size, with %j', (fluid) => {
    for (const mesh of [
      halves(8, 13),
      halves([12, 32], [20, 52]),
      halves([10, 60], [3, 12]),
      halves([2, 150], [3, 100]),
    ])
      expect(steps(smoothFlow(fluid), mesh)).toBeLessThanOrEqual(20);
  });

  it.each([0, 1e-14, 1e-8, 5, 50])('holds a subdomain without walls at alpha = %s', (alpha) => {
    const [iterative, monolithic] = ['iterative', 'monolithic'].map(
      (method) => solved(smoothFlow({ alpha, coupling: { method } }), board(3, 2)).errors.H1,
    );
    expect(iterative).toBeCloseTo(monolithic, 8);
  });

  it('fails rather than give an unconverged flow', () => {
    const { left } = stokes(smoothFlow({ coupling: { maxIterations: 2 } })).solve(halves(8, 13));
    expect(left).toMatchObject({ kind: 'not-converged', message: expect.stringMatching(/after 2 steps/) });
  });
});

describe('refusals', () => {
  const inflow = { on: 'left', value: ['6*y*(1 - y)', 0] };
  const still = { on: 'all', value: 0 };

  it.each([
    [{ boundary: [inflow, still] }, /imbalance is 1, with an inflow of 1, an outflow of 0/],
    [{ boundary: [inflow, { on: 'right', value: [0.99, 0] }, still] }, /imbalance is 0.01,/],
    [{ source: 'x', boundary: [still] }, /imbalance is 0.5,/],
    [{}, /with alpha = 0, the domain needs a velocity/],
    [{ alpha: 1e-13 }, /with so small an alpha, the domain needs a velocity/],
    [{ boundary: [{ on: 'interface', value: 0 }] }, /boundary.0.on: these sides lie between subdomains/],
    [{ boundary: [{ on: 'top' }] }, /exactly one of/],
    [{ boundary: [still], mu: 'x - 0.5' }, /mu: it is -/],
    [{ boundary: [still], gamma: -1 }, /gamma: it is -1/],
    [{ boundary: [still], beta: '1 + x' }, /beta: it must be one positive number/],
    [{ boundary: [still], coupling: { tolerance: 0 } }, /coupling.tolerance/],
  ])('%j', (options, message) => expect(stokes(options).solve(halves(3, 5)).left.message).toMatch(message));

  it('data that balance are taken, however poorly the mesh interpolates them', () => {
    const boundary = [inflow, { on: 'right', value: ['(y > 0.63) / 0.37', 0] }, still];
    for (const mesh of [halves(2, 5), rectangle(0, 0, 1, 1, 3)])
      expect(solved({ boundary }, mesh).outputs.maxSpeed).toBeLessThan(4);
    for (const step of [0.13, 0.37, 0.58, 0.71])
      solved({ source: `(x < ${step}) - ${step}`, boundary: [still] }, halves(3, 5));
  });
});
