import { expect, it } from 'vitest';
import { createMesh, elliptic, lagrange, refineUniformly, unwrap, validate } from 'rxfem';
import { spaceOf } from '../../src/numerics/fem/space.js';
import { sweep } from '../../src/numerics/fem/sweep.js';
import { cube, disc, near, solved, studied, within } from './support.js';

function measureOf(mesh, degree) {
  let sum = 0;
  sweep(spaceOf(mesh, lagrange(degree)), { quadrature: 5 }, ({ count, weights }) => {
    expect(Math.min(...weights.subarray(0, count))).toBeGreaterThan(0);
    for (let p = 0; p < count; p++) sum += weights[p];
  });
  return sum;
}

/** An octahedron's faces, cut three times and pushed out onto the unit sphere. */
function sphere() {
  const cells = [0, 1, 2, 1, 3, 2, 3, 4, 2, 4, 0, 2, 1, 0, 5, 3, 1, 5, 4, 3, 5, 0, 4, 5];
  const coordinates = [1, 0, 0, 0, 1, 0, 0, 0, 1, -1, 0, 0, 0, -1, 0, 0, 0, -1];
  let { mesh } = unwrap(createMesh({ coordinates, cells, dimension: 2, spaceDimension: 3 }));
  for (let level = 0; level < 3; level++) mesh = unwrap(refineUniformly(mesh, { cornerAngle: 0 }));
  const onSphere = mesh.coordinates.map(
    (value, i) => value / Math.hypot(...mesh.coordinates.subarray(i - (i % 3), i - (i % 3) + 3)),
  );
  return unwrap(createMesh({ coordinates: onSphere, cells: mesh.cells, dimension: 2, spaceDimension: 3 })).mesh;
}

it('quadratic cells fill a disc', () => near(measureOf(disc(0.3), 2), Math.PI, 3e-5));

it('quadratic tetrahedra fill a tube', () => {
  const box = cube(4);
  const coordinates = box.coordinates.map((value, i) => {
    const [radius, angle] = [1 + box.coordinates[i - (i % 3)], box.coordinates[i - (i % 3) + 1]];
    return [radius * Math.cos(angle), radius * Math.sin(angle), value][i % 3];
  });
  const mesh = unwrap(validate(unwrap(refineUniformly({ ...box, coordinates, geometry: undefined }))));
  expect(Math.abs(measureOf(mesh, 1) / 1.5 - 1)).toBeGreaterThan(2e-3);
  near(measureOf(mesh, 2), 1.5, 2e-4);
});

it('a cell too thin for its curve is bent less, with a note, and does not fold', () => {
  // The arc bulges by 0.134 into a triangle that is 0.15 high.
  const [x, y] = [Math.sqrt(3) / 2, 0.5];
  const { mesh: bare } = unwrap(createMesh({ coordinates: [x, y, x, -y, x + 0.15, 0], cells: [0, 1, 2] }));
  const isArc = (facet) => bare.facets[2 * facet] + bare.facets[2 * facet + 1] === 1;
  const geometry = {
    kind: 'curves',
    curves: [{ kind: 'circle', x: 0, y: 0, radius: 1 }],
    facetCurves: bare.labels.map((_, facet) => (isArc(facet) ? 0 : -1)),
    facetParameters: Float64Array.from(bare.facets, (vertex) => (vertex === 0 ? 1 : -1) * (Math.PI / 6)),
  };
  const mesh = { ...bare, geometry };
  expect(solved(mesh, { degree: 2, reaction: 1 }).notes.join()).toMatch(/too thin/);
  // The Jacobian is linear, 1 at the apex, and at least 0.2 at the two other vertices.
  within(measureOf(mesh, 2) / 0.075, (1 + 2 * 0.2) / 3, 0.6);
});

it('on a sphere, a harmonic converges', async () => {
  const problem = elliptic({ reaction: 1, source: '7*x*y', exact: 'x*y' });
  const { rates } = await studied(sphere(), problem, { levels: 2 });
  within(rates.latest.L2, 1.85, 2.1);
  within(rates.latest.H1, 0.9, 1.1);
});
