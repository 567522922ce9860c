import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import * as rx from 'rxfem';
import { cube, pointsOf, remeshed, sphere } from './support.js';

// prettier-ignore
const domain = { box: [[0, 0, 0], [1, 1, 1]], cells: 4 };
const run = async (description) =>
  lastValueFrom(
    rx
      .unwrap(await rx.openCase(description))
      .run()
      .pipe(toArray()),
  );

describe('on adapted tetrahedra', () => {
  it('a layer is resolved far better than on a regular grid, and the estimate knows its error', async () => {
    const exact = 'exp(-100*z) * cos(x + y)';
    const problem = { kind: 'elliptic', reaction: 9998, boundary: [{ on: 'all', value: exact }], exact };
    const [regular] = await run({ domain: { ...domain, cells: 6 }, problem });
    const snapshots = await run({ domain, problem, adapt: { norm: 'L2', vertices: 343 } });
    const { mesh, solution } = snapshots.at(-1);
    expect(mesh.vertexCount / 343).toBeCloseTo(1, 1);
    expect(solution.errors.L2).toBeLessThan(regular.solution.errors.L2 / 100);
    for (const { estimate, solution } of snapshots) {
      expect(estimate.total / solution.errors.L2).toBeGreaterThan(0.7);
      expect(estimate.total / solution.errors.L2).toBeLessThan(2);
    }
  });

  it('multigrid reproduces a linear solution in few steps, on cells flattened 20 to 1', () => {
    const grid = cube();
    const tensors = Float64Array.from(pointsOf(grid).flatMap(() => [40, 0, 40, 0, 0, 16_000]));
    const mesh = remeshed(grid, { dimension: 3, tensors });
    const exact = 'x + 2*y - z';
    const solver = rx.iterativeSolver({ maxIterations: 60 });
    const { errors } = rx.unwrap(rx.elliptic({ boundary: [{ on: 'all', value: exact }], exact, solver }).solve(mesh));
    // Smaller systems are solved directly, within the cycle.
    expect(mesh.vertexCount).toBeGreaterThan(5000);
    expect(errors.H1).toBeLessThan(1e-6);
  });
});

it('the error on a remeshed sphere falls as the size squared', () => {
  // z is an eigenfunction of the sphere's Laplacian, with the eigenvalue −2.
  const problem = rx.elliptic({ reaction: 1, source: '3*z', exact: 'z' });
  const [coarse, fine] = [0.3, 0.15].map((size) => rx.unwrap(problem.solve(remeshed(sphere(6), size))).errors.L2);
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0);
});

describe('what is for the plane says so on tetrahedra', () => {
  const heated = { kind: 'elliptic', source: 1, reaction: 1 };

  it.each([
    [{ kind: 'axisymmetric', boundary: [{ on: 'all', value: 0 }] }, undefined],
    [{ kind: 'potential-flow', mach: 0.3 }, undefined],
    [{ kind: 'stokes', boundary: [{ on: 'all', value: [0, 0] }] }, undefined],
    [heated, { method: 'move-nodes' }],
    [heated, { iterations: 1, transfer: { method: 'conservative' } }],
  ])('%j with %j', (problem, adapt) => expect(run({ domain, problem, adapt })).rejects.toThrow(/plane/));

  it('a polish, before the loop that it would follow', async () => {
    const opened = rx.unwrap(await rx.openCase({ domain, problem: heated, adapt: { iterations: 2, polish: true } }));
    const seen = [];
    await expect(opened.run().forEach((snapshot) => void seen.push(snapshot.iteration))).rejects.toThrow(
      /plane meshes only/,
    );
    expect(seen).toEqual([]);
  });
});
