import { describe, expect, it } from 'vitest';
import {
  cellMeasures,
  createMesh,
  estimateOf,
  generate,
  interpolation,
  measureMetric,
  metricFromEstimate,
  metricFromFields,
  outline,
  parametricMetric,
  recoverHessian,
  recoverThirdDerivatives,
  remeshToMetric,
  tensorEigenpairs,
  unwrap,
  validate,
  wallMetric,
  edgesOf,
} from '../../src/index.js';
import { cube, messageOf, mismatch, pointsOf, sampled, square, tensorNear } from './support.js';

const remeshed = (mesh, metric) => unwrap(validate(unwrap(remeshToMetric(mesh, metric)).mesh));
const sizesOf = (tensor) => unwrap(tensorEigenpairs(tensor)).map(({ value }) => value ** -0.5);
const solved = (mesh, u, degree) => unwrap(interpolation({ functions: { u }, degree }).solve(mesh));
const disc = (size, radius = 1) =>
  unwrap(generate(unwrap(outline({ boundary: [{ circle: { center: [0, 0], radius } }] })), { size }));

describe('recovery', () => {
  it.each(['least-squares', 'double-projection', 'weak'])('by %s is exact inside regular grids', (method) => {
    for (const [mesh, expected] of [
      [square(6), [2, 3, -4]],
      [cube(6), [2, 3, -4, 0, 1, 6]],
    ]) {
      const u = sampled(mesh, (x, y, z = 0) => x * x + 3 * x * y - 2 * y * y + y * z + 3 * z * z + 5 * x);
      const { values } = unwrap(recoverHessian(mesh, u, { method }));
      const middle = tensorNear(mesh, { dimension: mesh.dimension, tensors: values }, [0.5, 0.5, 0.5]);
      expect(mismatch(middle, expected)).toBeLessThan(1e-10);
    }
  });

  it('by the weak method gives a linear function no Hessian at the boundary', () => {
    for (const mesh of [square(3), cube(2)]) {
      const { values } = unwrap(
        recoverHessian(
          mesh,
          sampled(mesh, (x, y) => x + 2 * y),
          { method: 'weak' },
        ),
      );
      expect(Math.max(...values.map(Math.abs))).toBeLessThan(1e-10);
    }
  });

  it('does not take the kink between two regions for curvature', () => {
    const { coordinates, cells, regions } = square(8, -1);
    const sides = regions.map((_, cell) =>
      cells.subarray(3 * cell, 3 * cell + 3).some((v) => coordinates[2 * v] > 0) ? 2 : 1,
    );
    const { mesh } = unwrap(createMesh({ coordinates, cells, regions: sides }));
    const { values } = unwrap(
      recoverHessian(
        mesh,
        sampled(mesh, (x, y) => 100 * Math.abs(x) + y * y),
      ),
    );
    expect(
      mismatch(
        values,
        pointsOf(mesh).flatMap(() => [0, 0, 2]),
      ),
    ).toBeLessThan(1e-9);
  });

  it('gives the third derivatives of a cubic from curved P2 cells', () => {
    const mesh = disc(0.4);
    const { values } = unwrap(
      recoverThirdDerivatives(mesh, solved(mesh, 'x^3 - 2*x^2*y + 4*y^3 + 9*x + y^2', 2).fields[0]),
    );
    expect(
      mismatch(
        values,
        pointsOf(mesh).flatMap(() => [6, -4, 0, 24]),
      ),
    ).toBeLessThan(1e-9);
  });

  it('names the vertex at which a field is not a number', () => {
    expect(
      messageOf(
        recoverHessian(
          square(2),
          sampled(square(2), (x) => Math.log(1 - x)),
        ),
      ),
    ).toMatch(/-Infinity at vertex 3 /);
  });
});

