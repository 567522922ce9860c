import { describe, expect, it } from 'vitest';
import { cellQualities, isotropicMetric, labelMeasures, regionMeasures, unwrap } from 'rxfem';
import * as s from './support.js';

const { bare, expectMeasures, facetsOf, measures, pointsOf, remeshed, square, turned } = s;

describe('labels, regions and corners', () => {
  it('keeps each side of a square that is coarsened to a few cells', () => {
    const mesh = remeshed(bare(square(8)), 0.7);
    expectMeasures(labelMeasures(mesh), { 1: 1, 2: 1, 3: 1, 4: 1 });
    expect(mesh.cellCount).toBeLessThan(10);
  });

  it('holds the point where a side changes label through twenty remeshings', () => {
    const grid = square(10);
    const isBeyond = (facet) => pointsOf(grid, grid.facets.subarray(2 * facet, 2 * facet + 2)).some(([x]) => x > 0.35);
    let mesh = bare(grid, { labels: grid.labels.map((label, facet) => (label === 3 && isBeyond(facet) ? 5 : label)) });
    for (let round = 0; round < 20; round++) mesh = remeshed(mesh, 0.05 + 0.13 * (round % 4));
    expect(Math.max(...facetsOf(mesh, 3).flatMap(([a, b]) => [a[0], b[0]]))).toBe(0.3);
    expectMeasures(labelMeasures(mesh), { 1: 1, 2: 1, 3: 0.3, 4: 1, 5: 0.7 });
  });

  const withInnerLine = (from, to, changes = {}) => {
    const grid = square(8);
    const line = Array.from({ length: to - from }, (_, i) => [36 + from + i, 37 + from + i]);
    // Every other facet runs backwards, as files may have them.
    const facets = [...grid.facets, ...line.flatMap((ends, i) => (i % 2 ? ends.toReversed() : ends))];
    return bare(grid, { facets, labels: [...grid.labels, ...line.map(() => 7)], ...changes });
  };

  it('keeps an interface and both areas under a metric stretched across it', () => {
    const regions = Array.from({ length: 128 }, (_, cell) => (cell < 64 ? 1 : 2));
    const mesh = remeshed(withInnerLine(0, 8, { regions }), () => turned(Math.PI / 4, 0.3, 0.01));
    expect(
      facetsOf(mesh, 7)
        .flat()
        .every(([, y]) => y === 0.5),
    ).toBe(true);
    expectMeasures(labelMeasures(mesh), { 1: 1, 2: 1, 3: 1, 4: 1, 7: 1 });
    expectMeasures(regionMeasures(mesh), { 1: 0.5, 2: 0.5 });
  });

  it.each([0.02, 3])('keeps an inner line with free ends at size %d', (size) => {
    const mesh = remeshed(withInnerLine(2, 7), size);
    expect(labelMeasures(mesh).get(7)).toBeCloseTo(0.625, 13);
    expect(pointsOf(mesh)).toEqual(
      expect.arrayContaining([
        [0.25, 0.5],
        [0.875, 0.5],
      ]),
    );
  });

  it('keeps a notch that is far smaller than the size', () => {
    const mesh = remeshed(
      s.partOf(square(20), ([x, y]) => x < 0.5 || x > 0.55 || y > 0.05),
      2,
    );
    expect(mesh.vertexCount).toBe(8);
    expect(pointsOf(mesh)).toEqual(
      expect.arrayContaining([
        [0.5, 0],
        [0.5, 0.05],
        [0.55, 0.05],
        [0.55, 0],
      ]),
    );
    expectMeasures(regionMeasures(mesh), { 1: 1 - 0.05 ** 2 });
  });

  it('keeps a lone kink of 20° sharp when it refines tenfold', () => {
    const roof = (x) => 1 + Math.tan(Math.PI / 18) * (0.5 - Math.abs(x - 0.5));
    const mesh = remeshed(
      s.mapped(square(8), ([x, y]) => [x, y * roof(x)]),
      0.0125,
    );
    expect(pointsOf(mesh)).toContainEqual([0.5, roof(0.5)]);
    for (const [x, y] of facetsOf(mesh, 4).flat()) expect(y).toBeCloseTo(roof(x), 13);
  });
});

