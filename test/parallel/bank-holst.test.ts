import { Observable, concatMap, firstValueFrom, of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { adaptParts, bankHolst, cellMeasures, estimate, inProcessExecutor, labelMeasures, mergeParts } from 'rxfem';
import { openCase, partition, snapshot, solve, unwrap, validate } from 'rxfem';
import { plate } from './recipes.mjs';
import { all, lShape, opened, square, until } from './support.js';

const sum = (values) => [...values].reduce((a, b) => a + b, 0);
const inParts = (parts, goal) => ({ method: 'bank-holst', parts, ...goal });
const lastOf = async (data, options) => (await all((await opened(data)).run(options))).at(-1);

function expectMerged({ mesh, solution, status }, vertices, quality = 0.4) {
  unwrap(validate(mesh));
  expect(status).toBe('converged');
  expect(Math.abs(mesh.vertexCount / vertices - 1)).toBeLessThan(0.05);
  expect(solution.outputs.partImbalance).toBeLessThan(0.1);
  expect(solution.outputs.seamQuality).toBeGreaterThan(quality);
}

it.each([2, 7])('adapts the L-shape in %i parts as well as one loop can', async (parts) => {
  const reports = [];
  const last = await lastOf(lShape(inParts(parts, { vertices: 6000 })), { onPartIteration: (r) => reports.push(r) });
  const { mesh, solution } = last;
  expectMerged(last, 6000);
  // No cut is left as a facet, and no cell is lost.
  expect(sum(labelMeasures(mesh).values())).toBeCloseTo(8, 12);
  expect(sum(cellMeasures(mesh))).toBeCloseTo(3, 12);
  // Perfect equilateral cells would give 0.744.
  expect(solution.errors.H1 * Math.sqrt(mesh.vertexCount)).toBeLessThan(1.08 * 0.744);

  const { values } = solution.fields.find(({ name }) => name === 'part');
  for (let part = 0; part < parts; part++) {
    expect(Math.abs((parts * values.filter((owner) => owner === part).length) / mesh.cellCount - 1)).toBeLessThan(0.12);
    // Outside the part, the coarse mesh of 1,000 vertices is neither lost nor much refined.
    const { vertices, allVertices } = reports.findLast((report) => report.part === part);
    expect(allVertices - vertices).toBeGreaterThan(0.8 * 1000 * (1 - 1 / parts));
    expect(allVertices - vertices).toBeLessThan(1800);
  }
});

it('closes in on a singular point that the coarse mesh has not resolved', async () => {
  // The coarse mesh spends all its vertices on maxSize. Spread over its cells, the corner's sizes would pass maxCells.
  const last = await lastOf(lShape(inParts(2, { vertices: 1500, maxSize: 0.07, maxCells: 6000 })));
  expect(last.status).toBe('converged');
  expect(Math.abs(last.mesh.vertexCount / 1500 - 1)).toBeLessThan(0.05);
});

describe('is as accurate as one loop', () => {
  // prettier-ignore
  const domain = { box: [[0, 0], [1, 1]] };
  const inSquare = (terms) => ({ kind: 'elliptic', source: 1, boundary: [{ on: 'all', value: 0 }], ...terms });

  async function comparedOn(problem, goal, inPartsOnly) {
    const last = await lastOf({ domain, problem, adapt: inParts(2, { ...goal, ...inPartsOnly }) });
    const sequential = await lastOf({ domain, problem, adapt: goal });
    expect(last.status).toBe('converged');
    expect(last.estimate.total).toBeLessThan(1.15 * sequential.estimate.total);
    return last;
  }

  it('where a largest size takes many of the vertices', async () => {
    const peak = inSquare({ source: 'exp(-((x - 0.3)^2 + (y - 0.4)^2) / 1e-4)' });
    expectMerged(await comparedOn(peak, { vertices: 3000, maxSize: 0.03 }, { parts: 4 }), 3000);
  });

  it('where the coarse solution misleads the parts', async () => {
    const eddy = inSquare({ conductivity: 1e-5, convection: ['sin(pi*x) * cos(pi*y)', '-cos(pi*x) * sin(pi*y)'] });
    await comparedOn(eddy, { vertices: 4000 }, { coarseVertices: 200 });
  });
});

it('meets a tolerance with quadratic elements', async () => {
  const data = lShape(inParts(3, { error: 4e-4 }));
  const { solution, status } = await lastOf({ ...data, problem: { ...data.problem, degree: 2 } });
  expect(status).toBe('converged');
  expect(solution.errors.H1).toBeLessThan(4e-4);
  expect(solution.outputs.seamQuality).toBeGreaterThan(0.4);
});

it('starts Newton close to the flow round an airfoil', async () => {
  const problem = { kind: 'potential-flow', mach: 0.4, alpha: 0 };
  let steps = 0;
  const last = await lastOf(
    { domain: { airfoil: 'naca0012' }, problem, adapt: inParts(3, { vertices: 3500 }) },
    { onIterationStart: () => (steps = 0), onProgress: ({ method }) => (steps += method === 'newton') },
  );
  expectMerged(last, 3500);
  // From conformally mapped grids.
  expect(Math.abs(last.solution.outputs.maxMach / 0.4875 - 1)).toBeLessThan(0.005);
  expect(steps).toBeGreaterThan(0);
  expect(steps).toBeLessThanOrEqual(3);
});

it("finds Scherk's minimal surface", async () => {
  const exact = 'log(cos(x) / cos(y))';
  const problem = {
    kind: 'minimization',
    functional: 'sqrt(1 + ux^2 + uy^2)',
    boundary: [{ on: 'all', value: exact }],
    exact,
  };
  // prettier-ignore
  const domain = { box: [[-1, -1], [1, 1]], cells: 8 };
  const last = await lastOf({ domain, problem, adapt: inParts(3, { vertices: 2000 }) });
  expectMerged(last, 2000);
  expect(last.solution.errors.L2).toBeLessThan(1e-3);
});

it('merges tetrahedra', async () => {
  // prettier-ignore
  const domain = { box: [[0, 0, 0], [1, 1, 1]], cells: 5 };
  const problem = { kind: 'elliptic', source: 1, boundary: [{ on: 'all', value: 0 }] };
  const last = await lastOf({ domain, problem, adapt: inParts(2, { vertices: 900 }) });
  expectMerged(last, 900, 0.3);
  expect(sum(labelMeasures(last.mesh).values())).toBeCloseTo(6, 12);
  expect(sum(cellMeasures(last.mesh))).toBeCloseTo(1, 12);
});

it('comes as operators too, and the stitched solution is close to the last', async () => {
  const { problem, estimator } = plate();
  const executor = inProcessExecutor({ recipes: { plate } });
  const { previous, solution } = await firstValueFrom(
    of(snapshot(square(16))).pipe(
      solve(problem),
      estimate(estimator),
      partition({ parts: 3 }),
      concatMap((coarse) =>
        adaptParts(coarse, { vertices: 2000, executor, recipeName: 'plate' }).pipe(mergeParts(coarse)),
      ),
      solve(problem),
    ),
  );
  const misses = solution.fields[0].values.map((value, i) => Math.abs(value - previous.solution.fields[0].values[i]));
  expect(Math.max(...misses)).toBeLessThan(0.01 * solution.outputs.max);
});

it('cancels every part when it is unsubscribed', async () => {
  const running = new Set();
  const executor = { run: ({ part }) => new Observable(() => (running.add(part), () => running.delete(part))) };
  const loop = of(snapshot(square(16))).pipe(
    bankHolst({ recipe: plate, parts: 3, goal: { vertices: 1200 }, executor }),
  );
  const subscription = loop.subscribe();
  await until(() => running.size === 3);
  subscription.unsubscribe();
  expect(running.size).toBe(0);
});

describe('refuses', () => {
  it.each([
    [inParts(0, { vertices: 5000 }), /adapt\.parts/],
    [inParts(4, { iterations: 5 }), /needs a goal/],
    [inParts(40, { vertices: 1000 }), /40 parts need at least 4000 vertices/],
    [inParts(4, { vertices: 1000, coarseVertices: 2000 }), /coarseVertices: must be/],
    [inParts(4, { vertices: 1e9 }), /maxCells/],
  ])('%j', (adapt, message) => expect(lastOf(lShape(adapt))).rejects.toThrow(message));

  it('Stokes flow', async () => {
    const data = { ...lShape(inParts(2, { vertices: 1000 })), problem: { kind: 'stokes' } };
    expect((await openCase(data)).left.message).toMatch(/bank-holst/);
  });
});
