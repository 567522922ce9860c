import { describe, expect, it } from 'vitest';
import {
  generate,
  isotropicMetric,
  labelMeasures,
  outline,
  regionMeasures,
  remeshToMetric,
  remeshToSize,
  unwrap,
} from 'rxfem';
import * as s from './support.js';

const { facetsOf, measures, remeshed, turned } = s;

const circle = (radius, label, center = [0, 0]) => ({ circle: { center, radius }, label });
const meshOfShapes = (shapes, options) => unwrap(generate(unwrap(outline(shapes)), options));
const radiiOf = (mesh, label) => facetsOf(mesh, label).map(([a]) => Math.hypot(...a));

function expectOnCircle(mesh, label, radius) {
  for (const found of radiiOf(mesh, label)) expect(found).toBeCloseTo(radius, 13);
}

describe('curved lines', () => {
  const ring = meshOfShapes(
    { boundary: circle(1, 1), holes: [circle(0.2, 2)], regions: [{ loop: circle(0.6, 3), name: 5 }] },
    { size: 0.5 },
  );

  it('keeps every vertex on its circle through refining and coarsening', () => {
    let mesh = ring;
    for (const size of [0.05, 0.4, 0.03]) mesh = remeshed(mesh, size);
    [1, 0.2, 0.6].forEach((radius, i) => expectOnCircle(mesh, i + 1, radius));
    expect(regionMeasures(mesh).get(5)).toBeCloseTo(Math.PI * (0.36 - 0.04), 3);
    expect(measures(mesh, 0.03).worstQuality).toBeGreaterThan(0.7);
  });

  it('never closes up a loop', () => {
    const mesh = remeshed(ring, 100);
    for (const label of [1, 2, 3]) expect(facetsOf(mesh, label).length).toBeGreaterThanOrEqual(4);
    expect(mesh.cellCount).toBeLessThan(40);
  });

  it.each([1e-2, 1e-4])('keeps edges within %d of their curves, with good cells behind them', (curveTolerance) => {
    const mesh = remeshed(ring, 0.5, { curveTolerance });
    [1, 0.2, 0.6].forEach((radius, i) => {
      const gaps = facetsOf(mesh, i + 1).map(([a, b]) => radius - Math.hypot(a[0] + b[0], a[1] + b[1]) / 2);
      expect(Math.max(...gaps)).toBeLessThanOrEqual(curveTolerance);
      expect(Math.max(...gaps)).toBeGreaterThan(0.4 * curveTolerance);
    });
    expect(measures(mesh, 1).worstQuality).toBeGreaterThan(0.6);
  });

  it('refuses a tolerance that needs too many cells', () => {
    const metric = unwrap(isotropicMetric(ring, 0.5));
    expect(() => unwrap(remeshToMetric(ring, metric, { curveTolerance: 1e-15 }))).toThrow(/curveTolerance asks for/);
  });

  it('moves a wall out through the thin cells of a layer on its chords', () => {
    // Twelve sectors; the first layers are 1e-4 thick, while the circle is 0.034 from each chord.
    const grid = s.square([12, 14]);
    const radii = Array.from({ length: 15 }, (_, j) => 1 + 1e-4 * (2 ** j - 1));
    const coordinates = s.pointsOf(grid).flatMap(([x, y]) => {
      const [radius, angle] = [radii[Math.round(14 * y)], -2 * Math.PI * x];
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    });
    const cells = grid.cells.map((vertex) => (vertex % 13 === 12 ? vertex - 12 : vertex));
    const layer = ([x, y]) => turned(Math.atan2(y, x), 2e-3 + 0.3 * Math.abs(Math.hypot(x, y) - 1), 0.04);
    const mesh = remeshed(s.bare({ coordinates, cells }), layer, { passes: 3 });
    const wall = radiiOf(mesh, 0).filter((radius) => radius < 2);
    expect(wall.length / ((2 * Math.PI) / 0.04)).toBeCloseTo(1, 0.5);
    for (const radius of wall) expect(radius).toBeCloseTo(1, 2.5);
    expect(measures(mesh, layer).meanQuality).toBeGreaterThan(0.9);
  });

  it.each([0.03, 0.3, 3])('keeps a thin ring open at size %d', (size) => {
    const thin = meshOfShapes({ boundary: circle(1, 1), holes: [circle(0.99, 2)] }, { size: 0.1 });
    const mesh = remeshed(remeshed(thin, 2), size);
    expectOnCircle(mesh, 1, 1);
    expectOnCircle(mesh, 2, 0.99);
  });

  it.each([0.2, 0.7, 3])('does not reach across a narrow curved slot at size %d', (size) => {
    const arc = (r, label) => ({ arc: { from: [r, 0], to: [-r, 0], through: [0, r] }, label });
    const ends = [1, -1].map((side) => ({
      line: [
        [side, 0],
        [0.995 * side, 0],
      ],
      label: 4,
    }));
    const slotted = meshOfShapes(
      { boundary: circle(2, 1), holes: [[arc(1, 2), arc(0.995, 3), ...ends]] },
      { size: 0.1 },
    );
    const mesh = remeshed(slotted, ([x]) => s.isotropic(size * (1.2 + 0.5 * x)));
    expectOnCircle(mesh, 2, 1);
    expectOnCircle(mesh, 3, 0.995);
  });

  it('keeps the polygon of a curved slit whose lips touch, and says so', () => {
    const grid = s.square(12);
    const doubled = [81, 82, 83, 84, 85, 86, 87];
    const cells = grid.cells.map((v, at) => (at < 3 * 144 && doubled.includes(v) ? 169 + v - 81 : v));
    const points = [...s.pointsOf(grid), ...s.pointsOf(grid, doubled)];
    const coordinates = points.flatMap(([x, y]) => [x, y + 0.8 * Math.sin(3 * x) * y * (1 - y)]);
    const slit = s.bare({ coordinates, cells });
    const metric = unwrap(
      isotropicMetric(
        slit,
        points.map((_, vertex) => (vertex < 169 ? 0.03 : 0.05)),
      ),
    );
    const mesh = remeshed(slit, metric, { notes: [expect.stringMatching(/curved boundaries touch or cross near/)] });
    s.expectMeasures(labelMeasures(mesh), { 0: labelMeasures(slit).get(0) });
    // A formula takes several passes, and only the first meets the curves.
    expect(unwrap(remeshToSize(slit, '0.03 + 0.05*x')).notes).toEqual([expect.stringMatching(/touch or cross/)]);
  });

  it('gives a disc the same mesh at any scale and place', () => {
    const disc = meshOfShapes({ boundary: circle(1, 1) }, { size: 0.3 });
    const [reference, ...others] = [
      [1, 0],
      [1e-6, 0],
      [1e6, 0],
      [1, 1e6],
    ].map(([scale, shift]) => {
      const placed = s.mapped(disc, ([x, y]) => [scale * x + shift, scale * y + shift]);
      return measures(remeshed(placed, 0.05 * scale), 0.05 * scale);
    });
    expect(reference.cells / (Math.PI / ((Math.sqrt(3) / 4) * 0.05 ** 2))).toBeCloseTo(1, 1.2);
    for (const other of others) {
      expect(other.cells / reference.cells).toBeCloseTo(1, 1.5);
      expect(other.meanQuality).toBeCloseTo(reference.meanQuality, 2);
      expect(other.worstQuality).toBeGreaterThan(0.7);
    }
  });
});
