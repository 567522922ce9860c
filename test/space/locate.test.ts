import { describe, expect, it } from 'vitest';
import { unwrap } from '../../src/numerics/failure.js';
import { box } from '../../src/numerics/mesh/box.js';
import { createLocator } from '../../src/numerics/mesh/locate.js';
import { meshOf } from '../../src/numerics/mesh/mesh.js';

const cube = unwrap(box([0, 0, 0], [1, 1, 1], { cells: [5, 4, 7] }));
const none = new Int32Array(0);
const skin = meshOf({ ...cube, dimension: 2, cells: cube.facets, regions: cube.labels, facets: none, labels: none });
const points = Array.from({ length: 400 }, (_, i) =>
  [2, 3, 5].map((n) => 2 * ((i * Math.sqrt(n) + 0.1 * n) % 1) - 0.5),
);
const clamped = (point) => point.map((x) => Math.min(1, Math.max(0, x)));

function found(mesh, locator, point) {
  const weights = new Float64Array(mesh.dimension + 1);
  const at = locator.locate(point, weights) * weights.length;
  expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
  return point.map((_, axis) =>
    weights.reduce((x, w, k) => x + w * mesh.coordinates[3 * mesh.cells[at + k] + axis], 0),
  );
}

describe('locating points in space', () => {
  it('finds a point inside tetrahedra, and the nearest one for a point outside', () => {
    const locator = createLocator(cube);
    for (const point of points)
      found(cube, locator, point).forEach((x, axis) => expect(x).toBeCloseTo(clamped(point)[axis], 12));
  });

  it('finds the nearest point of a surface, from either side', () => {
    const locator = createLocator(skin);
    for (const point of points) {
      const outside = Math.hypot(...clamped(point).map((x, axis) => x - point[axis]));
      const distance = outside || Math.min(...point.flatMap((x) => [x, 1 - x]));
      expect(Math.hypot(...found(skin, locator, point).map((x, axis) => x - point[axis]))).toBeCloseTo(distance, 12);
    }
  });
});