describe('the metric of a field', () => {
  const mesh = square(30);
  const from = (u, options, on = mesh) => unwrap(metricFromFields(on, [sampled(on, u)], options));
  const at = (x, y, { metric }) => tensorNear(mesh, metric, [x, y]);

  it('is |H|/ε', () => {
    expect(
      mismatch(
        at(
          0,
          0,
          from((x, y) => 2 * x * x - y * y, { epsilon: 0.01 }),
        ),
        [400, 0, 200],
      ),
    ).toBeLessThan(1e-9);
  });

  it('is |H|ᵖ / max(cutoff, |u|ᵖ) / ε for the relative error', () => {
    const sized = from((x, y) => 2 * x * x + y * y, { epsilon: 0.1, relative: { exponent: 2, cutoff: 0.5 } });
    expect(mismatch(at(1, 1, sized), [160 / 9, 0, 40 / 9])).toBeLessThan(1e-9);
    expect(mismatch(at(0, 0, sized), [320, 0, 80])).toBeLessThan(1e-9);
  });

  it('cuts the relative error off at a twentieth of the largest value, in any units', () => {
    for (const unit of [1e-12, 1e6]) {
      const sized = from((x, y) => unit * (2 * x * x + y * y), { epsilon: 0.1, relative: {} });
      expect(mismatch(at(0, 0, sized), [800 / 3, 0, 400 / 3])).toBeLessThan(1e-9);
    }
  });

  it('is ε^(−2/3)·A for degree 2, or (H(uₓ) ∩ H(u_y))/ε', () => {
    const { fields } = solved(mesh, '(x^3 + 8*y^3)/6', 2);
    const sized = (cubic) => unwrap(metricFromFields(mesh, fields, { epsilon: 1e-3, cubic }));
    expect(mismatch(at(0.5, 0.5, sized('largest-ellipse')), [100, 0, 400])).toBeLessThan(1e-3);
    expect(mismatch(at(0.5, 0.5, sized('gradient-hessians')), [1000, 0, 8000])).toBeLessThan(1e-6);
  });

  // Where H is e²ˣ times a turn, M goes as |H| to the power 2p/(2p + 2) in Lᵖ, and 1 in H1.
  it.each([
    ['L1', 1 / 2],
    ['L2', 2 / 3],
    ['Linf', 1],
    ['H1', 1],
  ])('is optimal in %s', (norm, power) => {
    const sized = from((x, y) => Math.exp(2 * x) * Math.cos(2 * y), { norm, vertices: 3000 });
    expect(Math.log(at(0.8, 0.5, sized)[0] / at(0.2, 0.5, sized)[0]) / 1.2).toBeCloseTo(power, 3);
    expect(sized.vertices / 3000).toBeCloseTo(1, 2);
  });

  it.each([
    [1, 'L2', 1e-4],
    [1, 'H1', 0.02],
    [2, 'L2', 2e-6],
    [2, 'H1', 5e-4],
  ])('of degree %i meets an %s error', (degree, norm, error) => {
    const u = 'exp(x) + exp(1.5*y)';
    const { metric } = unwrap(metricFromFields(mesh, solved(mesh, u, degree).fields, { norm, error }));
    const share = solved(remeshed(mesh, metric), u, degree).errors[norm] / error;
    expect(share).toBeGreaterThan(0.75);
    expect(share).toBeLessThan(1.2);
  });

  it('gives a function of x alone the error that is asked, though its needles are cut', () => {
    const { metric } = unwrap(metricFromFields(mesh, solved(mesh, 'x^2', 1).fields, { error: 1e-4 }));
    // Strips h wide give h²/√30, so the error takes a width of 0.023.
    const [across] = sizesOf(tensorNear(mesh, metric, [0.5, 0.5])).sort((a, b) => a - b);
    expect(across / Math.sqrt(1e-4 * Math.sqrt(30))).toBeCloseTo(1, 0.3);
  });

  it.each([() => 1, (x, y) => x + y, (x) => x * x])('stays within the largest size for %s', (u) => {
    for (const on of [square(8), cube(3)]) {
      for (const goal of [{ epsilon: 0.01 }, { error: 0.01 }, { vertices: 500 }]) {
        const { metric, notes } = from(u, { ...goal, maxSize: 0.4 }, on);
        const sizes = pointsOf(on).flatMap((p) => sizesOf(tensorNear(on, metric, p)));
        expect(Math.max(...sizes)).toBeLessThan(0.4 + 1e-9);
        expect(Math.min(...sizes)).toBeGreaterThan(1e-3);
        expect(notes).toEqual([]);
      }
    }
  });

  it('meets its budget after bounds and gradation, or says why not', () => {
    const front = (x, y) => Math.tanh(40 * (y - 0.5 - 0.2 * Math.sin(5 * x)));
    const { metric } = from(front, { vertices: 1000, minSize: 0.02, gradation: 1.2 });
    expect(remeshed(mesh, metric).vertexCount / 1000).toBeCloseTo(1, 1);
    expect(from(front, { vertices: 1000, minSize: 0.1 }).notes).toEqual([
      expect.stringMatching(/allows only about 13\d/),
    ]);
    expect(from(front, { vertices: 50, maxSize: 0.1 }).notes).toEqual([expect.stringMatching(/need about 13\d/)]);
  });

  it('does not depend on the units of one of several fields', () => {
    const both = (unit) => {
      const fields = [(x) => Math.exp(-9 * x), (_, y) => unit * Math.exp(-9 * y), (x) => x].map((u) =>
        sampled(mesh, u),
      );
      return unwrap(metricFromFields(mesh, fields, { vertices: 2000 }));
    };
    expect(at(0, 0, both(1))[0] / at(0, 0, both(1))[2]).toBeCloseTo(1, 2);
    expect(mismatch(both(1e9).metric.tensors, both(1).metric.tensors)).toBeLessThan(1e-3);
  });

  it('follows a field along a surface', () => {
    const coordinates = pointsOf(mesh).flatMap(([x, y]) => [0.6 * x, y, 0.8 * x]);
    const slope = unwrap(createMesh({ coordinates, cells: mesh.cells, dimension: 2, spaceDimension: 3 })).mesh;
    const { metric } = from((x, y, z) => 50 * (x * x + z * z) + 2 * y * y, { epsilon: 1 }, slope);
    expect(mismatch(sizesOf(tensorNear(slope, metric, [0.3, 0.5, 0.4])).slice(1), [0.5, 0.1])).toBeLessThan(1e-6);
  });

  it('needs one goal', () => {
    expect(messageOf(metricFromFields(mesh, [sampled(mesh, Math.hypot)], {}))).toMatch(/exactly one of/);
  });
});

