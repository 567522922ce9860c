import { lastValueFrom, of, pipe } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  adapt,
  box,
  buildMetric,
  checkConvergence,
  defaultSolver,
  elliptic,
  estimate,
  grade,
  minimization,
  remesh,
  residual,
  snapshot,
  solve,
  unwrap,
  validate,
} from '../../src/index.js';

const square = (cells) => unwrap(box([-1, -1], [1, 1], { cells }));
const solved = (options, mesh, context?) => unwrap(minimization(options).solve(mesh, context));
const given = (exact) => ({ exact, boundary: [{ on: 'all', value: exact }] });

const scherk = { functional: 'sqrt(1 + ux^2 + uy^2)', ...given('log(cos(1.2*y) / cos(1.2*x)) / 1.2') };
/** −∇·(|∇u|^(p−2)∇u) = 2 */
const pLaplace = (p) => ({
  define: { p, q: 'p / (p - 1)' },
  functional: '(ux^2 + uy^2)^(p/2) / p - 2*u',
  ...given('(1 - hypot(x, y)^q) / q'),
});

describe('minimization', () => {
  it.each([
    ["Scherk's surface", scherk, 1],
    ["Scherk's surface", scherk, 2],
    ['the p-Laplacian, p = 1.5', pLaplace(1.5), 1],
    ['the p-Laplacian, p = 4', pLaplace(4), 1],
  ])('converges to %s', (_, options, degree) => {
    const [coarse, fine] = [12, 24].map((cells) => solved({ ...options, degree }, square(cells)));
    expect(Math.log2(coarse.errors.H1 / fine.errors.H1)).toBeGreaterThan(0.85 * degree);
    expect(fine.outputs.newtonSteps).toBeLessThan(25);
  });

  it.each([1.2, 1.5, 3, 10])('starts the p-Laplacian, p = %d, from a flat guess', (p) => {
    // Along x alone: u = (1 − |x|^q)/q.
    const options = {
      functional: `hypot(ux, uy)^${p} / ${p} - u`,
      boundary: [{ on: ['left', 'right'], value: 0 }],
    };
    const { outputs } = solved(options, unwrap(box([-1, 0], [1, 0.125], { cells: [32, 2] })));
    expect(outputs.max / (1 - 1 / p)).toBeCloseTo(1, 1);
  });

  it('solves a quadratic functional in one step, with flux and Robin conditions, as `elliptic` does', () => {
    const boundary = [
      { on: 'left', value: 'y' },
      { on: 'top', flux: 'x' },
      { on: 'right', robin: 2, ambient: 1 },
    ];
    const linear = unwrap(elliptic({ conductivity: '2 + x', reaction: 3, source: 'y', boundary }).solve(square(6)));
    const ours = solved({ functional: '(2 + x)*(ux^2 + uy^2)/2 + 3*u^2/2 - y*u', boundary }, square(6));
    expect(ours.outputs.newtonSteps).toBe(1);
    expect(ours.outputs.energy).toBeCloseTo(linear.outputs.energy, 11);
    ours.weights.forEach((value, i) => expect(value).toBeCloseTo(linear.weights[i], 11));
  });

  it.each([true, false])('takes functions for the derivatives (with F: %s)', (withValue) => {
    const area = ({ ux, uy }) => Math.sqrt(1 + ux * ux + uy * uy);
    const functional = {
      ...(withValue ? { value: area } : {}),
      gradient: (at) => [0, at.ux / area(at), at.uy / area(at)],
      hessian: ({ ux, uy }) =>
        [
          [0, 0, 0],
          [0, 1 + uy * uy, -ux * uy],
          [0, -ux * uy, 1 + ux * ux],
        ].map((row) => row.map((entry) => entry / area({ ux, uy }) ** 3)),
    };
    const [byFormula, byFunctions] = [scherk, { ...scherk, functional }].map((options) => solved(options, square(8)));
    expect(byFunctions.errors.H1).toBeCloseTo(byFormula.errors.H1, 8);
    expect('energy' in byFunctions.outputs).toBe(withValue);
  });

  it('takes a functional for each region, and works in space', () => {
    const cube = unwrap(box([0, 0, 0], [1, 1, 1], { cells: 2 }));
    const mesh = { ...cube, regions: cube.regions.map((_, cell) => (cell < cube.cellCount / 2 ? 1 : 2)) };
    const functional = { 1: '(ux^2 + uy^2 + uz^2)^2', all: '1 + (ux^2 + uy^2 + uz^2)^2' };
    const { errors, outputs } = solved({ functional, ...given('x + z'), initial: 'x*y' }, mesh);
    expect(errors.H1).toBeLessThan(1e-8);
    expect(outputs.energy).toBeCloseTo(4.5, 10);
  });

  it('orders the matrix once, reports each step, and converges quadratically', () => {
    let analyses = 0;
    const solver = { analyze: (shape) => (analyses++, defaultSolver.analyze(shape)) };
    const residuals = [];
    const onProgress = ({ method, residual }) => method === 'newton' && residuals.push(residual);
    const options = { functional: '(1 + u^2)*(ux^2 + uy^2)/2 - 5*u', boundary: [{ on: 'all', value: 0 }], solver };
    const { outputs } = solved(options, square(8), { onProgress });
    expect([analyses, residuals.length]).toEqual([1, outputs.newtonSteps]);
    expect(residuals.at(-1)).toBeLessThan(Math.max(100 * residuals.at(-2) ** 2, 1e-14));
  });

  it('descends where the functional is not convex, and does not take a saddle for a minimum', () => {
    const wells = { functional: '(ux^2 + uy^2)/100 + (1 - u^2)^2' };
    expect(solved({ ...wells, initial: 0.1 }, square(4)).outputs.min).toBeCloseTo(1, 8);
    expect(solved(wells, square(4)).outputs.energy).toBeCloseTo(0, 12);
  });

  it('leaves the saddle at which a symmetric grid holds a front', () => {
    const boundary = [
      { on: 'left', value: -1 },
      { on: 'right', value: 1 },
    ];
    const { outputs } = solved({ functional: '0.002*(ux^2 + uy^2) + (1 - u^2)^2/4', boundary }, square(8));
    // A resolved front has the least energy, √(2·0.004)·2/3 for each unit of length; a coarse one has somewhat more.
    expect(outputs.energy / (2 * Math.sqrt(0.008) * (2 / 3))).toBeCloseTo(1.25, 0.3);
  });

  it('gives a mean of zero where a constant is free', () => {
    const free = { functional: '(ux^2 + uy^2)/2 - cos(pi*x)*u', exact: 'cos(pi*x) / pi^2', degree: 2, initial: 5 };
    const { errors, notes } = solved(free, square(8));
    expect(errors.L2).toBeLessThan(1e-3);
    expect(notes.join()).toMatch(/mean of zero/);
  });

  it('adapts the p-Laplacian with p near 1, whose corner cells are flat', async () => {
    const problem = minimization({ functional: '(ux^2 + uy^2)^0.6/1.2 - u', boundary: [{ on: 'all', value: 0 }] });
    const loop = adapt({
      assess: pipe(solve(problem), estimate(residual(problem)), checkConvergence({ vertices: 200 })),
      improve: pipe(buildMetric(), grade(), remesh()),
    });
    const { solution } = await lastValueFrom(of(snapshot(unwrap(box([0, 0], [1, 1])))).pipe(loop));
    // On a disc of radius r the peak is 2(r/2)⁶/6; the square lies between its inner disc and the disc of its area.
    const [inner, equal] = [0.5, Math.sqrt(1 / Math.PI)].map((r) => (r / 2) ** 6 / 3);
    expect(solution.outputs.max).toBeGreaterThan(inner);
    expect(solution.outputs.max).toBeLessThan(equal);
  });

  it.each([
    [{ functional: 'ux^2 + uy^2 - exp(u)*100', boundary: [{ on: 'all', value: 0 }] }, /no minimum|no direction/],
    [{ functional: 'ux^2 + uy^2 - u' }, /no minimum|no direction/],
    [{ functional: 'log(u) + ux^2' }, /^functional: .*undefined at \(/],
    [{ functional: 'x^2' }, /^functional: it must depend on u/],
    [{ functional: 'ux^2 + vy^2' }, /^functional: column 8.*did you mean/],
    [{ ...scherk, maxSteps: 1 }, /after 1 steps/],
  ])('fails with a reason (%#)', (options, message) => expect(() => solved(options, square(4))).toThrow(message));

  it.each([
    ["Scherk's surface", scherk],
    ['the p-Laplacian', pLaplace(4)],
    ['the p-Laplacian', pLaplace(1.5)],
  ])('adapts %s to a tolerance, in a few steps from the last mesh', async (_, options) => {
    const problem = minimization(options);
    const error = options === scherk ? 0.5 : 0.08;
    const loop = adapt({
      assess: pipe(solve(problem), estimate(residual(problem)), checkConvergence({ error })),
      improve: pipe(buildMetric(), grade(1.5), remesh()),
    });
    const { mesh, solution } = await lastValueFrom(of(snapshot(square(6))).pipe(loop));
    unwrap(validate(mesh));
    expect(solution.errors.H1).toBeLessThan(error);
    expect(solution.errors.H1).toBeGreaterThan(error / 2);
    expect(solution.outputs.newtonSteps).toBeLessThanOrEqual(7);
  });
});
