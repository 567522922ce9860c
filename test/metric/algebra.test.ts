import { describe, expect, it } from 'vitest';
import {
  box,
  constrainMetric,
  createMesh,
  edgeLengths,
  edgesOf,
  equidistribute,
  gradeMetric,
  impliedMetric,
  intersectMetrics,
  isotropicMetric,
  largestEllipse,
  measureMetric,
  remeshToMetric,
  segmentErrorBounds,
  tensorBetween,
  tensorEigenpairs,
  tensorExp,
  tensorIntersection,
  tensorLog,
  unwrap,
  validate,
} from '../../src/index.js';
import { cube, messageOf, metricOf, mismatch, pointsOf, square, tensorNear } from './support.js';

/** PᵀTP, for P = [a b; c d]. */
const inBasis = ([p, q, r], [a, b, c, d]) => [
  p * a * a + 2 * q * a * c + r * c * c,
  p * a * b + q * (a * d + b * c) + r * c * d,
  p * b * b + 2 * q * b * d + r * d * d,
];
const turned = (tensor, angle) =>
  inBasis(tensor, [Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle)]);
const intersection = (a, b) => unwrap(tensorIntersection(a, b));

describe('tensors', () => {
  it('have the eigenpairs of the second-difference matrix', () => {
    const pairs = unwrap(tensorEigenpairs([2, -1, 2, 0, -1, 2]));
    expect(
      mismatch(
        pairs.map(({ value }) => value),
        [2 - Math.SQRT2, 2, 2 + Math.SQRT2],
      ),
    ).toBeLessThan(1e-14);
    expect(mismatch(pairs[0].vector.map(Math.abs), [0.5, Math.SQRT1_2, 0.5])).toBeLessThan(1e-14);
  });

  it('have a logarithm and an exponential', () => {
    const hyperbolic = [Math.cosh(2), Math.sinh(2), Math.cosh(2)];
    expect(mismatch(unwrap(tensorExp([0, 2, 0])), hyperbolic)).toBeLessThan(1e-14);
    expect(mismatch(unwrap(tensorLog(hyperbolic)), [0, 2, 0])).toBeLessThan(1e-14);
  });

  it('intersect diag(100, 1) and its turn by 30° in the ellipse that symmetry gives', () => {
    // Seen from their bisector they are [p ±q; ±q r], which reduce together in the directions (1/√p, ±1/√r).
    const [p, q, r] = turned([100, 0, 1], Math.PI / 12);
    const factor = 1 + Math.abs(q) / Math.sqrt(p * r);
    const expected = turned([p * factor, 0, r * factor], Math.PI / 12);
    const [a, b] = [[100, 0, 1], turned([100, 0, 1], Math.PI / 6)];
    expect(mismatch(intersection(a, b), expected)).toBeLessThan(1e-13);
    expect(intersection(b, a)).toEqual(intersection(a, b));
    expect(mismatch(intersection([...a, 0, 0, 7], [...b, 0, 0, 9]), [...expected, 0, 0, 9])).toBeLessThan(1e-13);
  });

  it('intersect idempotently, and in any basis alike', () => {
    const [a, b, basis] = [
      [5, 1, 2],
      [1, -0.5, 9],
      [2, 1, -3, 0.5],
    ];
    expect([...intersection(a, a)]).toEqual(a);
    expect(
      mismatch(intersection(inBasis(a, basis), inBasis(b, basis)), inBasis(intersection(a, b), basis)),
    ).toBeLessThan(1e-13);
  });

  it.each([
    ['log-euclidean', 2],
    ['direct', Math.sqrt(32 / 17)],
    ['size', 2.5],
    ['inverse', Math.sqrt(8.5)],
  ])('halfway from size 1 to size 4, %s gives %f', (method, size) => {
    const [entry] = unwrap(tensorBetween([1, 0, 1], [1 / 16, 0, 1], { at: 0.5, method }));
    expect(entry ** -0.5).toBeCloseTo(size, 12);
  });

  it.each([
    [[1, 0, 0, 1], 1],
    [[1, 0, -1, 0], 1],
    [[1, 0, 1, 0], Math.cbrt(2)],
  ])('the cubic %j has a circle as its largest ellipse, which follows a change of variables', (cubic, entry) => {
    expect(mismatch(unwrap(largestEllipse(cubic)), [entry, 0, entry])).toBeLessThan(1e-6);
    // x → 20x + y
    const [a, b, c, d] = cubic;
    const sheared = [8000 * a, 400 * (a + b), 20 * (a + 2 * b + c), a + 3 * b + 3 * c + d];
    expect(mismatch(unwrap(largestEllipse(sheared)), inBasis([entry, 0, entry], [20, 1, 0, 1]))).toBeLessThan(1e-5);
  });

  it('finds the ellipsoid of x³ + 8y³ + 27z³', () => {
    expect(mismatch(unwrap(largestEllipse([1, 0, 0, 8, 0, 0, 0, 0, 0, 27])), [1, 0, 4, 0, 0, 9])).toBeLessThan(1e-6);
  });

  it('are refused when indefinite, incomplete or of two dimensions', () => {
    expect(messageOf(tensorLog([1, 2, 1]))).toMatch(/not positive definite/);
    expect(messageOf(tensorExp([1, NaN, 1]))).toMatch(/3 or 6 finite numbers/);
    expect(messageOf(tensorIntersection([1, 0, 1], [1, 0, 1, 0, 0, 1]))).toMatch(/3 and 6 entries/);
  });
});

