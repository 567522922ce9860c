import { describe, expect, it } from 'vitest';
import { labelMeasures, polygon } from 'rxfem';
import { withPlaneGeometry } from '../../src/numerics/geometry/fit.js';
import { adapted, areaOf, bare, bareLoops, cornerPoints, evenAngles, largest, meanQuality, meshed } from './support.js';
import { nacaHalf, nacaTable, onCircle, pointsOn, sound, SQUARE } from './support.js';

const offCircle = (points, radius = 1) => largest(points.map(([x, y]) => Math.hypot(x, y) - radius));
const steps = (count) => Array.from({ length: count + 1 }, (_, i) => i / count);

describe('curves fitted to a bare mesh', () => {
  it.each([
    ['even', evenAngles(9)],
    ['uneven', [0, 0.1, 0.7, 0.75, 1.3, 1.9, 2, 2.6, 3.2, 3.8, 4.4, 4.45, 4.5, 5.1, 5.7]],
  ])('recover a circle from %s points', (_, angles) => {
    const fine = adapted(bareLoops(onCircle(angles)), 0.08);
    expect(fine.labels.length).toBeGreaterThan(60);
    expect(offCircle(pointsOn(fine))).toBeLessThan(1e-13);
  });

  it('recover an interface as they do the boundary', () => {
    const regions = [2, 3].map((radius) => ({ loop: { circle: { center: [0, 0], radius }, label: radius } }));
    const fine = adapted(bare(meshed({ regions }, { size: 1 })), 0.25);
    for (const radius of [2, 3]) expect(offCircle(pointsOn(fine, radius), radius)).toBeLessThan(1e-13);
  });

  it('converge on an ellipse at fourth order', () => {
    const [coarse, fine] = [32, 64].map((count) => {
      const mesh = adapted(bareLoops(evenAngles(count).map((a) => [2 * Math.cos(a), Math.sin(a)])), 0.06);
      return offCircle(pointsOn(mesh).map(([x, y]) => [x / 2, y]));
    });
    expect(coarse).toBeLessThan(2e-4);
    expect(coarse / fine).toBeGreaterThan(11);
  });

  it.each([1, 6])('keep the sides of a stadium straight and its ends round, with %i edges a side', (count) => {
    const cap = onCircle(steps(8).map((s) => Math.PI * (s - 0.5))).map(([x, y]) => [x + 2, y]);
    const half = [
      ...cap,
      ...steps(count)
        .slice(1, -1)
        .map((s) => [2 - 4 * s, 1]),
    ];
    const fine = adapted(bareLoops([...half, ...half.map(([x, y]) => [-x, -y])]), 0.15);
    expect(offCircle(pointsOn(fine).map(([x, y]) => [Math.max(0, Math.abs(x) - 2), y]))).toBeLessThan(1e-12);
  });

  it('keep the corners and area of a notch far smaller than the size', () => {
    const points = [[0, 0], [0.5, 0], [0.5, 0.05], [0.55, 0.05], [0.55, 0], ...SQUARE.slice(1)];
    const coarse = adapted(bare(sound(polygon(points, { size: 0.1, labels: points.map(() => 1) }))), 2);
    expect(cornerPoints(coarse).sort()).toEqual(points.toSorted());
    expect(areaOf(coarse)).toBeCloseTo(1 - 0.05 ** 2, 13);
  });

  it.each([1, 0.25])('keep a lone 20° kink in a roof with edges of %f sharp', (size) => {
    const rise = Math.tan(Math.PI / 18);
    const house = [
      [-1, 0],
      [1, 0],
      [1, 1],
      [0, 1 + rise],
      [-1, 1],
    ];
    const fine = adapted(bare(sound(polygon(house, { size, labels: [1, 1, 1, 1, 1] }))), size / 10);
    expect(cornerPoints(fine).sort()).toEqual(house.toSorted());
    expect(areaOf(fine)).toBeCloseTo(2 + rise, 12);
  });

  it('keep a chamfer of two small turns flat', () => {
    const points = [
      [0, 0],
      [2, 0],
      [2, 0.7],
      [1.1, 1],
      [1, 1],
      [0, 0.7],
    ];
    const fine = adapted(bare(sound(polygon(points, { size: 0.15, labels: points.map(() => 1) }))), 0.05);
    expect(areaOf(fine)).toBeCloseTo(1.4 + (0.3 * 2.1) / 2, 12);
  });

  it('put corners where a round bump meets a straight wall', () => {
    const sides = [
      [1, 0],
      [2, 0],
      [2, 1],
      [-1, 1],
      [-1, 0],
      [0, 0],
    ];
    const boundary = [
      { line: sides, label: 1 },
      { arc: { from: [0, 0], through: [0.5, 0.1], to: [1, 0] }, label: 1 },
    ];
    const fine = adapted(bare(meshed({ boundary }, { size: 0.2 })), 0.05);
    expect(cornerPoints(fine).sort()).toEqual(sides.toSorted());
    const bump = pointsOn(fine).filter(([x, y]) => x > 0 && x < 1 && y < 1);
    expect(
      offCircle(
        bump.map(([x, y]) => [x - 0.5, y + 1.2]),
        1.3,
      ),
    ).toBeLessThan(1e-12);
  });

  it('find no corner in the rounding of six digits', () => {
    const mesh = sound(
      polygon(
        [
          [0, 0],
          [1, 0.3],
          [0.2, 1],
        ],
        { size: 0.03 },
      ),
    );
    const rounded = bare({ ...mesh, coordinates: mesh.coordinates.map((value) => Number(value.toPrecision(6))) });
    expect(withPlaneGeometry(rounded).corners).toHaveLength(3);
  });

  it('do not bulge over a neighbor', () => {
    // The circle through the hole's points would cross the wall at x = 0.98.
    const hole = onCircle(evenAngles(10).map((angle) => angle + Math.PI / 10));
    const fine = adapted(
      bareLoops(
        [
          [-2, -2],
          [0.98, -2],
          [0.98, 2],
          [-2, 2],
        ],
        hole,
      ),
      0.05,
    );
    expect(Math.max(...pointsOn(fine, 2).map(([x]) => x))).toBeCloseTo(Math.cos(Math.PI / 10), 12);
    expect(offCircle(pointsOn(fine, 2).filter(([x]) => x < 0.9))).toBeLessThan(1e-12);
  });

  it('keep the polygon at a corner angle of 0', () => {
    const fine = adapted(bareLoops(onCircle(evenAngles(24))), 0.08, { cornerAngle: 0 });
    expect(areaOf(fine)).toBeCloseTo(12 * Math.sin(Math.PI / 12), 12);
    expect(labelMeasures(fine).get(1)).toBeCloseTo(48 * Math.sin(Math.PI / 24), 12);
  });

  it('pin only the trailing edge of a coarse airfoil, whose wall then does not drift', () => {
    let mesh = bareLoops(
      [
        [-1, -1],
        [2, -1],
        [2, 1],
        [-1, 1],
      ],
      nacaTable(32).slice(0, -1),
    );
    const { curves } = withPlaneGeometry(mesh).geometry;
    for (const wall of [0.01, 0.05, 0.007, 0.08, 0.01]) {
      mesh = adapted(
        adapted(mesh, 0.1),
        (x, y) => wall + 0.5 * Math.hypot(Math.max(0, -x, x - 1), Math.max(0, Math.abs(y) - 0.07)),
      );
      expect(mesh.geometry.curves).toEqual(curves);
      expect(cornerPoints(mesh).filter(([, y]) => Math.abs(y) < 1)).toEqual([[1, 0]]);
      // The chords between the 32 points are up to 1.4e-3 from the profile.
      const behindNose = pointsOn(mesh, 2).filter(([x]) => x > 0.01);
      expect(largest(behindNose.map(([x, y]) => Math.abs(y) - nacaHalf(x)))).toBeLessThan(5e-4);
    }
  });

  it('keep the sharp nose of a lens', () => {
    const upper = steps(10).map((x) => [1 - x, 0.4 * x * (1 - x)]);
    const lens = [...upper, ...upper.slice(1, -1).map(([x, y]) => [1 - x, -y])];
    expect(cornerPoints(withPlaneGeometry(bareLoops(lens))).sort()).toEqual([
      [0, 0],
      [1, 0],
    ]);
  });

  it.each([
    [1e-6, 0],
    [1e6, 0],
    [1, 1e6],
  ])('treat a disc scaled by %f and shifted by %f as the unit disc', (scale, shift) => {
    const disc = (s, t) => adapted(bareLoops(onCircle(evenAngles(16), s).map(([x, y]) => [x + t, y + t])), 0.1 * s);
    const [unit, other] = [disc(1, 0), disc(scale, shift)];
    expect(other.corners).toHaveLength(1);
    expect(Math.abs(other.cellCount / unit.cellCount - 1)).toBeLessThan(0.05);
    expect(meanQuality(other)).toBeCloseTo(meanQuality(unit), 1);
    expect(offCircle(pointsOn(other).map(([x, y]) => [(x - shift) / scale, (y - shift) / scale]))).toBeLessThan(1e-8);
  });
});
