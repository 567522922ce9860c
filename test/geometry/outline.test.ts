import { describe, expect, it } from 'vitest';
import { airfoil, generate, labelMeasures, outline, regionMeasures, unwrap, validate } from 'rxfem';
import { adapted, areaOf, cornerPoints, edgesOn, evenAngles, largest, meshed, nacaHalf, nacaTable } from './support.js';
import { onCircle, pointsOn, refusal, SQUARE, worstQuality } from './support.js';

const circle = (radius, center = [0, 0], more = {}) => ({ circle: { center, radius }, ...more });
const unitCircle = ([x, y]) => Math.hypot(x, y) - 1;
const chord = (...line) => ({ line, label: 'chord' });

describe('an outline', () => {
  it.each([
    ['an arc around a center', { arc: { from: [1, 0], to: [0, 1], center: [0, 0] } }, unitCircle, Math.PI / 4 - 0.5],
    [
      'a clockwise arc',
      { arc: { from: [1, 0], to: [0, 1], center: [0, 0], clockwise: true } },
      unitCircle,
      0.75 * Math.PI + 0.5,
    ],
    [
      'an arc through a point',
      { arc: { from: [0, 1], through: [-1, 0], to: [1, 0] } },
      unitCircle,
      0.75 * Math.PI + 0.5,
    ],
    [
      'a rational B-spline',
      {
        bspline: [
          [1, 0],
          [1, 1],
          [0, 1],
        ],
        weights: [1, Math.SQRT1_2, 1],
      },
      unitCircle,
      Math.PI / 4 - 0.5,
    ],
    [
      'a Bézier parabola',
      {
        bspline: [
          [1, 0],
          [0.5, 1],
          [0, 1],
        ],
      },
      ([x, y]) => 1 - x * x - y,
      1 / 6,
    ],
    // The control points of 1 − x² on these knots, by its blossom.
    [
      'a B-spline with knots',
      {
        bspline: [
          [0, 1],
          [0.1, 1],
          [0.6, 0.8],
          [1, 0],
        ],
        degree: 2,
        knots: [0, 0, 0, 0.2, 1, 1, 1],
      },
      ([x, y]) => 1 - x * x - y,
      1 / 6,
    ],
    [
      'a formula with no slope at its end',
      { parametric: { x: 'sqrt(t)', y: '1 - t' } },
      ([x, y]) => 1 - x * x - y,
      1 / 6,
    ],
  ])('keeps new vertices on %s through adaptation', (_, curve, residual, area) => {
    const first = meshed({ boundary: [{ ...curve, label: 'curve' }, chord([1, 0], [0, 1])] }, { size: 0.3 });
    const mesh = adapted(adapted(first, 0.5), 0.04);
    expect(largest(pointsOn(mesh, 'curve').map(residual))).toBeLessThan(1e-12);
    expect(Math.abs(areaOf(mesh) - area)).toBeLessThan(1.5e-3);
    expect(cornerPoints(mesh)).toHaveLength(2);
  });

  it('passes a closed spline through its points, at fourth order', () => {
    const [coarse, fine] = [12, 24].map((count) => {
      const mesh = meshed({ boundary: { spline: onCircle(evenAngles(count)), closed: true } }, { size: 0.05 });
      return largest(pointsOn(mesh).map(unitCircle));
    });
    // A cubic spline's error is h⁴/384 times the fourth derivative.
    expect(coarse / ((Math.PI / 6) ** 4 / 384)).toBeCloseTo(1, 0);
    expect(coarse / fine).toBeGreaterThan(14);
  });

  it('closes a B-spline smoothly', () => {
    const mesh = meshed({ boundary: { bspline: SQUARE, degree: 2, closed: true } }, { size: 0.02 });
    expect(areaOf(mesh)).toBeCloseTo(5 / 6, 2);
    expect(mesh.corners).toHaveLength(1);
  });

  it('finds the cusps of a formula and the kinks of a B-spline', () => {
    const astroid = meshed(
      { boundary: { parametric: { x: 'cos(t)^3', y: 'sin(t)^3', t: [0, '2*pi'] } } },
      { size: 0.04 },
    );
    expect(cornerPoints(astroid).map(([x, y]) => Math.hypot(x, y))).toEqual(new Array(4).fill(expect.closeTo(1, 9)));
    expect(areaOf(astroid)).toBeCloseTo((3 * Math.PI) / 8, 2);
    expect(areaOf(meshed({ boundary: { bspline: SQUARE, degree: 1, closed: true } }))).toBeCloseTo(1, 12);
  });

  it('nests regions and holes, and gives each its own size', () => {
    const square = (half) => ({ polygon: SQUARE.map((point) => point.map((value) => half * (2 * value - 1))) });
    const regions = [
      { name: 'island', loop: square(1), size: 0.1 },
      { name: 7, loop: square(3) },
    ];
    const mesh = meshed({ boundary: square(4), region: 'shell', holes: [square(2)], regions }, { size: 1 });
    expect(mesh.regionNames).toEqual({ 1: 'shell', 2: 'island' });
    expect([...regionMeasures(mesh)]).toEqual(
      [
        [1, 28],
        [2, 4],
        [7, 20],
      ].map(([tag, area]) => [tag, expect.closeTo(area, 11)]),
    );
    expect(mesh.regions.filter((region) => region === 2).length / (16 / Math.sqrt(3) / 0.01)).toBeCloseTo(1, 0.8);
  });

  it('merges the side that two regions share in part', () => {
    const right = {
      polygon: [
        [1, 0],
        [2, 0],
        [2, 0.5],
        [1, 0.5],
      ],
      label: ['out', 'out', 'out', 'joint'],
    };
    const mesh = meshed({ regions: [{ loop: right }, { loop: { polygon: SQUARE } }] });
    expect(mesh.labelNames[2]).toBe('joint');
    expect(labelMeasures(mesh).get(2)).toBeCloseTo(0.5, 13);
    expect([...regionMeasures(mesh).values()]).toEqual([expect.closeTo(0.5, 13), expect.closeTo(1, 13)]);
  });

  it('joins a line typed with few digits to the circle that it ends on', () => {
    const lines = [chord([0.7071, 0.7071], [-0.7071, -0.7071])];
    const mesh = meshed({ boundary: circle(1), lines, regions: [{ name: 'upper', at: [0, 0.5] }] }, { size: 0.05 });
    expect([...regionMeasures(mesh).values()]).toEqual(new Array(2).fill(expect.closeTo(Math.PI / 2, 2)));
    expect(labelMeasures(mesh).size).toBe(2);
    expect(worstQuality(mesh)).toBeGreaterThan(0.6);
  });

  it('takes defined numbers in coordinates', () => {
    expect(
      areaOf(
        meshed({
          define: { w: 'sqrt(2)' },
          boundary: {
            polygon: [
              [0, 0],
              ['w', 0],
              [0, '2*w'],
            ],
          },
        }),
      ),
    ).toBeCloseTo(2, 13);
  });

  it('refines a coating thinner than the bulge of its edges until they do not cross', () => {
    const inner = { parametric: { x: '0.999*cos(t)', y: '0.999*sin(t)', t: [0.2, '0.2 + 2*pi'] } };
    const mesh = meshed({ boundary: circle(1), regions: [{ loop: inner }] }, { size: 0.5 });
    expect(regionMeasures(mesh).get(1) / (Math.PI * (1 - 0.999 ** 2))).toBeCloseTo(1, 0);
  });

  it('meshes the cusp between touching circles', () => {
    const mesh = meshed({ boundary: circle(1), holes: [circle(0.5, [0.5, 0])] }, { size: 0.05 });
    expect(areaOf(mesh)).toBeCloseTo(0.75 * Math.PI, 2);
  });

  it.each([1e-2, 4e-4])('keeps edges within %f of the curve, in the first mesh and in adaptation', (curveTolerance) => {
    const first = meshed({ boundary: circle(1) }, { size: 1, curveTolerance });
    for (const mesh of [first, adapted(meshed({ boundary: circle(1) }), 1, { curveTolerance })]) {
      const gap = largest(edgesOn(mesh).map(([a, b]) => unitCircle([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])));
      expect(gap).toBeLessThanOrEqual(curveTolerance);
      expect(gap).toBeGreaterThan(curveTolerance / 4);
    }
  });

  it.each([
    [{}, /needs a "boundary"/],
    [{ boundary: { line: SQUARE } }, /boundary: this loop is not closed: it has a gap of 1 from \(0, 0\) to \(0, 1\)/],
    [
      { boundary: circle(1), holes: [circle(1, [0, 1])] },
      /boundary and holes\.0 cross or touch at \(-?0\.86602\d*, 0\.(5|4999)/,
    ],
    [{ boundary: circle(1), holes: [circle(1, [5, 0])] }, /holes\.0: this hole is outside the domain/],
    [{ boundary: circle(1), holes: [circle(5)] }, /holes\.0: this hole is outside the domain, or around it/],
    [
      {
        boundary: circle(1),
        holes: [circle(0.5)],
        points: [
          [1, 0],
          [0.1, 0],
        ],
      },
      /\(0.1, 0\) of points\.1 is outside/,
    ],
    [{ boundary: { parametric: { x: 'cos(t)', y: 'sin(t)', t: [0, '4*pi'] } } }, /crosses or touches itself/],
    [{ boundary: circle(1), lines: [chord([2, 0], [3, 0])] }, /lines\.0 runs outside the domain/],
    [{ boundary: circle(1), regions: [{ at: [2, 0] }] }, /\(2, 0\) of regions\.0 is outside/],
    [{ boundary: circle(0) }, /boundary: a circle's radius must be above 0/],
    [
      { boundary: { parametric: { x: 'sin(t)', y: 'sin(2*t)', t: [1, '1 + 2*pi'] } } },
      /boundary crosses or touches itself/,
    ],
    [{ boundary: { parametric: { x: 't', y: 'sqrt(t - 0.5)' } } }, /no value at t = 0/],
    [{ boundary: { parametric: { x: 't', y: 't > 0.3' } } }, /jumps at t = 0.3/],
    [{ boundary: { parametric: { x: 'x', y: 't' } } }, /boundary\.parametric\.x/],
    [
      { boundary: [{ arc: { from: [1, 0], to: [0, 2], center: [0, 0] } }] },
      /boundary\.0: the ends are 1.00000 and 2.00000/,
    ],
    [{ boundary: { arc: { from: [0, 0], through: [1, 0], to: [2, 0] } } }, /one straight line/],
    [{ boundary: { bspline: SQUARE, knots: [0, 1] } }, /need 8 knots/],
    [
      {
        boundary: {
          spline: [
            [0, 0],
            [1, 0],
            [1, 0],
            [0, 1],
          ],
        },
      },
      /\(1, 0\) is given twice/,
    ],
  ])('refuses %j', (spec, message) => {
    const shape = outline(spec);
    expect(refusal(shape) ?? refusal(generate(unwrap(shape)))).toMatch(message);
  });
});

describe('an airfoil', () => {
  const fineWall = (mesh) =>
    adapted(mesh, (x, y) => 0.01 + 0.4 * Math.hypot(Math.max(0, -x, x - 1), Math.max(0, Math.abs(y) - 0.1)));
  const offNaca = (mesh) =>
    largest(pointsOn(mesh, 'wall').map(([x, y]) => (x > 0.002 ? Math.abs(y) - nacaHalf(x) : 0)));

  it.each(['naca0012', 'NACA 4412', 'naca0003', 'naca6430'])('%s starts with 600 to 900 sound triangles', (name) => {
    const { mesh, notes } = unwrap(airfoil(name));
    expect(worstQuality(unwrap(validate(mesh)))).toBeGreaterThan(0.6);
    expect(Math.abs(mesh.cellCount - 750)).toBeLessThanOrEqual(150);
    expect(cornerPoints(mesh).sort()).toEqual([
      [1, 0],
      [30.5, 0],
    ]);
    expect(notes).toEqual([]);
  });

  it('stays on the NACA formula, inside the far field that was asked for', () => {
    const mesh = fineWall(unwrap(airfoil('naca0012', { farfield: 10 })).mesh);
    expect(offNaca(mesh)).toBeLessThan(1e-14);
    expect(largest(pointsOn(mesh, 'farfield').map(([x, y]) => Math.hypot(x - 0.5, y) - 10))).toBeLessThan(1e-13);
  });

  it('lays the thickness across the camber line', () => {
    const camber = (x) => 0.04 * (1 - ((x - 0.4) / (x < 0.4 ? 0.4 : 0.6)) ** 2);
    const slope = (x) => (camber(x + 1e-7) - camber(x - 1e-7)) / 2e-7;
    for (const [x, y] of pointsOn(unwrap(airfoil('naca4412')).mesh, 'wall').filter(([x]) => x > 0.02)) {
      let foot = x;
      for (let step = 0; step < 30; step++) foot = x + (y - camber(foot)) * slope(foot);
      expect(Math.hypot(x - foot, y - camber(foot))).toBeCloseTo(nacaHalf(foot), 8);
    }
  });

  it('is smooth through a coarse table, in either direction and at any chord', () => {
    const { mesh, notes } = unwrap(
      airfoil(
        nacaTable(32)
          .reverse()
          .map(([x, y]) => [100 * x + 7, 100 * y]),
      ),
    );
    expect(notes).toEqual([expect.stringMatching(/chord of 100 was scaled/)]);
    expect(offNaca(fineWall(mesh))).toBeLessThan(6e-4);
    expect(mesh.corners).toHaveLength(2);
  });

  it.each([[[]], [[[1, 0]]]])('closes a blunt trailing edge with base points %j, and says so', (base) => {
    const { mesh, notes } = unwrap(airfoil([...base, ...nacaTable(160, 0.1015), ...base]));
    expect(notes).toEqual([expect.stringMatching(/blunt trailing edge, 0.252%/)]);
    expect(offNaca(fineWall(mesh))).toBeLessThan(2e-6);
  });

  it.each([
    ['naca23012', /four-digit/],
    ['naca0000', /no thickness/],
    ['naca2012', /second digit/],
    [SQUARE, /at least 5 points/],
    [nacaTable(32).map(([x, y]) => [1 - x, y]), /from the trailing edge/],
  ])('refuses %s', (shape, message) => {
    expect(refusal(airfoil(shape))).toMatch(message);
  });
});