describe('a metric', () => {
  const mesh = square(2);

  it.each([
    [(x, y) => (x === 1 && y === 0.5 ? [1, NaN, 1] : [1, 0, 1]), /not finite at vertex 6 .*\(1, 0.5\)/],
    [(x, y) => (x === 0.5 && y === 0 ? [1, 2, 1] : [1, 0, 1]), /\(1, 2, 1\) is not positive definite at vertex 2 /],
    [(x) => (x === 0 ? [] : [1, 0, 1]), /6 tensors, but the mesh has 9 vertices/],
  ])('is refused by vertex or by count', (tensorAt, message) => {
    const metric = metricOf(mesh, tensorAt);
    for (const use of [gradeMetric, measureMetric, remeshToMetric])
      expect(messageOf(use(mesh, metric))).toMatch(message);
    expect(messageOf(intersectMetrics(mesh, [metric]))).toMatch(message);
  });

  it.each([
    [square(1), 2],
    [square(30), 2],
    [cube(1), 3],
    [cube(12), 3],
  ])('has the complexity of its integral, however coarse the mesh', (domain, d) => {
    const { complexity } = unwrap(measureMetric(domain, unwrap(isotropicMetric(domain, (x) => Math.exp(-2 * x)))));
    expect(complexity / (Math.expm1(2 * d) / (2 * d))).toBeCloseTo(1, 2);
  });

  it('is measured and graded along a surface', () => {
    const flat = square(10);
    const slope = unwrap(
      createMesh({
        coordinates: pointsOf(flat).flatMap(([x, y]) => [x, y, x]),
        cells: flat.cells,
        dimension: 2,
        spaceDimension: 3,
      }),
    ).mesh;
    expect(
      unwrap(
        measureMetric(
          slope,
          metricOf(slope, () => [9, 0, 4, 0, 0, 16]),
        ),
      ).complexity,
    ).toBeCloseTo(10, 10);
    const graded = unwrap(
      gradeMetric(slope, unwrap(isotropicMetric(slope, (x) => (x === 0 ? 0.01 : 9))), { ratio: 2 }),
    );
    expect(tensorNear(slope, graded, [1, 0.5, 1])[0] ** -0.5).toBeCloseTo(0.01 + Math.LN2 * Math.SQRT2, 2);
  });

  it('gives edges their length by the logarithmic formulas', () => {
    const one = square(1);
    const metric = unwrap(isotropicMetric(one, (x) => 0.1 + 0.3 * x));
    expect([...edgesOf(one).vertices.subarray(0, 2)]).toEqual([0, 1]);
    expect(unwrap(edgeLengths(one, metric, { sizes: 'linear' }))[0]).toBeCloseTo(Math.log(4) / 0.3, 12);
    expect(unwrap(edgeLengths(one, metric))[0]).toBeCloseTo(7.5 / Math.log(4), 12);
    expect(unwrap(measureMetric(one, metric)).variation).toBeCloseTo(0.3, 12);
  });

  it('is implied by a mesh', () => {
    const triangle = unwrap(createMesh({ coordinates: [0, 0, 2, 0, 1, 0.1 * Math.sqrt(0.75)], cells: [0, 1, 2] })).mesh;
    expect(mismatch(impliedMetric(triangle).tensors.subarray(0, 3), [0.25, 0, 100])).toBeLessThan(1e-12);
    const grid = cube(3);
    expect(unwrap(measureMetric(grid, impliedMetric(grid))).cells).toBeCloseTo(grid.cellCount, 8);
  });

  it('takes bounds on size and stretch, also by label', () => {
    const metric = metricOf(mesh, () => turned([1e8, 0, 1e-2], 0.3));
    const local = [{ on: 'left', minSize: 1e-5, maxStretch: 10 }];
    const bounded = unwrap(constrainMetric(mesh, metric, { minSize: 0.01, maxSize: 0.5, local })).metric;
    expect(mismatch(tensorNear(mesh, bounded, [1, 0]), turned([1e4, 0, 4], 0.3))).toBeLessThan(1e-9);
    expect(mismatch(tensorNear(mesh, bounded, [0, 0]), turned([1e8, 0, 1e6], 0.3))).toBeLessThan(1e-9);
    expect(messageOf(constrainMetric(mesh, metric, { local: [{ on: 'wing' }] }))).toMatch(/local.0.*no label "wing"/);
    expect(messageOf(constrainMetric(mesh, metric, { minSize: 2, maxSize: 1 }))).toMatch(/minSize: 2 is above/);
  });
});