describe('the metric of an indicator', () => {
  const mesh = square(20);
  const estimateWith = (left) => {
    const indicators = cellMeasures(mesh).map((_, cell) =>
      mesh.coordinates[2 * mesh.cells[3 * cell]] < 0.5 ? left : 1,
    );
    return estimateOf({ of: 'lift', indicators, power: 2, order: 1 });
  };
  const ratioOf = ({ metric }) =>
    Math.sqrt(tensorNear(mesh, metric, [0.2, 0.5])[0] / tensorNear(mesh, metric, [0.8, 0.5])[0]);

  it('scales sizes by η^(−1/s), where η goes as hˢ', () => {
    expect(ratioOf(unwrap(metricFromEstimate(mesh, estimateWith(4), { vertices: 2000 })))).toBeCloseTo(2, 9);
  });

  it('takes weights, and limits its step', () => {
    const weights = sampled(mesh, (x) => (x < 0.5 ? 9 : 1)).values;
    expect(ratioOf(unwrap(metricFromEstimate(mesh, estimateWith(1), { vertices: 2000, weights })))).toBeCloseTo(3, 9);
    expect(ratioOf(unwrap(metricFromEstimate(mesh, estimateWith(1e12), { vertices: 2000 })))).toBeLessThan(12.01);
  });

  it('names a cell whose indicator is not a number', () => {
    expect(messageOf(metricFromEstimate(mesh, estimateWith(NaN), { vertices: 99 }))).toMatch(/cell 1 .* is NaN/);
  });
});

describe('the wall metric', () => {
  it('grows across a flat wall, in the plane and in space', () => {
    for (const mesh of [square(4), cube(4)]) {
      const metric = unwrap(wallMetric(mesh, { on: 'bottom', size: 1e-3, growth: 1.2, maxSize: 0.5 }));
      const expected = [4, 0, (1e-3 + 0.25 * Math.log(1.2)) ** -2, 0, 0, 4].slice(0, mesh.dimension === 2 ? 3 : 6);
      expect(mismatch(tensorNear(mesh, metric, [0.5, 0.25, 0.5]), expected)).toBeLessThan(1e-9);
    }
  });

  it.each([1, 50])('has a size along a circle in proportion to its radius %f', (radius) => {
    const mesh = disc(radius / 10, radius);
    const metric = unwrap(wallMetric(mesh, { on: 'all', size: 0.01 * radius, angle: 5 }));
    const [along, across] = sizesOf(tensorNear(mesh, metric, [radius, radius]));
    expect(along / ((5 * Math.PI * radius) / 180)).toBeCloseTo(1, 2);
    expect(across).toBeCloseTo(0.01 * radius, 9);
  });

  it.each([1, 50])('keeps the sag of chords on a circle of radius %f to a quarter of a thin layer', (radius) => {
    const mesh = disc(radius / 10, radius);
    const metric = unwrap(wallMetric(mesh, { on: 'all', size: 1e-3, angle: 5 }));
    const [along, across] = sizesOf(tensorNear(mesh, metric, [radius, radius]));
    expect(along ** 2 / (8 * radius) / 1e-3).toBeCloseTo(0.25, 2);
    expect(across).toBeCloseTo(1e-3, 9);
  });

  it('lists the labels where the wall is missing', () => {
    expect(messageOf(wallMetric(square(2), { on: 'wing', size: 1 }))).toMatch(/^on: .*labels are left/);
  });
});

it('the metric of a parametric surface gives edges of one length in space', () => {
  const cone = (u, v) => [(1 + 2 * v) * Math.cos(3 * u), (1 + 2 * v) * Math.sin(3 * u), v];
  const start = square(20);
  const metric = unwrap(parametricMetric(start, cone, { size: 0.15 }));
  expect(mismatch(tensorNear(start, metric, [1, 1]), [81 / 0.15 ** 2, 0, 5 / 0.15 ** 2])).toBeLessThan(1e-7);
  expect((unwrap(measureMetric(start, metric)).complexity * 0.15 ** 2) / (6 * Math.sqrt(5))).toBeCloseTo(1, 3);
  const mesh = remeshed(start, metric);
  const points = pointsOf(mesh).map((p) => cone(...p));
  const { count, vertices } = edgesOf(mesh);
  for (let edge = 0; edge < count; edge++) {
    const length = Math.hypot(...points[vertices[2 * edge]].map((x, i) => x - points[vertices[2 * edge + 1]][i]));
    expect(Math.abs(Math.log(length / 0.15))).toBeLessThan(Math.log(1.5));
  }
});
