import fc from 'fast-check';
import { lastValueFrom, of, take, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { convergenceStudy, elliptic, refineUniformly, residual, snapshot, unwrap, validate } from 'rxfem';
import { checkLaw, meshes } from 'rxfem/properties';
import { cellMeasures, labelMeasures, regionMeasures } from '../../src/numerics/mesh/measure.js';
import { corner, cube, disc, lShape, near, refusal, square, studied, within } from './support.js';

it.each([2, 3])('refinement in %iD keeps a mesh valid, and its regions and labels', (dimension) =>
  checkLaw(
    fc.property(meshes({ dimension }), (mesh) => {
      const fine = unwrap(validate(unwrap(refineUniformly(mesh))));
      expect(fine.cellCount).toBe(mesh.cellCount * 2 ** dimension);
      for (const measures of [regionMeasures, labelMeasures])
        for (const [tag, measure] of measures(mesh)) near(measures(fine).get(tag), measure, 1e-12);
    }),
    { runs: 6 },
  ),
);

it('refinement follows curves, and keeps the shapes of tetrahedra', () => {
  const { facets, coordinates } = unwrap(refineUniformly(disc(0.5)));
  for (const vertex of facets) near(Math.hypot(coordinates[2 * vertex], coordinates[2 * vertex + 1]), 1, 1e-14);
  let mesh = cube(1);
  for (let level = 0; level < 3; level++) mesh = unwrap(refineUniformly(mesh));
  const point = (at) => mesh.coordinates.subarray(3 * mesh.cells[at]);
  for (let at = 0; at < mesh.cells.length; at++)
    for (let other = at - (at % 4); other < at; other++)
      within(
        Math.hypot(...[0, 1, 2].map((axis) => point(at)[axis] - point(other)[axis])),
        0.124,
        Math.sqrt(3) / 8 + 1e-12,
      );
  near(Math.max(...cellMeasures(mesh)), 1 / 6 / 512, 1e-12);
});

it('refinement has a limit', () =>
  expect(refusal(refineUniformly(square(), { maxCells: 500 }))).toMatch(/512 cells.*maxCells/));

it('a study finds the order that a corner allows, in the error and in its estimate', async () => {
  const problem = elliptic(corner);
  const { rates, iteration } = await studied(lShape(0.5), problem, { estimator: residual(problem) });
  expect(iteration).toBe(3);
  for (const order of [rates.latest.H1, rates.fitted.H1, rates.latest.estimate]) within(order, 0.61, 0.7);
});

it('a study has no rate on its first mesh, and can be left', async () => {
  const study = of(snapshot(square(2))).pipe(convergenceStudy(elliptic({ reaction: 1, exact: 'x' }), { levels: 30 }));
  const [first, second] = await lastValueFrom(study.pipe(take(2), toArray()));
  expect(first.rates).toEqual({ latest: {}, fitted: {} });
  expect(second.rates.latest.L2).toBeCloseTo(0, 9);
});

it('a study needs something to measure', () =>
  expect(studied(square(2), elliptic({ reaction: 1 }))).rejects.toThrow(/`exact` solution, or an `estimator`/));
