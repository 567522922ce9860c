import { firstValueFrom, of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { box, cellMeasures, createMesh, edgesOf, generate, labelMeasures, outlineOfPoly, polygon } from 'rxfem';
import { readPoly, regenerate, regionMeasures, snapshot, unwrap, validate } from 'rxfem';
import { adapted, areaOf, bare, cornerPoints, edgesOn, largest, meanQuality, meshed, pointAt } from './support.js';
import { pointsOf, pointsOn, refusal, sizeMetric, sound, SQUARE, worstQuality } from './support.js';

const lengthOf = ([[ax, ay], [bx, by]]) => Math.hypot(bx - ax, by - ay);

/** The share of edges whose length is within √2 of the size at their middle. */
function unitShare(mesh, size) {
  const { count, vertices } = edgesOf(mesh);
  const ratios = Array.from({ length: count }, (_, edge) => {
    const [a, b] = [pointAt(mesh, vertices[2 * edge]), pointAt(mesh, vertices[2 * edge + 1])];
    return lengthOf([a, b]) / size((a[0] + b[0]) / 2, (a[1] + b[1]) / 2);
  });
  return ratios.filter((ratio) => Math.abs(Math.log2(ratio)) <= 0.5).length / count;
}

const polyMesh = (text, options = {}) =>
  generate(unwrap(outlineOfPoly(unwrap(readPoly(new TextEncoder().encode(text))))), options);
const POLY_SQUARE = '4 2 0 0\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n';
const POLY_SIDES = '1 1 2 1\n2 2 3 1\n3 3 4 1\n4 4 1 1\n';

describe('the generator', () => {
  it('fills a square with nearly equilateral triangles of the given size', () => {
    const mesh = sound(polygon(SQUARE, { size: 0.02 }));
    expect(meanQuality(mesh)).toBeGreaterThan(0.99);
    expect(mesh.cellCount / (4 / Math.sqrt(3) / 0.02 ** 2)).toBeCloseTo(1, 1);
    expect([...labelMeasures(mesh)]).toEqual([1, 2, 3, 4].map((label) => [label, expect.closeTo(1, 13)]));
    expect(sound(polygon(SQUARE, { size: 0.02 }))).toEqual(mesh);
  });

  it('names the sides of a clockwise polygon whose first point is repeated', () => {
    const mesh = sound(
      polygon(
        [
          [0, 0],
          [0, 3],
          [4, 0],
          [0, 0],
        ],
        { labels: ['wall', 7, 'wall'] },
      ),
    );
    expect(mesh.labelNames).toEqual({ 1: 'wall' });
    expect([...labelMeasures(mesh)]).toEqual([
      [1, expect.closeTo(7, 12)],
      [7, expect.closeTo(5, 12)],
    ]);
  });

  const ramp = (x, y) => 0.01 * 2 ** (x + 2 * y);
  const background = unwrap(box([0, 0], [1, 1]));
  it.each([
    ['formula', '0.01 * 2^(x + 2*y)'],
    ['function', ramp],
    ['background mesh', { mesh: background, sizes: Float64Array.from(pointsOf(background), ([x, y]) => ramp(x, y)) }],
  ])('follows the sizes of a %s', (_, size) => {
    expect(unitShare(sound(polygon(SQUARE, { size })), ramp)).toBeGreaterThan(0.99);
  });

  it('finds an inner point where the size is 1e-9', () => {
    const size = (x, y) => 1e-9 + 0.3 * Math.hypot(x - 0.31, y - 0.43);
    const mesh = sound(polygon(SQUARE, { size }));
    expect(Math.min(...cellMeasures(mesh))).toBeLessThan(1e-17);
    expect(unitShare(mesh, size)).toBeGreaterThan(0.97);
    expect(worstQuality(mesh)).toBeGreaterThan(0.6);
  });

  it('grades a size that jumps a hundredfold', () => {
    const mesh = sound(polygon(SQUARE, { size: 'if(hypot(x - 0.6, y - 0.5) < 0.04, 0.004, 0.4)' }));
    const inSpot = pointsOf(mesh).filter(([x, y]) => Math.hypot(x - 0.6, y - 0.5) < 0.04).length;
    expect(inSpot / ((Math.PI * 100 * 2) / Math.sqrt(3))).toBeCloseTo(1, 0.8);
    expect(worstQuality(mesh)).toBeGreaterThan(0.6);
  });

  it('reads the size only where the domain is', () => {
    const holes = [{ circle: { center: [0, 0], radius: 1 } }];
    const mesh = meshed(
      { boundary: { circle: { center: [0, 0], radius: 3 } }, holes },
      { size: '0.3 * (hypot(x, y) - 0.8)' },
    );
    expect(unitShare(mesh, (x, y) => 0.3 * (Math.hypot(x, y) - 0.8))).toBeGreaterThan(0.98);
  });

  it.each([
    [1e-6, 0],
    [1e6, 0],
    [1, 1e6],
  ])('meshes a disc scaled by %f and shifted by %f as the unit disc', (scale, shift) => {
    const disc = (radius, at) => meshed({ boundary: { circle: { center: [at, at], radius } } }, { size: 0.1 * radius });
    expect(Math.abs(disc(scale, shift).cellCount / disc(1, 0).cellCount - 1)).toBeLessThan(0.03);
    expect(meanQuality(disc(scale, shift))).toBeGreaterThan(0.98);
  });

  it('keeps the lips of a tapering slit apart, through adaptation too', () => {
    const first = sound(
      polygon(
        [
          [0, 0],
          [1, 0],
          [1, 0.49995],
          [0.4, 0.5],
          [1, 0.50005],
          [1, 1],
          [0, 1],
        ],
        { size: 0.1 },
      ),
    );
    for (const mesh of [first, adapted(first, 0.03)]) {
      expect(areaOf(mesh)).toBeCloseTo(1 - 3e-5, 13);
      const upper = new Set(pointsOn(mesh, 4).map(String));
      expect(pointsOn(mesh, 3).filter((point) => upper.has(String(point)))).toEqual([[0.4, 0.5]]);
      expect(worstQuality(mesh)).toBeGreaterThan(0.5);
    }
  });

  it('grades away from an edge of 1e-5 on a box of 1000', () => {
    const mesh = sound(
      polygon(
        [
          [0, 0],
          [1000, 0],
          [1000, 1000],
          [1e-5, 1000],
          [0, 1000],
        ],
        { size: 100 },
      ),
    );
    expect(edgesOn(mesh, 4).map(lengthOf)).toEqual([1e-5]);
    expect(mesh.cellCount).toBeLessThan(1000);
    expect(worstQuality(mesh)).toBeGreaterThan(0.6);
    expect(areaOf(adapted(mesh, 100))).toBeCloseTo(1e6, 6);
  });

  it('meshes a 1° wedge', () => {
    const mesh = sound(
      polygon(
        [
          [0, 0],
          [1, 0],
          [Math.cos(Math.PI / 180), Math.sin(Math.PI / 180)],
        ],
        { size: 0.01 },
      ),
    );
    for (const each of [mesh, adapted(mesh, 0.1)]) expect(areaOf(each)).toBeCloseTo(Math.sin(Math.PI / 180) / 2, 14);
  });

  it.each([
    [{ size: 1e-9 }, /about 2\.31e\+18 cells.*maxCells/],
    [{ size: '1e-6 * (1 + x)' }, /about 1\.1\de\+12 cells/],
    [{ size: 0.01, maxCells: 1000 }, /about 23,100 cells/],
    [{ size: 'x' }, /size: is 0 at \(0, /],
    [{ size: 'sqrt(0.5 - x)' }, /size: is (NaN|0) at/],
    [{ size: -1 }, /size: must be above 0/],
    [{ size: '0.1 * q' }, /size: .*q/],
    [{ gradation: 1 }, /gradation: must be above 1/],
    [{ labels: [1, 2] }, /2 labels for 4 sides/],
  ])('refuses %o', (options, message) => {
    expect(refusal(polygon(SQUARE, options))).toMatch(message);
  });

  it.each([
    [
      [
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ],
      /side 1 and side 3 cross or touch at \(0.5, 0.5\)/,
    ],
    [
      [
        [0, 0],
        [1, 0],
        [2, 0],
      ],
      /lie on one another/,
    ],
    [
      [
        [0, 0],
        [1, 0],
        [1, 0.5],
        [0.5, 0.5],
        [1, 0.5],
        [1, 1],
        [0, 1],
      ],
      /side 3 and side 4 lie on one another/,
    ],
    [
      [
        [0, 0],
        [1, 0],
      ],
      /at least 3 points/,
    ],
    [
      [
        [0, 0],
        [0, 0],
        [0, 0],
        [0, 0],
      ],
      /encloses nothing/,
    ],
    [
      [
        [0, 0],
        [1, NaN],
        [0, 1],
      ],
      /polygon\.1: .*NaN/,
    ],
  ])('refuses the polygon %j', (points, message) => {
    expect(refusal(polygon(points))).toMatch(message);
  });
});

describe('a .poly outline', () => {
  it('names its crossing diagonals', () => {
    const message = refusal(polyMesh(`${POLY_SQUARE}6 1\n${POLY_SIDES}5 1 3 2\n6 2 4 2\n0\n`));
    expect(message).toMatch(/segment 5 \(points 1, 3\) and segment 6 \(points 2, 4\) cross or touch at \(0.5, 0.5\)/);
  });

  it('keeps one diagonal, with the regions and the area limit of its seeds', () => {
    const mesh = sound(polyMesh(`${POLY_SQUARE}5 1\n${POLY_SIDES}5 1 3 2\n0\n2\n1 0.9 0.1 7 0.001\n2 0.1 0.9 8 -1\n`));
    expect(labelMeasures(mesh).get(2)).toBeCloseTo(Math.SQRT2, 13);
    expect([...regionMeasures(mesh)]).toEqual([7, 8].map((region) => [region, expect.closeTo(0.5, 13)]));
    const largestIn = (region) => largest(cellMeasures(mesh).filter((_, cell) => mesh.regions[cell] === region));
    expect(largestIn(7)).toBeLessThanOrEqual(0.001);
    expect(largestIn(8)).toBeGreaterThan(0.003);
  });

  it('cuts a side where a segment ends on it, and leaves a hole out', () => {
    const points = '7 2 0 0\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n5 0.5 0\n6 0 0.5\n7 1 1\n';
    const mesh = sound(polyMesh(`${points}5 1\n${POLY_SIDES}5 5 6 2\n1\n1 0.1 0.1\n`));
    expect(areaOf(mesh)).toBeCloseTo(7 / 8, 13);
    expect(labelMeasures(mesh).get(1)).toBeCloseTo(3, 13);
  });
});

describe('regenerate', () => {
  const again = async (mesh, size) => {
    const next = await firstValueFrom(of({ ...snapshot(mesh), metric: sizeMetric(mesh, size) }).pipe(regenerate()));
    return { ...next, mesh: unwrap(validate(next.mesh)) };
  };
  const plate = meshed({
    boundary: {
      polygon: [
        [-2, -2],
        [2, -2],
        [2, 2],
        [-2, 2],
      ],
      label: 'rim',
    },
    regions: [{ name: 'ring', loop: { circle: { center: [0, 0], radius: 1 }, label: 'seam' } }],
    holes: [
      {
        polygon: [
          [0, 0],
          [0.5, 0],
          [0, 0.5],
        ],
      },
    ],
    lines: [
      {
        line: [
          [1.5, -1],
          [1.5, 1],
        ],
        label: 'crack',
      },
    ],
    points: [[-1.5, 0.3]],
  });

  it.each([
    ['its own', plate],
    ['fitted', bare(plate)],
  ])('keeps regions, labels and inner lines on %s geometry', async (_, first) => {
    const { mesh, iteration } = await again((await again(first, 0.7)).mesh, 0.08);
    expect(iteration).toBe(1);
    expect(areaOf(mesh)).toBeCloseTo(16 - 1 / 8, 11);
    expect(regionMeasures(mesh).get(2)).toBeCloseTo(Math.PI - 1 / 8, 2);
    const tagOf = (name) => Number(Object.keys(plate.labelNames).find((tag) => plate.labelNames[tag] === name));
    expect(labelMeasures(mesh).get(tagOf('crack'))).toBeCloseTo(2, 12);
    expect(largest(pointsOn(mesh, tagOf('seam')).map(([x, y]) => Math.hypot(x, y) - 1))).toBeLessThan(1e-13);
    expect(cornerPoints(mesh)).toEqual(expect.arrayContaining(cornerPoints(first)));
    expect(mesh.labelNames).toEqual(first.labelNames);
    expect(unitShare(mesh, () => 0.08)).toBeGreaterThan(0.99);
  });

  it.each([
    { length: 1e-5, size: 0.2, most: 800 },
    { length: 1, size: 0.02, most: 6500 },
  ])('keeps a required edge of $length at size $size, as remeshing does', async ({ length, size, most }) => {
    const points = length < 1 ? [[0, 0], [length, 0], ...SQUARE.slice(1)] : SQUARE;
    const start = sound(polygon(points, { size: 2 }));
    const edge = [...start.labels].indexOf(1);
    const required = { ...start.required, edges: start.facets.slice(2 * edge, 2 * edge + 2) };
    for (const mesh of [(await again({ ...start, required }, size)).mesh, adapted({ ...start, required }, size)]) {
      expect(Array.from(mesh.required.edges, (vertex) => pointAt(mesh, vertex)).sort()).toEqual([
        [0, 0],
        [length, 0],
      ]);
      expect(edgesOn(mesh, 1)).toHaveLength(1);
      expect(mesh.cellCount).toBeLessThan(most);
      const farAway = pointsOf(mesh).filter(([, y]) => y > 0.6).length;
      expect(Math.abs(Math.log(farAway / (0.4 / (Math.sqrt(0.75) * size ** 2) + 0.9 / size)))).toBeLessThan(0.3);
    }
  });

  it('adapts a mesh with a slit of no width instead, and says so', async () => {
    const coordinates = [0, 0, 1, 0, 0, 1, -1, 0, 0, -1, 1, 0];
    const slit = unwrap(createMesh({ coordinates, cells: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5] })).mesh;
    const { mesh, notes } = await again(slit, 0.2);
    expect(notes.join()).toMatch(/touches itself/);
    expect(labelMeasures(mesh).get(0)).toBeCloseTo(2 + 4 * Math.SQRT2, 12);
  });
});
