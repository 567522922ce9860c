import { describe, expect, it } from 'vitest';
import { polygon, regenerate, snapshot, unwrap } from 'rxfem';
import { isotropicMetric } from '../src/numerics/metric/algebra.js';
import { checkLaw } from './check.js';
import { fillsPolygons, polygons } from './geometry.js';
import { isDeterministic, keepsItsInput } from './stages.js';

const mesher = (points, options) => unwrap(polygon(points, options));

describe('filling polygons', () => {
  it('holds for the generator', () => checkLaw(fillsPolygons(mesher)));

  it('fails for a mesher that cuts a corner', async () => {
    const law = fillsPolygons((points, options) => mesher(points.slice(0, -1), options));
    await expect(checkLaw(law)).rejects.toThrow(/label \d+ is/);
  });
});

it.each([keepsItsInput, isDeterministic])('regenerate obeys %o', (law) => {
  const snapshots = polygons().map((points) => {
    const mesh = unwrap(polygon(points));
    return { ...snapshot(mesh), metric: isotropicMetric(new Float64Array(mesh.vertexCount).fill(0.2), 2) };
  });
  return checkLaw(law(regenerate(), snapshots), { runs: 8 });
});
