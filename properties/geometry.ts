import fc from 'fast-check';
import { unwrap } from '../src/numerics/failure.js';
import { distance, type Point } from '../src/numerics/geometry/point.js';
import { cellMeasures, labelMeasures } from '../src/numerics/mesh/measure.js';
import type { Mesh } from '../src/numerics/mesh/mesh.js';
import { validate } from '../src/numerics/mesh/validate.js';
import { uniform } from './arbitraries.js';
import { demand } from './check.js';

/** Counterclockwise polygons around the origin and within the unit circle, with spikes and very short sides. */
export const polygons = (): fc.Arbitrary<Point[]> =>
  fc.array(fc.tuple(uniform(0, 0.999), uniform(0.1, 1)), { minLength: 5, maxLength: 30 }).map((draws) =>
    draws.map(([share, radius], i) => {
      const angle = (2 * Math.PI * (i + share)) / draws.length;
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  );

/** The law that a mesher gives a valid mesh with a polygon's area, where label n has the length of side n. */
export function fillsPolygons(
  mesher: (points: readonly Point[], options: { readonly size: number }) => Mesh,
): fc.IProperty<[Point[], number]> {
  return fc.property(polygons(), uniform(0.1, 2), (points, size) => {
    const mesh = unwrap(validate(mesher(points, { size })));
    const lengths = labelMeasures(mesh);
    let area = 0;
    points.forEach((from, side) => {
      const to = points[(side + 1) % points.length];
      const length = lengths.get(side + 1) ?? 0;
      demand(
        Math.abs(length - distance(from, to)) < 1e-12,
        `label ${side + 1} is ${length} long, not ${distance(from, to)}`,
      );
      area += (from[0] * to[1] - from[1] * to[0]) / 2;
    });
    const covered = cellMeasures(mesh).reduce((sum, measure) => sum + measure);
    demand(Math.abs(covered - area) < 1e-12, `the cells cover ${covered}, not ${area}`);
  });
}