describe('required entities', () => {
  const none = new Int32Array(0);
  const requiring = (mesh, required) => ({
    ...mesh,
    required: { vertices: none, edges: none, triangles: none, ...required },
  });

  it('keeps a required edge of length 1e-5, which spoils only its own two cells', () => {
    const grid = s.mapped(square(4), ([x, y]) => (x === 0.75 && y === 0.5 ? [0.5 + 1e-5, y] : [x, y]));
    const mesh = remeshed(requiring(grid, { edges: Int32Array.of(12, 13) }), 0.2);
    expect(pointsOf(mesh, mesh.required.edges)).toEqual([
      [0.5, 0.5],
      [0.5 + 1e-5, 0.5],
    ]);
    expect(mesh.cellCount - measures(mesh, 0.2).idealCells).toBeLessThan(15);
    expect(cellQualities(mesh).filter((quality) => quality < 0.6).length).toBe(2);
  });

  it.each([
    ['side', [0, 1]],
    ['diagonal', [0, 3]],
  ])('keeps a required %s of the square at size 0.02', (_, edge) => {
    const mesh = remeshed(requiring(square(1), { edges: Int32Array.from(edge) }), 0.02, { passes: 2 });
    const [, [x1, y1]] = pointsOf(square(1), edge);
    expect(pointsOf(mesh, mesh.required.edges)).toEqual([
      [0, 0],
      [x1, y1],
    ]);
    expect(mesh.cellCount / measures(mesh, 0.02).idealCells).toBeCloseTo(1, 1);
    const qualities = cellQualities(mesh);
    const far = s.cellsWhere(mesh, ([x, y]) => Math.abs(x * y1 - y * x1) > 0.06 * Math.hypot(x1, y1));
    expect(Math.min(...far.map((cell) => qualities[cell]))).toBeGreaterThan(0.65);
  });

  it('keeps required vertices, inside and on a side', () => {
    const mesh = remeshed(requiring(square(7), { vertices: Int32Array.of(3, 27) }), 0.6);
    expect(pointsOf(mesh, mesh.required.vertices)).toEqual([
      [3 / 7, 0],
      [3 / 7, 3 / 7],
    ]);
  });

  it.each([0.012, 0.1])('remeshes a band between required cells to size %d, and leaves those exactly', (size) => {
    const grid = square(30);
    const isOutside = ([x]) => Math.abs(x - 0.5) > 0.2;
    const triangles = Int32Array.from(s.verticesOfCells(grid, s.cellsWhere(grid, isOutside)));
    const mesh = remeshed(requiring(grid, { triangles }), size);
    expect(pointsOf(mesh, mesh.required.triangles)).toEqual(pointsOf(grid, triangles));
    expect(s.cellsWhere(mesh, isOutside).length).toBe(triangles.length / 3);
    // The middle of the band has the wanted density.
    const ideal = 0.2 / ((Math.sqrt(3) / 4) * size ** 2);
    expect(s.cellsWhere(mesh, ([x]) => Math.abs(x - 0.5) < 0.1).length / ideal).toBeCloseTo(1, 0.5);
  });
});

describe('parts that touch', () => {
  it.each([0.03, 5])('keeps squares that meet only at their corners, at size %d', (size) => {
    const board = s.partOf(square(6), ([x, y]) => (Math.floor(3 * x) + Math.floor(3 * y)) % 2 === 0);
    const mesh = remeshed(board, size);
    expectMeasures(regionMeasures(mesh), { 1: 5 / 9 });
    expect(new Set(pointsOf(mesh).map(String)).size).toBe(mesh.vertexCount);
  });

  /** The square with the given vertices of the line y = 0.5 doubled, and a size for each side of that line. */
  function cut(doubled, below, above) {
    const grid = square(8);
    const copyOf = (vertex) => (doubled.includes(vertex) ? 81 + doubled.indexOf(vertex) : vertex);
    const cells = grid.cells.map((vertex, at) => (at >= 3 * 64 ? copyOf(vertex) : vertex));
    const mesh = bare({ coordinates: [...grid.coordinates, ...pointsOf(grid, doubled).flat()], cells });
    return [
      mesh,
      unwrap(
        isotropicMetric(
          mesh,
          pointsOf(mesh).map((_, vertex) => (vertex < 45 ? below : above)),
        ),
      ),
    ];
  }

  it('gives each of two components that touch along a side its own metric', () => {
    const mesh = remeshed(...cut([36, 37, 38, 39, 40, 41, 42, 43, 44], 0.02, 0.1));
    const [below, above] = [([, y]) => y < 0.5, ([, y]) => y > 0.5].map((isIn) => s.partOf(mesh, isIn));
    expect(measures(below, 0.02).unitEdges).toBe(1);
    expect(measures(above, 0.1).unitEdges).toBe(1);
  });

  it.each([0.02, 5])('keeps both lips of a slit at size %d', (size) => {
    const [slit] = cut([38, 39, 40, 41, 42], size, size);
    expectMeasures(labelMeasures(remeshed(slit, size)), { 0: 4 + 2 * 0.75 });
  });
});
