import { describe, expect, it } from 'vitest';
import * as rx from 'rxfem';
import { scaledBy } from '../../bench/support/plane-metrics.mjs';
import { SPACE_METRICS } from '../../bench/support/space-metrics.mjs';
import { sampleMetric, unitMeasures } from '../../bench/support/unit-measures.mjs';
import { crossingTriangles } from '../../src/numerics/geometry/surface/crossings.js';
import { ball, bare, centreOf, created, cube, eulerCharacteristic, largest, lengthOf, measureOf } from './support.js';
import { placesOf, pointsOf, remeshed, rowsOf, worstQuality } from './support.js';

const expectMeasures = (measures, expected) =>
  expect(Object.fromEntries([...measures].map(([tag, value]) => [tag, Number(value.toFixed(10))]))).toEqual(expected);
const SIDES = { 1: 1, 2: 1, 3: 1, 4: 1, 5: 1, 6: 1 };
const centresOf = (mesh) => placesOf(mesh, mesh.cells, 4).map(centreOf);

/** The cells of a grid whose centres pass a test. */
function carved(grid, keeps) {
  const centres = centresOf(grid);
  const cells = rowsOf(grid.cells, 4).filter((_, cell) => keeps(centres[cell]));
  return created({ dimension: 3, coordinates: grid.coordinates, cells: cells.flat() });
}

/** A quarter of a ring around the z axis, between two radii and from an angle on. */
const ring = (inner, outer, angle) =>
  bare(rx.unwrap(rx.box([inner, angle, 0], [outer, angle + Math.PI / 2, 0.25], { cells: [1, 6, 1] })), ([r, t, z]) => [
    r * Math.cos(t),
    r * Math.sin(t),
    z,
  ]);

const together = (a, b) =>
  created({
    dimension: 3,
    coordinates: [...a.coordinates, ...b.coordinates],
    cells: [...a.cells, ...b.cells.map((vertex) => vertex + a.vertexCount)],
  });

/** Sizes of 0.4, and of `thin` along a direction that is square to no side of the cube. */
const slanted = (thin) => () =>
  [
    [1, 2, 2],
    [2, 1, -2],
    [2, -2, 1],
  ].map((axis, k) => axis.map((x) => x / 3 / (k === 0 ? thin : 0.4)));

describe('tetrahedra fit their metric', () => {
  it.each([
    ['cube-linear', 0.96, 0.87, 0.5],
    ['cube-polar-2', 0.88, 0.7, 0.1],
  ])('%s at three times its sizes', (name, unitEdges, meanQuality, worst) => {
    const frameAt = scaledBy(3, SPACE_METRICS[name]);
    let mesh = cube(4);
    for (let pass = 0; pass < 3; pass++) mesh = remeshed(mesh, sampleMetric(mesh, frameAt));
    const measures = unitMeasures(mesh, frameAt);
    expect(measures.unitEdges).toBeGreaterThan(unitEdges);
    expect(measures.meanQuality).toBeGreaterThan(meanQuality);
    expect(measures.worstQuality).toBeGreaterThan(worst);
    expectMeasures(rx.labelMeasures(mesh), SIDES);
  });

  it('follows a stretch of 20 that is square to no side', () => {
    const mesh = remeshed(cube(), sampleMetric(cube(), slanted(0.02)));
    const measures = unitMeasures(mesh, slanted(0.02));
    expect(measures.unitEdges).toBeGreaterThan(0.85);
    expect(measures.meanQuality).toBeGreaterThan(0.75);
    expectMeasures(rx.labelMeasures(mesh), SIDES);
  });

  it('goes back from a fine mesh to a few cells', () => {
    const fine = remeshed(cube(), 0.12);
    // Regular tetrahedra of that size have the volume 0.12³·√2/12; real ones fill space less well.
    expect(fine.cellCount * 0.12 ** 3 * (Math.SQRT2 / 12)).toBeGreaterThan(0.9);
    expect(fine.cellCount * 0.12 ** 3 * (Math.SQRT2 / 12)).toBeLessThan(1.25);
    expect(remeshed(fine, 10).cellCount).toBeLessThanOrEqual(12);
  });

  it.each([
    [1e-6, 0],
    [1e6, 0],
    [1, 1e6],
  ])('does as well scaled by %d and shifted by %d', (scale, shift) => {
    const usual = remeshed(ball(4), 0.3);
    const moved = remeshed(
      bare(ball(4), (point) => point.map((x) => scale * x + shift)),
      0.3 * scale,
    );
    expect(moved.cellCount / usual.cellCount).toBeCloseTo(1, 1);
    expect(worstQuality(moved)).toBeGreaterThan(0.5);
  });
});

