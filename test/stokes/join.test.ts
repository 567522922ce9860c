import { describe, expect, it } from 'vitest';
import { box, createMesh, joinSubdomains, labelMeasures, regionMeasures, stokes, unwrap, validate } from 'rxfem';
import { board, halves, joined, rectangle, shape, solved } from './support.js';

const refusal = (meshes, options = {}) => joinSubdomains(meshes, options).left?.message;
const lengthOf = (mesh, name) =>
  labelMeasures(mesh).get(Number(Object.keys(mesh.labelNames).find((tag) => mesh.labelNames[tag] === name)));

const value = ['1 + 2*x - y', '3*x - 2*y'];
const linear = { boundary: [{ on: 'all', value }], exact: { velocity: value, density: 0 } };
const expectExact = (mesh) => expect(solved(linear, unwrap(validate(mesh))).errors.H1).toBeLessThan(1e-8);

/** As a file would hold it: no geometry, and so many digits. */
const saved = ({ cells, coordinates }, digits) =>
  unwrap(createMesh({ cells, coordinates: coordinates.map((x) => Number(x.toPrecision(digits))) })).mesh;

describe('joining subdomains', () => {
  it('keeps each mesh, labels the interface from both sides and merges other labels by name', () => {
    const mesh = halves(8, 13);
    expect(mesh.vertexCount).toBe(9 * 9 + 14 * 14);
    expect([...regionMeasures(mesh).keys()]).toEqual([1, 2]);
    const lengths = ['interface', 'left', 'right', 'top'].map((name) => lengthOf(mesh, name));
    expect(lengths).toEqual([2, 1, 1, 1].map((length) => expect.closeTo(length, 12)));
  });

  it('keeps numbered labels apart from named ones with the same tag', () => {
    const mesh = joined(
      rectangle(0, 0, 1, 1, 3),
      shape(
        [
          [1, 0],
          [3, 0],
          [3, 1],
          [1, 1],
        ],
        0.4,
      ),
    );
    expect(labelMeasures(mesh).get(1)).toBeCloseTo(2, 12);
    expect(lengthOf(mesh, 'left')).toBeCloseTo(1, 12);
  });

  it.each([
    ['in the middle of an edge', 0.5],
    ['near a vertex', 0.41],
    ['a hair from a vertex', 0.40001],
  ])('ends an interface %s of the other mesh', (_, step) => {
    const mesh = joined(rectangle(-1, step, 0, 1, 4), rectangle(0, 0, 1, 1, 5));
    expect(lengthOf(mesh, 'interface')).toBeCloseTo(2 * (1 - step), 12);
    expect(regionMeasures(mesh).get(2)).toBeCloseTo(1, 12);
    expectExact(mesh);
  });

  it('couples junctions, several subdomains on one edge, and single edges', () => {
    expectExact(board(3, 2));
    expectExact(halves(1, 1));
    const strips = [0, 1, 2, 3].map((i) => rectangle(1, 0.1 + i / 5, 2, 0.1 + (i + 1) / 5, 2 + i));
    expectExact(joined(rectangle(0, 0, 1, 1, 1), ...strips));
  });

  it.each([1e-9, 1e9])('works at the scale %s', (scale) => {
    const mesh = joined(rectangle(0, 0, scale, scale, 3), rectangle(scale, scale / 2, 2 * scale, scale, 4));
    expect(lengthOf(mesh, 'interface') / scale).toBeCloseTo(1, 12);
  });

  it('closes a slanted, gently kinked interface whose coordinates were rounded', () => {
    const kinks = [
      [0.4, 0],
      [Math.PI / 6, 0.3],
      [0.55, Math.SQRT1_2],
      [0.47, 1],
    ];
    const meshes = [shape([[0, 0], ...kinks, [0, 1]], 0.13), shape([[1, 0], ...kinks, [1, 1]], 0.08)];
    const mesh = joined(...meshes.map((one) => saved(one, 6)));
    expect(solved(linear, mesh).interfaces).toHaveLength(3);
    expectExact(mesh);
    const rough = meshes.map((one) => saved(one, 4));
    expect(refusal(rough)).toMatch(/gap|overlap/);
    expectExact(unwrap(joinSubdomains(rough, { tolerance: 2e-4 })));
  });

  it('is needed where an interface ends inside an edge', () => {
    const [a, b] = [rectangle(0, 0, 1, 1, 3), rectangle(1, 0.5, 2, 1, 3)];
    const coordinates = [...a.coordinates, ...b.coordinates];
    const mesh = unwrap(createMesh({ coordinates, cells: [...a.cells, ...b.cells.map((v) => v + 16)] })).mesh;
    expect(stokes(linear).solve(mesh).left.message).toMatch(/ends inside an edge at \(1, 0.5\)/);
    expectExact(joined(mesh));
  });
});

describe('misfits', () => {
  const left = rectangle(0, 0, 0.5, 1, 8);

  it.each([0.2, 0.01, 1e-5])('a gap of %s is refused with its width and place', (gap) =>
    expect(refusal([left, rectangle(0.5 + gap, 0, 1, 1, 13)])).toContain(
      `a gap of ${gap} between subdomain 1 and subdomain 2 near (${Number((0.5 + gap / 2).toFixed(8))}, `,
    ),
  );

  it.each([0.2, 0.01, 1e-5])('an overlap of %s is refused with its place', (overlap) =>
    expect(refusal([left, rectangle(0.5 - overlap, 0, 1, 1, 13)])).toMatch(/subdomain 2 overlap near \(0.5, /),
  );

  it('a subdomain inside another, or given twice, overlaps it', () => {
    expect(refusal([left, rectangle(0.1, 0.1, 0.2, 0.2, 2)], { names: ['a', 'b'] })).toMatch(
      /1 \(a\) and .* \(b\) overlap/,
    );
    expect(refusal([left, left])).toMatch(/overlap near/);
  });

  it('subdomains that touch at a point are not coupled', () =>
    expect(refusal([left, rectangle(0.5, 1, 1, 2, 3)])).toMatch(/touch only at \(0.5, 1\)/));

  it('a slit among coupled subdomains is refused unless it is meant', () => {
    const meshes = [left, rectangle(0.5, 0, 1, 0.5, 4), rectangle(0.51, 0.5, 1, 1, 5)];
    expect(refusal(meshes)).toMatch(/a gap of 0.01 between subdomain 1 and subdomain 3 near \(0.505, 0.[5-9]/);
    expectExact(unwrap(joinSubdomains(meshes, { allowGaps: true })));
    const kinked = shape(
      [
        [0.5, 0],
        [1, 0],
        [1, 1],
        [0.5, 1],
        [0.5, 0.8],
        [0.51, 0.5],
        [0.5, 0.2],
      ],
      0.1,
    );
    expect(refusal([left, kinked])).toMatch(/there is a gap of/);
  });

  it('a stout obstacle between subdomains is no gap', () => {
    const [top, bottom] = [rectangle(0, 2, 3, 3, 4), rectangle(0, 0, 3, 1, 5)];
    expectExact(joined(top, bottom, rectangle(0, 1, 1, 2, 3), rectangle(1.3, 1, 3, 2, 3)));
  });

  it('only plane meshes are joined', () => {
    expect(refusal([left, unwrap(box([0, 0, 0], [1, 1, 1], { cells: 1 }))])).toBe('subdomain 2 is not in the plane');
    expect(refusal([])).toMatch(/at least one/);
  });
});
