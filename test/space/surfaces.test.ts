import { describe, expect, it } from 'vitest';
import * as rx from 'rxfem';
import { bare, centreOf, created, cube, distance, eulerCharacteristic, largest, lengthOf } from './support.js';
import { measureOf, placesOf, pointsOf, remeshed, revolved, skinOf, sphere, sum } from './support.js';
import { torus, worstQuality } from './support.js';

const { PI, cos, sin, hypot, abs } = Math;
const offSphere = (point) => abs(hypot(...point) - 1);
const offTorus = ([x, y, z]) => abs(hypot(hypot(x, y) - 1, z) - 0.4);
function heightOver(origin, ...points) {
  const [u, v, w] = points.map((point) => point.map((x, k) => x - origin[k]));
  return sum(w.map((x, k) => x * (u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3])));
}
const centresOf = (mesh) => placesOf(mesh, mesh.cells, 3).map(centreOf);
const meanEdge = (mesh, where = () => true) => {
  const edges = placesOf(mesh, rx.edgesOf(mesh).vertices, 2).filter((ends) => where(centreOf(ends)));
  return sum(edges.map(([a, b]) => distance(a, b))) / edges.length;
};

describe('a closed surface', () => {
  it.each([
    ['sphere', () => sphere(4), offSphere, 4 * PI, 2],
    ['torus', () => torus(20, 12), offTorus, 4 * PI * PI * 0.4, 0],
  ])('comes closer to the %s when refined, and keeps its topology when coarsened', (_, make, off, area, euler) => {
    const coarse = make();
    const fine = remeshed(coarse, 0.1);
    expect(largest(centresOf(fine).map(off))).toBeLessThan(largest(centresOf(coarse).map(off)) / 5);
    expect(abs(measureOf(fine) - area)).toBeLessThan(abs(measureOf(coarse) - area) / 5);
    expect(worstQuality(fine)).toBeGreaterThan(0.6);
    const least = remeshed(fine, 100);
    expect([fine, least].map(eulerCharacteristic)).toEqual([euler, euler]);
    expect(least.cellCount).toBeLessThan(coarse.cellCount / 2);
    expect(measureOf(least)).toBeGreaterThan(0.9 * area);
  });

  it('does not drift over a chain of calls', () => {
    let mesh = sphere(4);
    for (const size of [0.2, 0.7, 0.25, 0.8, 0.3, 0.7, 0.2]) mesh = remeshed(mesh, size);
    expect(largest(pointsOf(mesh).map(offSphere))).toBeLessThan(0.002);
  });

  it('keeps the faces of a cube flat and its edges sharp, under one tag', () => {
    const skin = skinOf(cube());
    const mesh = remeshed(bare(skin, undefined, { regions: undefined, facets: undefined, labels: undefined }), 0.13);
    expect(measureOf(mesh)).toBeCloseTo(6, 12);
    expect(lengthOf(mesh, mesh.ridges)).toBeCloseTo(12, 12);
  });

  it('stays a polyhedron with a corner angle of 0', () => {
    expect(measureOf(remeshed(sphere(2), 0.2, { cornerAngle: 0 }))).toBeCloseTo(measureOf(sphere(2)), 12);
  });

  it('keeps the walls of a thin shell apart', () => {
    const [outer, inner] = [sphere(6), bare(sphere(6), (point) => point.map((x) => 0.98 * x))];
    const coordinates = [...outer.coordinates, ...inner.coordinates];
    const cells = [...outer.cells, ...inner.cells.map((vertex) => vertex + outer.vertexCount)];
    const regions = [...outer.regions, ...inner.regions.map(() => 2)];
    const mesh = remeshed(created({ spaceDimension: 3, coordinates, cells, regions }), 10);
    const triangles = placesOf(mesh, mesh.cells, 3);
    const innerPoints = triangles.filter((_, cell) => mesh.regions[cell] === 2).flat();
    // The outer wall is convex, so all of the inner one must be behind each of its triangles.
    const heights = triangles
      .filter((_, cell) => mesh.regions[cell] === 1)
      .map(([a, b, c]) =>
        largest(innerPoints.map((point) => heightOver(a, b, c, point) / -heightOver(a, b, c, [0, 0, 0]))),
      );
    expect(largest(heights)).toBeLessThan(1e-4);
  });

  it("does not bulge where a CAD program's long triangles meet fine round ends", () => {
    const capsule = revolved(24, 17, (v) => {
      const row = Math.round(17 * v);
      const angle = (PI * (row > 8 ? row - 1 : row)) / 16;
      return [sin(angle), (row > 8 ? 5 : -5) - cos(angle)];
    });
    const off = ([x, y, z]) => offSphere([x, y, Math.max(0, abs(z) - 5)]);
    // The input's own triangles are up to 1 − cos(π/24) = 0.0086 from the shape.
    expect(largest(pointsOf(remeshed(capsule, 0.3)).map(off))).toBeLessThan(0.008);
  });
});