describe.each([0.15, 3])('at size %d, remeshing keeps', (size) => {
  it('the ridges, corners and volume of a notched cube with a tunnel, which no label marks', () => {
    const notched = carved(cube(5), ([x, y]) => !(x > 0.6 && y > 0.6) && !(x > 0.2 && x < 0.4 && y > 0.2 && y < 0.4));
    const mesh = remeshed(notched, size);
    expect(measureOf(mesh)).toBeCloseTo(1 - 0.16 - 0.04, 12);
    expect(eulerCharacteristic(mesh)).toBe(0);
    expect(mesh.corners).toHaveLength(2 * (6 + 4));
    expect(lengthOf(mesh, mesh.ridges)).toBeCloseTo(2 * (4 + 0.8) + 6 + 4, 12);
  });

  it('three regions that meet on a line', () => {
    const grid = cube(4);
    const regions = centresOf(grid).map(([x, y]) => (x < 0.25 ? 1 : y < 0.5 ? 2 : 3));
    expectMeasures(rx.regionMeasures(remeshed(bare(grid, undefined, { regions }), size)), {
      1: 0.25,
      2: 0.375,
      3: 0.375,
    });
  });

  it('a label on a part of a flat side', () => {
    const grid = cube(4);
    const labels = placesOf(grid, grid.facets, 3)
      .map(centreOf)
      .map(([x, y, z], facet) => (z === 0 && Math.abs(x - 0.5) < 0.25 && y < 0.25 ? 9 : grid.labels[facet]));
    const measures = rx.labelMeasures(remeshed(bare(grid, undefined, { labels }), size));
    expectMeasures(measures, { ...SIDES, 5: 0.875, 9: 0.125 });
  });

  it('a required vertex, edge and triangle inside, and a labelled line', () => {
    const grid = cube(4);
    const at = (i, j, k) => i + 5 * j + 25 * k;
    const required = {
      vertices: [at(1, 3, 3)],
      edges: [at(3, 1, 1), at(3, 1, 2)],
      triangles: [at(1, 1, 1), at(2, 1, 1), at(2, 2, 1)],
    };
    const ridges = [at(1, 2, 3), at(2, 2, 3), at(2, 2, 3), at(3, 2, 3)];
    const input = bare(grid, undefined, { required, ridges, ridgeLabels: [7, 7] });
    const mesh = remeshed(input, size);
    for (const kind of Object.keys(required))
      expect(placesOf(mesh, mesh.required[kind], 1)).toEqual(placesOf(input, input.required[kind], 1));
    const line = mesh.ridges.filter((_, end) => mesh.ridgeLabels[end >> 1] === 7);
    expect(lengthOf(mesh, line)).toBeCloseTo(0.5, 12);
  });
});

describe('a curved boundary', () => {
  const gapsOf = (mesh) => placesOf(mesh, mesh.facets, 3).map((corners) => 1 - Math.hypot(...centreOf(corners)));

  it('comes closer to the ball as it is refined', () => {
    const [coarse, fine] = [ball(4), remeshed(ball(4), 0.2)];
    const missing = (mesh) => 1 - measureOf(mesh) / ((4 * Math.PI) / 3);
    expect(missing(coarse)).toBeGreaterThan(0.06);
    // Triangles with sides h are on average h²/8 inside the sphere.
    expect(missing(fine)).toBeCloseTo((3 * 0.2 ** 2) / 8, 2);
    expect(worstQuality(fine)).toBeGreaterThan(0.5);
  });

  it('is followed within the tolerance, whatever the size', () => {
    const gaps = gapsOf(remeshed(ball(6), 5, { curveTolerance: 0.02 }));
    expect(largest(gaps)).toBeLessThan(0.021);
    expect(largest(gaps)).toBeGreaterThan(0.01);
  });

  it.each([0.5, 5])('of a thin wall keeps its volume at size %d', (size) => {
    const wall = ring(0.99, 1, 0);
    expect(measureOf(remeshed(wall, size)) / measureOf(wall)).toBeCloseTo(1, 1);
  });

  it.each([
    ['a shaft', () => ring(0.7, 0.98, 0.4)],
    ['the corner of a block', () => rx.unwrap(rx.box([0.3, 0.3, 0.05], [0.86, 0.495, 0.2], { cells: 1 }))],
  ])('stays clear of %s in its hole', (_, part) => {
    const mesh = remeshed(together(part(), ring(1, 1.3, 0)), 5);
    expect(crossingTriangles(mesh)).toEqual([]);
    expect(mesh.geometry.patches.owners.length).toBeGreaterThan(0);
  });

  it('is kept as meshed where two parts touch', () => {
    const input = together(ring(0.8, 1, 0), ring(1, 1.2, 0));
    const sizes = new Float64Array(input.vertexCount).fill(0.15).fill(0.3, input.vertexCount / 2);
    const { mesh, notes } = rx.unwrap(rx.remeshToMetric(input, rx.unwrap(rx.isotropicMetric(input, sizes))));
    expect(notes[0]).toMatch(/curved surfaces touch or cross near \(.*\), so all are kept as the polyhedron/);
    expect(measureOf(rx.unwrap(rx.validate(mesh)))).toBeCloseTo(measureOf(input), 12);
  });

  it('gets thin cells that do not turn over', () => {
    const frameAt = ([x, y, z]) => {
      const [r, flat] = [Math.hypot(x, y, z) || 1, Math.hypot(x, y)];
      const [c, s] = flat > 0 ? [x / flat, y / flat] : [1, 0];
      const [across, up] = flat > 0 || z !== 0 ? [flat / r, z / r] : [1, 0];
      const thin = 0.02 + 0.6 * Math.abs(1 - Math.hypot(x, y, z));
      return [
        [c * across, s * across, up].map((e) => e / thin),
        [-s, c, 0].map((e) => e / 0.35),
        [-c * up, -s * up, across].map((e) => e / 0.35),
      ];
    };
    let mesh = ball(4);
    for (let pass = 0; pass < 3; pass++) mesh = remeshed(mesh, sampleMetric(mesh, frameAt));
    expect(unitMeasures(mesh, frameAt).unitEdges).toBeGreaterThan(0.8);
    expect(largest(pointsOf(mesh).map((point) => Math.hypot(...point)))).toBeLessThan(1.005);
    expect(largest(gapsOf(mesh))).toBeLessThan(0.08);
  });
});
