import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, of, pipe, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import * as rx from 'rxfem';
import { firstDifference } from '../../properties/stages.js';
import { cellQualities } from '../../src/numerics/mesh/quality.js';
import { energyGradient } from '../../src/numerics/optimize/gradient.js';
import { root } from '../support/commands.js';

const { unwrap } = rx;
const moved = (mesh, problem, iterations, options = {}) =>
  lastValueFrom(
    of(rx.snapshot(mesh)).pipe(
      rx.adapt({
        assess: pipe(rx.solve(problem), rx.checkConvergence({ iterations })),
        improve: rx.optimizeGrid(problem, options),
      }),
      toArray(),
    ),
  );
const ran = async (text, options?) =>
  lastValueFrom(
    unwrap(await rx.openCase(text))
      .run(options)
      .pipe(toArray()),
  );
const example = (name) => readFileSync(join(root, 'examples/cases', name), 'utf8');
const worst = (mesh) => Math.min(...cellQualities(mesh));
const square = (cells) => unwrap(rx.box([0, 0], [1, 1], { cells }));
const layer = rx.elliptic({
  reaction: 100,
  boundary: [{ on: 'left', value: 1 }],
  exact: 'cosh(10*(1 - x)) / cosh(10)',
});

it.each([0.1, 0.6])('crowds the nodes into a layer, down to a quality of %d', async (minQuality) => {
  const run = await moved(square(8), layer, 25, { minQuality });
  expect(run.at(-1).solution.errors.H1).toBeLessThan(0.75 * run[0].solution.errors.H1);
  for (const { mesh } of run) expect(worst(unwrap(rx.validate(mesh)))).toBeGreaterThanOrEqual(minQuality);
});

it('leaves nodes with prescribed values where they are, and never worsens the worst of stretched cells', async () => {
  const mesh = unwrap(rx.box([0, 0], [1, 1], { cells: [60, 2] }));
  const { mesh: last } = (await moved(mesh, layer, 10)).at(-1);
  expect(worst(mesh)).toBeLessThan(0.1);
  expect(worst(last)).toBeGreaterThanOrEqual(worst(mesh) * (1 - 1e-12));
  for (const vertex of [0, 61, 122]) expect(last.coordinates[2 * vertex + 1]).toBe(mesh.coordinates[2 * vertex + 1]);
});

it('gains more with flips, whose energy still falls at every step', async () => {
  const problem = rx.elliptic({ boundary: [{ on: 'all', value: 'exp(3*x) * sin(3*y)' }] });
  const [plain, flipped] = await Promise.all([false, true].map((flips) => moved(square(8), problem, 15, { flips })));
  const energies = flipped.map(({ solution }) => solution.outputs.energy);
  expect(energies.slice(1).every((energy, i) => energy < energies[i])).toBe(true);
  expect(energies.at(-1)).toBeLessThan(plain.at(-1).solution.outputs.energy);
  expect(unwrap(rx.validate(flipped.at(-1).mesh)).cells).not.toEqual(plain[0].mesh.cells);
});

const robin = { boundary: [{ on: 'all', robin: 1, ambient: '2*x + 0.3*y^2' }], exact: 'x + y^2/10' };
it.each([
  [
    'a constant in the functional rewards it',
    rx.minimization({ ...robin, functional: '(ux^2 + uy^2)/2 + u/5 + 10' }),
    1,
  ],
  ['the solution is nearly linear', rx.elliptic({ ...robin, source: -0.2 }), 1],
  [
    'one side needs no nodes',
    rx.elliptic({ reaction: 16, boundary: [{ on: 'all', flux: '4*x*exp(4*x)' }], exact: 'exp(4*x)' }),
    0.8,
  ],
])('stays on a circle without shrinking the disc, though %s', async (_, problem, gain) => {
  const disc = unwrap(
    rx.generate(unwrap(rx.outline({ boundary: { circle: { center: [0, 0], radius: 1 } } })), { size: 0.3 }),
  );
  const run = await moved(disc, problem, 30);
  const lacking = ({ mesh }) => Math.PI - rx.regionMeasures(mesh).get(1);
  const { mesh, solution } = run.at(-1);
  const radii = [...mesh.facets].map((vertex) =>
    Math.hypot(mesh.coordinates[2 * vertex], mesh.coordinates[2 * vertex + 1]),
  );
  // Only the last case gains much, and that takes sliding.
  if (gain < 1) expect(mesh.geometry.facetParameters).not.toEqual(disc.geometry.facetParameters);
  for (const radius of radii) expect(radius).toBeCloseTo(1, 14);
  expect(lacking(run.at(-1))).toBeLessThan(1.3 * lacking(run[0]));
  expect(solution.errors.H1).toBeLessThan(gain * run[0].solution.errors.H1);
});