// Sizes go from a to 10a along a bar of length 1, whose edge then has ∫dx/h segments.
describe.each([
  ['log-euclidean', 0.9 / Math.LN10],
  ['size', Math.LN10 / 9],
  ['inverse', 2 / 11],
  ['direct', (2 / 3) * (0.999 / 0.99)],
])('remeshing with %s interpolation', (interpolation, segments) =>
  it.each([
    [[1, 0.02], 0.002],
    [[1, 0.02, 0.02], 0.01],
  ])('cuts a bar of %j as its integral says', (far, a) => {
    const bar = unwrap(
      box(
        far.map(() => 0),
        far,
        { cells: 1 },
      ),
    );
    const metric = unwrap(isotropicMetric(bar, (x) => a * (1 + 9 * x)));
    const { mesh } = unwrap(remeshToMetric(bar, metric, { interpolation }));
    const onEdge = pointsOf(unwrap(validate(mesh))).filter(([, y, z = 0]) => y === 0 && z === 0);
    expect(Math.abs(((onEdge.length - 1) * a) / segments - 1)).toBeLessThan(0.12);
  }),
);

describe('gradation', () => {
  it.each(['metric', 'physical'])('of the %s kind keeps the stretch on a line', (growth) => {
    const mesh = square(20);
    const metric = metricOf(mesh, (_, y) => [100, 0, y === 0.5 ? 1e6 : 100]);
    const graded = unwrap(gradeMetric(mesh, metric, { ratio: 1.3, growth }));
    expect(tensorNear(mesh, graded, [0.5, 0.5])).toEqual([100, 0, 1e6]);
    expect(tensorNear(mesh, graded, [0.5, 0.7])[2] ** -0.5).toBeCloseTo(0.001 + 0.2 * Math.log(1.3), 4);
  });

  it.each([1.1, 1.3, 1.5])('with α = ln %f makes successive edges grow by that ratio', (ratio) => {
    let mesh = square(8);
    for (let pass = 0; pass < 5; pass++) {
      const point = unwrap(isotropicMetric(mesh, (x, y) => (x + y === 0 ? 1e-3 : 1)));
      mesh = unwrap(validate(unwrap(remeshToMetric(mesh, unwrap(gradeMetric(mesh, point, { ratio })))).mesh));
    }
    const xs = pointsOf(mesh)
      .filter(([, y]) => y === 0)
      .map(([x]) => x)
      .sort((a, b) => a - b);
    const lengths = xs.slice(1).map((x, i) => x - xs[i]);
    const measured = Math.log(lengths.at(-1) / lengths[0]) / (lengths.length - 1);
    expect(measured / Math.log(ratio)).toBeCloseTo(1, 1);
  });

  it('refuses a ratio of 1', () => {
    expect(messageOf(gradeMetric(square(1), impliedMetric(square(1)), { ratio: 1 }))).toMatch(/above 1/);
  });
});

describe('equidistribution on a line', () => {
  it('gives a layer the points of its closed form', () => {
    const points = unwrap(equidistribute((x) => Math.exp(-2000 * x), { segments: 10 }));
    expect(
      mismatch(
        points.subarray(0, 10),
        Array.from({ length: 10 }, (_, i) => -Math.log1p(-i / 10) / 1000),
      ),
    ).toBeLessThan(1e-4);
  });

  it.each([
    ['Linf', 4],
    ['L2', 2.5],
    ['L1', 2],
  ])('grades √x in %s with the power %f', (norm, power) => {
    const points = unwrap(equidistribute((x) => x ** -1.5, { segments: 8, norm }));
    expect(
      mismatch(
        points,
        points.map((_, i) => (i / 8) ** power),
      ),
    ).toBeLessThan(2e-3);
  });

  it('spaces a straight line evenly, and refuses what is not a number', () => {
    expect(mismatch(unwrap(equidistribute(() => 0, { interval: [1, 3], segments: 2 })), [1, 2, 3])).toBeLessThan(1e-12);
    expect(messageOf(equidistribute(Math.sqrt, { interval: [-1, 1], segments: 2 }))).toMatch(/is NaN at -0.99/);
  });

  it('has bounds that x² attains', () => {
    expect(mismatch(Object.values(segmentErrorBounds(1, 2)), [1 / 4, 1 / 6, Math.sqrt(1 / 30)])).toBeLessThan(1e-15);
  });
});