describe('an open surface', () => {
  const quarter = (v) => [cos((PI * v) / 2), sin((PI * v) / 2)];

  it('has its rim and the border between its regions on their circles', () => {
    const dome = revolved(16, 6, quarter, (_, v) => (v < 1 / 3 ? 1 : 2));
    const mesh = remeshed(dome, 0.08);
    expect(eulerCharacteristic(mesh)).toBe(1);
    // Archimedes: a zone of a sphere has the area 2π times its height.
    for (const area of rx.regionMeasures(mesh).values()) expect(area).toBeCloseTo(PI, 1);
    const rim = mesh.facets.filter((vertex) => mesh.coordinates[3 * vertex + 2] === 0);
    expect(lengthOf(mesh, rim)).toBeCloseTo(2 * PI, 2);
  });

  it.each([0.1, 5])('keeps the tip of a cone at size %d', (size) => {
    const cone = revolved(16, 4, (v) => [1 - v, 2 * v]);
    expect(largest(pointsOf(remeshed(cone, size)).map(([, , z]) => z))).toBe(2);
  });

  it.each([0.1, 5])('keeps three sheets joined on their common edge at size %d', (size) => {
    const coordinates = [0, 0, 0, 0, 0, 1, 1, 0, 0.5, -1, 0, 0.5, 0, 1, 0.5];
    const fins = created({ spaceDimension: 3, coordinates, cells: [0, 1, 2, 0, 1, 3, 0, 1, 4] });
    const mesh = remeshed(fins, size);
    expect(measureOf(mesh)).toBeCloseTo(1.5, 12);
    expect(eulerCharacteristic(mesh)).toBe(1);
  });
});

describe('sizes from curvature', () => {
  it.each([1, 50])('give a sphere of radius %d so many edges to a circle', (radius) => {
    const scaled = bare(sphere(4), (point) => point.map((x) => radius * x));
    const mesh = remeshed(scaled, 10 * radius, { edgesPerCircle: 40 });
    expect(meanEdge(mesh) / ((2 * PI * radius) / 40)).toBeCloseTo(1, 1);
  });

  it('are finer where a funnel is narrow', () => {
    const mesh = remeshed(
      revolved(24, 8, (v) => [0.5 + 1.5 * v, 6 * v]),
      10,
      { edgesPerCircle: 30 },
    );
    const near = (height) => meanEdge(mesh, ([, , z]) => abs(z - height) < 0.5);
    // The radii there are 0.75 and 1.75.
    expect(near(5) / near(1)).toBeGreaterThan(2);
    expect(near(5) / near(1)).toBeLessThan(2.7);
  });

  it('meet a tolerance', () => {
    const gaps = centresOf(remeshed(sphere(8), 10, { curveTolerance: 0.003 })).map(offSphere);
    expect(largest(gaps)).toBeLessThan(0.0032);
    expect(largest(gaps)).toBeGreaterThan(0.0015);
  });

  it('serve a plane mesh too', () => {
    const coordinates = Array.from({ length: 12 }, (_, i) => [cos((PI * i) / 6), sin((PI * i) / 6)]).flat();
    const cells = Array.from({ length: 12 }, (_, i) => [12, i, (i + 1) % 12]).flat();
    const disc = remeshed(created({ coordinates: [...coordinates, 0, 0], cells }), 10, { edgesPerCircle: 60 });
    expect(disc.labels.length / 60).toBeCloseTo(1, 1);
  });

  it('are refused at once if they pass the cell limit', () => {
    const failure = rx.remeshToSize(sphere(3), 1, { edgesPerCircle: 1e6 }).left;
    expect(failure.message).toMatch(/following the curvature asks for about .* cells/);
  });
});

it('a low cone of 720 needles has no wrinkles along them, and gets good cells', () => {
  const rim = Array.from({ length: 720 }, (_, k) => k);
  const coordinates = [0, 0, 0.3, ...rim.flatMap((k) => [cos((k * PI) / 360), sin((k * PI) / 360), 0])];
  const cells = rim.flatMap((k) => [0, k + 1, ((k + 1) % 720) + 1]);
  const mesh = remeshed(created({ spaceDimension: 3, coordinates, cells }), 0.1);
  expect(worstQuality(mesh)).toBeGreaterThan(0.6);
  // On a surface of revolution whose slope is below 1/2, heights differ by less than half as much as radii do.
  const profile = pointsOf(mesh)
    .map(([x, y, z]) => [hypot(x, y), z])
    .sort(([r], [s]) => r - s);
  expect(largest(profile.slice(1).map(([r, z], i) => abs(z - profile[i][1]) - (r - profile[i][0]) / 2))).toBeLessThan(
    1e-4,
  );
});
