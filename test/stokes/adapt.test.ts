import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, of, pipe } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { adapt, buildMetric, checkConvergence, estimate, grade, openCase, remesh, residual } from 'rxfem';
import { regionMeasures, snapshot, solve, stokes, unwrap, validate } from 'rxfem';
import { loadMesh, saveMesh } from '../../src/node/mesh-files.js';
import { jsonLines, root, rxfem, scratchFolder } from '../support/commands.js';
import { assessed, halves, rectangle, smoothFlow, solved } from './support.js';

const example = (name) => readFileSync(join(root, `examples/cases/${name}.yaml`), 'utf8');

function adapted(problem, mesh, vertices) {
  const assess = pipe(solve(problem), estimate(residual(problem)), checkConvergence({ vertices }));
  const improve = pipe(buildMetric({ fields: ['velocity'] }), grade(), remesh());
  return lastValueFrom(of(snapshot(mesh)).pipe(adapt({ assess, improve })));
}

describe('the estimator', () => {
  it('finds a jump that only the patches can see', () => {
    // Each half on its own is a Stokes flow at rest but for a translation, with no residual in any cell.
    const problem = stokes({ boundary: [{ on: 'left', value: 0 }] });
    const mesh = halves(4, 7);
    const rest = unwrap(problem.solve(mesh));
    const [velocity, density] = rest.fields;
    const slipped = { ...velocity, values: velocity.values.map((_, at) => (at >= 2 * 25 && at % 2 ? 1 : 0)) };
    const { indicators } = unwrap(residual(problem).estimate(mesh, { ...rest, fields: [slipped, density] }));
    const atInterface = (cell) =>
      [0, 1, 2].filter((k) => mesh.coordinates[2 * mesh.cells[3 * cell + k]] === 0.5).length === 2;
    indicators.forEach((value, cell) => expect(value > 1e-6).toBe(atInterface(cell)));
  });

  it('gives the L2 error within a factor of 2', () => {
    const { estimate, errors } = assessed(smoothFlow(), halves(8, 13), 'L2');
    expect(Math.abs(Math.log2(estimate.total / errors.L2))).toBeLessThan(1);
  });

  it('refuses the solution of another mesh', () => {
    const { left } = residual(stokes(smoothFlow())).estimate(halves(3, 4), solved(smoothFlow(), halves(2, 4)));
    expect(left.message).toMatch(/not that of the estimator's problem/);
  });
});

it('adaptation restores the rate N^-1/2 at a re-entrant corner, and keeps the subdomains', async () => {
  const text = example('stokes-corner');
  const { define, problem: options } = parse(text);
  const problem = stokes({ ...options, define });
  const coarse = await adapted(problem, unwrap(await openCase(text)).mesh, 300);
  const { mesh, solution, estimate } = await adapted(problem, coarse.mesh, 1000);
  const rate =
    Math.log(coarse.solution.errors.H1 / solution.errors.H1) / Math.log(mesh.vertexCount / coarse.mesh.vertexCount);
  expect(rate).toBeGreaterThan(0.47);
  expect(estimate.total / solution.errors.H1).toBeCloseTo(1.05, 0.6);
  expect([...regionMeasures(unwrap(validate(mesh))).values()]).toEqual([1, 1, 1].map(() => expect.closeTo(1, 12)));
  expect(structuredClone(solution)).toEqual(solution);
});

describe('a flow that does not change along a channel', () => {
  const channel = (u, density, more = {}) =>
    stokes({
      ...more,
      boundary: [
        { on: 'left', value: [u, 0] },
        { on: ['top', 'bottom'], value: 0 },
      ],
      exact: { velocity: [u, 0], density },
    });

  it('gets no cells so long that the density and the estimate fail', async () => {
    const { solution, estimate } = await adapted(channel('4*y*(1 - y)', '8*(4 - x)'), rectangle(0, 0, 4, 1, 6), 500);
    expect(estimate.total / solution.errors.H1).toBeLessThan(1.5);
    expect(solution.errors.density).toBeLessThan(solution.errors.H1);
  });

  it('has the pressure drop of a channel 200 times as long as it is wide', async () => {
    const { solution } = await adapted(channel('4*y*(1 - y)', '8*(200 - x)'), rectangle(0, 0, 200, 1, 6), 600);
    expect(solution.outputs.maxDensity / 1600).toBeCloseTo(1, 1.5);
  });

  it('still gets slender cells in the layers of a porous medium', async () => {
    const problem = channel('1 - exp(-100*y) - exp(-100*(1 - y))', '2 - x', { alpha: 1, mu: 1e-4 });
    const { solution } = await adapted(problem, rectangle(0, 0, 2, 1, 6), 400);
    // The velocity's own H1 seminorm is √200.
    expect(solution.errors.H1 / Math.sqrt(200)).toBeLessThan(0.04);
  });
});

describe('case files', () => {
  const problem = { kind: 'stokes', boundary: [{ on: 'all', value: ['y', 'x'] }], exact: { velocity: ['y', 'x'] } };
  const unit = {
    box: [
      [0, 0],
      [1, 1],
    ],
  };

  it('couple mesh files with geometry, and take the result back as one mesh', async () => {
    const subdomains = [
      { mesh: 'left.msh', name: 'west' },
      { mesh: 'right.mesh' },
      {
        polygon: [
          [0, 1],
          [2, 1],
          [1, 2],
        ],
      },
    ];
    const folder = scratchFolder({
      'case.json': JSON.stringify({ domain: { subdomains }, problem: { ...problem, mu: { west: 1, 2: 1, 3: 1 } } }),
      'again.json': JSON.stringify({ domain: { mesh: 'out/result.mesh' }, problem, adapt: { iterations: 1 } }),
    });
    await saveMesh(join(folder, 'left.msh'), { mesh: rectangle(0, 0, 1, 1, 3), fields: [] });
    await saveMesh(join(folder, 'right.mesh'), { mesh: rectangle(1, 0, 2, 1, 5), fields: [] });
    for (const name of ['case.json', 'again.json']) {
      const { status, stdout, stderr } = rxfem(folder, 'run', name, '--json', '--out', 'out');
      expect(status, stderr).toBe(0);
      const { errors, outputs } = jsonLines(stdout).at(-1);
      expect(Math.max(errors.H1, outputs.jump)).toBeLessThan(1e-8);
    }
  });

  it('give `rxfem mesh` their subdomains, at any size', async () => {
    const subdomains = [
      { ...unit, name: 'west' },
      {
        polygon: [
          [1, 0.3],
          [2, 0.3],
          [1, 0.8],
        ],
      },
    ];
    const folder = scratchFolder({ 'case.json': JSON.stringify({ domain: { subdomains }, problem }) });
    expect(rxfem(folder, 'mesh', 'case.json', '--size', '0.05', '-o', 'fine.msh').status).toBe(0);
    const { mesh } = await loadMesh(join(folder, 'fine.msh'));
    expect([...regionMeasures(mesh).values()]).toEqual([expect.closeTo(1, 12), expect.closeTo(0.25, 12)]);
    expect(mesh.cellCount / (1.25 / ((Math.sqrt(3) / 4) * 0.05 ** 2))).toBeCloseTo(1, 0.6);
    expect(solved(problem, mesh).errors.H1).toBeLessThan(1e-7);
    expect(rxfem(folder, 'mesh', 'case.json', '--size', 'x - 0.5', '-o', 'bad.msh').stderr).toMatch(/^error: --size/);
  });

  it.each([
    [
      [
        unit,
        {
          box: [
            [1.1, 0],
            [2, 1],
          ],
        },
      ],
      problem,
      /domain.subdomains: there is a gap of 0.1/,
    ],
    [
      [
        unit,
        {
          box: [
            [1, 0],
            [1, 1],
          ],
        },
      ],
      problem,
      /domain.subdomains.1: a box's first corner/,
    ],
    [[unit, { ...unit, cell: 3 }], problem, /domain.subdomains.1.cell: unknown key/],
    [[unit], { ...problem, boundary: [{ on: 'all', value: [0, 0, 0] }] }, /only in the plane/],
    [[unit], { kind: 'elliptic' }, /only a problem of kind stokes/],
    [[unit], { ...problem, boundary: [{ on: 'all', value: 1 }] }, /value: must be a list of two/],
  ])('refuse %j', async (subdomains, problem, message) =>
    expect((await openCase({ domain: { subdomains }, problem })).left.message).toMatch(message),
  );

  it('give the cavity the velocity that FreeFem++ finds at its centre', async () => {
    const text = example('stokes-cavity');
    const { mesh, solution } = await lastValueFrom(unwrap(await openCase(text.replace('3000', '700'))).run());
    const fromCentre = (vertex) =>
      Math.hypot(mesh.coordinates[2 * vertex] - 0.5, mesh.coordinates[2 * vertex + 1] - 0.5);
    const centre = [...mesh.corners].find((vertex) => fromCentre(vertex) < 1e-12);
    // Taylor–Hood elements on a grid of 128 × 128.
    expect(solution.fields[0].values[2 * centre]).toBeCloseTo(-0.2052, 2);
  });
});