it('differentiates a functional given as functions like its formula', () => {
  const boundary = [{ on: 'left', value: 0 }];
  const functional = {
    value: ({ x, y, u, ux, uy }) => ((1 + x * x) * (ux * ux + uy * uy)) / 2 - y * u,
    gradient: ({ x, y, ux, uy }) => [-y, (1 + x * x) * ux, (1 + x * x) * uy],
    hessian: ({ x }) => [
      [0, 0, 0],
      [0, 1 + x * x, 0],
      [0, 0, 1 + x * x],
    ],
  };
  const found = unwrap(energyGradient(rx.minimization({ functional, boundary }), square(3)));
  const wanted = unwrap(energyGradient(rx.elliptic({ conductivity: '1 + x^2', source: 'y', boundary }), square(3)));
  found.forEach((entry, at) => expect(entry).toBeCloseTo(wanted[at], 9));
});

it('differentiates a formula in x and y exactly, even where it varies quickly', () => {
  const boundary = [{ on: 'left', value: 0 }];
  const [conductivity, source] = ['2 + sin(300*x)', 'cos(200*y)'];
  const functional = `(${conductivity}) * (ux^2 + uy^2)/2 - ${source} * u`;
  const [found, wanted] = [
    rx.minimization({ functional, boundary, quadrature: 4 }),
    rx.elliptic({ conductivity, source, boundary, quadrature: 4 }),
  ].map((problem) => unwrap(energyGradient(problem, square(3))));
  found.forEach((entry, at) => expect(entry).toBeCloseTo(wanted[at], 11));
});

it('ends at once where the solution is exact', async () => {
  expect(await moved(square(4), rx.elliptic({ boundary: [{ on: 'all', value: 'x + y' }] }), 9)).toHaveLength(1);
});

it('polishes a remeshed case, and resumes there to the same bytes', async () => {
  const text = example('corner.yaml').replace('error: 0.01', 'vertices: 600\n  polish: 12');
  const starts = [];
  const run = await ran(text, { onIterationStart: (s) => starts.push(structuredClone(s)) });
  expect(run.at(-1).mesh.cells).toBe(run.at(-13).mesh.cells);
  expect(run.at(-1).solution.errors.H1).toBeLessThan(0.97 * run.at(-13).solution.errors.H1);
  expect(firstDifference(await ran(text, { from: starts.at(-6) }), run.slice(-6))).toBeUndefined();
});

it.each([
  ['kind: elliptic', 'kind: elliptic\n  convection: [1, 0]', /line 9, problem.convection: .*no energy/],
  ['iterations: 40', 'iterations: 2\n  error: 1e-6', /above the tolerance/],
  ['iterations: 40', 'vertices: 500', /unknown key/],
])('says why it cannot go on', (right, wrong, message) =>
  expect(ran(example('step.yaml').replace(right, wrong))).rejects.toThrow(message),
);

it('refuses to polish a problem with convection before it solves anything', async () => {
  const text = example('convection-layer.yaml').replace('adapt:', 'adapt:\n  polish: true');
  const starts = [];
  await expect(ran(text, { onIterationStart: (s) => starts.push(s) })).rejects.toThrow(/no energy/);
  expect(starts).toEqual([]);
});

it('says that it is for the plane', async () => {
  await expect(moved(unwrap(rx.box([0, 0, 0], [1, 1, 1], { cells: 2 })), layer, 1)).rejects.toThrow(
    /plane meshes only/,
  );
});
