import { expect, it } from 'vitest';
import { cellQualities, isotropicMetric, unwrap } from 'rxfem';
import { withPlaneGeometry } from '../../src/numerics/geometry/fit.js';
import { Kernels } from '../../src/numerics/remesh/plane/kernels.js';
import { load } from '../../src/numerics/remesh/plane/load.js';
import { bare, remeshed } from './support.js';

/** The unit disc as spokes from vertex 0. */
function wheel(spokes) {
  const rim = Array.from({ length: spokes }, (_, k) => k);
  const angles = rim.map((k) => (2 * Math.PI * k) / spokes);
  const coordinates = [0, 0, ...angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)])];
  return withPlaneGeometry(bare({ coordinates, cells: rim.flatMap((k) => [0, k + 1, ((k + 1) % spokes) + 1]) }));
}

it.each([
  [50, true],
  [400, false],
])('the hub of %i spokes, whose removal can cost their cube, goes: %s', (spokes, goes) => {
  const mesh = wheel(spokes);
  const work = load(new Kernels(2 ** 20), mesh, unwrap(isotropicMetric(mesh, 0.2)), {});
  const before = work.mesh.changes;
  expect(work.mesh.removeVertex(0) === 1).toBe(goes);
  expect(work.mesh.changes > before).toBe(goes);
});

it('a wheel of 3,000 spokes becomes a unit mesh', () => {
  const mesh = remeshed(wheel(3000), 0.2);
  // The disc holds 181 equilateral cells of that size.
  expect(mesh.cellCount / 181).toBeCloseTo(1, 0.7);
  expect(Math.min(...cellQualities(mesh))).toBeGreaterThan(0.7);
});
