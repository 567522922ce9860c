import { describe, expect, it } from 'vitest';
import { generate, outline, polygon, regionMeasures, unwrap } from 'rxfem';
import * as s from './support.js';

const { PLANE_METRICS, isotropic, measures, pointsOf, remeshed, scaledBy, square, turned } = s;

describe('fit to the metric', () => {
  it.each([
    ['uniform', 0.5, 0.99, 0.7],
    ['linear', 0.5, 0.99, 0.7],
    ['corner', 0.5, 0.98, 0.7],
    ['cross', 0.5, 0.98, 0.7],
    ['swirl', 0.5, 0.95, 0.6],
    ['wave', 0.3, 0.95, 0.3],
  ])('makes a unit mesh of the %s metric', (name, scale, mean, worst) => {
    const metric = scaledBy(scale, PLANE_METRICS[name]);
    const fit = measures(remeshed(square(10), metric, { passes: 4 }), metric);
    expect(Math.abs(fit.cells / fit.idealCells - 1)).toBeLessThan(0.05);
    expect(fit.unitEdges).toBeGreaterThan(0.995);
    expect(fit.meanQuality).toBeGreaterThan(mean);
    expect(fit.worstQuality).toBeGreaterThan(worst);
  });

  it('coarsens to a few cells, and refines a hundredfold, each in one call', () => {
    const fine = remeshed(square(1), 0.01);
    expect(fine.cellCount / measures(fine, 0.01).idealCells).toBeCloseTo(1, 1.7);
    expect(remeshed(fine, 0.5).cellCount).toBeLessThan(13);
    expect(remeshed(fine, 1).cellCount).toBeLessThan(5);
  });

  it.each([0.8, 0.9, 0.96, 1.04, 1.1, 1.2])('follows a metric that asks for %d times the cells', (factor) => {
    const metric = scaledBy(0.6, PLANE_METRICS.corner);
    const mesh = remeshed(square(10), metric, { passes: 3 });
    const changed = remeshed(mesh, scaledBy(factor ** -0.5, metric));
    expect(Math.abs(changed.cellCount / mesh.cellCount / factor - 1)).toBeLessThan(0.02);
  });

  it('leaves a mesh that fits almost as it is, and changes it only near a new fine spot', () => {
    const mesh = remeshed(square(1), 0.01);
    const spot = ([x, y]) => isotropic(Math.min(0.01, 0.004 + 0.3 * Math.hypot(x - 0.5, y - 0.5)));
    for (const metric of [0.01, spot]) {
      const again = remeshed(mesh, metric);
      const old = new Set(pointsOf(mesh).map(String));
      expect(pointsOf(again).filter((point) => old.has(String(point))).length).toBeGreaterThan(0.98 * old.size);
      expect(measures(again, metric).unitEdges).toBeGreaterThan(0.9995);
    }
  });

  it('finds a fine spot that only one vertex of a coarse mesh knows of', () => {
    const spot = ([x, y]) => isotropic(x === 0.5 && y === 0.5 ? 0.002 : 0.5);
    const near = pointsOf(remeshed(square(20), spot)).filter(([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.01);
    expect(near.length).toBeGreaterThan(8);
  });

  it('reports its passes', () => {
    const reports = [];
    remeshed(square(2), 0.1, { onProgress: (progress) => reports.push(progress) });
    expect(reports.map(({ method, step }) => [method, step])).toEqual(reports.map((_, i) => ['remesh', i + 1]));
    expect(Math.max(...reports.map(({ residual }) => residual))).toBeGreaterThan(0.5);
  });
});

describe('extreme sizes', () => {
  it.each([0, 0.3])('meshes a strip whose cells are stretched 1e6 times at an angle of %d', (angle) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const strip = s.mapped(square(3), ([x, y]) => [cos * x - sin * y * 1e-6, sin * x + cos * y * 1e-6]);
    const metric = () => turned(angle, 0.04, 4e-8);
    const fit = measures(remeshed(strip, metric, { passes: 2 }), metric);
    expect(fit.cells / fit.idealCells).toBeCloseTo(1, 1);
    expect(fit.meanQuality).toBeGreaterThan(0.98);
  });

  /** Lets the smallest size at a point fall by a factor of 10 a pass. */
  function gradedTowards([cx, cy], smallest, notes = []) {
    const graded =
      (least) =>
      ([x, y]) =>
        isotropic(least + 0.3 * Math.hypot(x - cx, y - cy));
    let mesh = { ...square(2), corners: Int32Array.of(0, 2, 4, 6, 8) };
    for (let least = 0.1; least > 2 * smallest; least /= 10) mesh = remeshed(mesh, graded(least));
    return measures(remeshed(mesh, graded(smallest), { notes }), graded(smallest));
  }

  it.each([
    [[0, 0], 1e-15],
    [[0, 0], 1e-40],
    [[0.5, 0.5], 1e-15],
    [[1, 1], 1e-15],
  ])('grades from 0.3 down to %j at %d', (point, smallest) => {
    const fit = gradedTowards(point, smallest);
    expect(fit.unitEdges).toBeGreaterThan(0.98);
    expect(fit.worstQuality).toBeGreaterThan(0.5);
  });

  it('says so where the sizes are below round-off', () => {
    const fit = gradedTowards([1, 1], 1e-16, [expect.stringMatching(/near \(1, 1\) the sizes are below .* round-off/)]);
    expect(fit.meanQuality).toBeGreaterThan(0.9);
  });

  it('stays sound where neighboring sizes differ a thousandfold, on a curve that leaves the mesh', () => {
    const bent = s.mapped(square(4), ([x, y]) => [x, y * (1 + x * (1 - x))]);
    const mesh = remeshed(bent, ([x, y]) => isotropic(x === 0.5 && y > 1.2 ? 1e-3 : 1));
    expect(mesh.coordinates.every(Number.isFinite)).toBe(true);
    expect(regionMeasures(mesh).get(1)).toBeCloseTo(7 / 6, 1.5);
    // The sizes outside the input mesh are those of its nearest points, so none is below 1e-3.
    expect(measures(mesh, 1e-3).shortest).toBeGreaterThan(0.5);
  });
});

describe('domains thinner than the sizes', () => {
  it.each([0.2, 1, 2.5])('turns the old edges to a metric at %d radians that leaves no room for vertices', (angle) => {
    const disc = unwrap(
      generate(unwrap(outline({ boundary: { circle: { center: [0, 0], radius: 1 } } })), { size: 0.3 }),
    );
    const metric = () => turned(angle, 3, 0.006);
    for (const before of [() => turned(angle + 0.1, 3, 0.1), () => turned(angle + 0.3, 0.6, 0.1)])
      expect(measures(remeshed(remeshed(disc, before), metric), metric).longest).toBeLessThan(Math.SQRT2);
  });

  it('keeps the edges of a sharp wedge near unit length, up to its tip', () => {
    const wedge = unwrap(
      polygon(
        [
          [0, 0],
          [1, 0],
          [1.3, 0.02],
        ],
        { size: 1 },
      ),
    );
    expect(measures(remeshed(wedge, 0.03), 0.03).longest).toBeLessThan(Math.SQRT2);
  });
});
