import { describe, expect, it } from 'vitest';
import { box, createMesh, labelMeasures, regionMeasures, unwrap, validate } from 'rxfem';

const coordinates = [0, 0, 1, 0, 1, 1, 0, 1];
const cells = [0, 1, 2, 0, 2, 3];
const create = (input) => {
  const created = unwrap(createMesh(input));
  unwrap(validate(created.mesh));
  return created;
};
const beside = (a, b, shift) => ({
  dimension: a.dimension,
  coordinates: [...a.coordinates, ...b.coordinates.map((value, i) => value + shift[i % a.dimension])],
  cells: [...a.cells, ...b.cells.map((vertex) => vertex + a.vertexCount)],
});

describe('createMesh', () => {
  it('mends unused vertices, mixed orientation, and missing and repeated edges, with one note', () => {
    const { mesh, notes, keptVertices } = create({
      coordinates: [9, 9, ...coordinates],
      cells: [1, 2, 3, 1, 4, 3],
      facets: [2, 1, 1, 2, 2, 3],
      labels: [5, 5, 6],
    });
    expect(notes).toHaveLength(1);
    expect(notes[0]).toMatch(/1 vertex in no cell.*1 clockwise cell.*2 unlisted boundary edges.*1 repeated edge/);
    expect([...keptVertices]).toEqual([1, 2, 3, 4]);
    expect(Object.fromEntries(labelMeasures(mesh))).toEqual({ 0: 2, 5: 1, 6: 1 });
    expect(regionMeasures(mesh).get(1)).toBe(1);
  });

  it('lists the interface between regions', () => {
    const { mesh } = create({ coordinates, cells, regions: [1, 2] });
    expect(labelMeasures(mesh).get(0)).toBeCloseTo(4 + Math.SQRT2, 14);
  });

  it.each([
    ['a fold', { coordinates, cells: [0, 1, 2, 0, 1, 3] }, /cell 0 .* overlaps cell 1/],
    ['a repeated cell', { coordinates, cells: [0, 1, 2, 2, 1, 0] }, /cell 0 .* overlaps cell 1/],
    ['a flat cell', { coordinates: [...coordinates, 2, 0], cells: [...cells, 0, 1, 4] }, /cell 2 .* has no area/],
    [
      'three cells on an edge',
      { coordinates: [...coordinates, 2, 0], cells: [...cells, 0, 4, 2] },
      /in 3 cells.*cell 2/,
    ],
    ['an index out of range', { coordinates, cells: [0, 1, 2, 0, 2, 4] }, /cell 1 has vertex 4/],
    ['a fractional index', { coordinates, cells: [0, 1, 2.5] }, /cell 0 has vertex 2.5/],
    ['a NaN', { coordinates: [0, 0, 1, NaN, 1, 1], cells: [0, 1, 2] }, /vertex 1 has the coordinate NaN/],
    [
      'a six-pointed star',
      { coordinates: [0, 0, 6, 0, 3, 6, 0, 4, 3, -2, 6, 4], cells: [0, 1, 2, 3, 4, 5] },
      /overlaps/,
    ],
  ])('refuses %s, naming the place', (_, input, message) => {
    expect(() => create(input)).toThrow(message);
  });

  describe.each([2, 3])('with two parts in %iD', (dimension) => {
    const cube = (side, steps) => unwrap(box(Array(dimension).fill(0), Array(dimension).fill(side), { cells: steps }));

    it('takes parts that touch', () => {
      expect(regionMeasures(create(beside(cube(1, 2), cube(1, 3), [1, 0, 0])).mesh).get(1)).toBeCloseTo(2, 12);
    });

    it('refuses a part within, across or on top of another', () => {
      expect(() => create(beside(cube(1, 5), cube(0.01, 1), [0.5, 0.45, 0.5]))).toThrow(/overlaps/);
      expect(() => create(beside(cube(1, 2), cube(1, 3), [0.8, 0.1, 0.1]))).toThrow(/overlaps/);
      expect(() => create(beside(cube(1, 2), cube(1, 2), [0, 0, 0]))).toThrow(/overlaps/);
    });
  });

  it('turns the minority of a surface', () => {
    const { facets, coordinates: corners } = unwrap(box([0, 0, 0], [1, 1, 1], { cells: 1 }));
    const mixed = [facets[0], facets[2], facets[1], ...facets.slice(3)];
    const { mesh, notes } = create({ spaceDimension: 3, coordinates: corners, cells: mixed });
    expect(mesh.cells).toEqual(facets);
    expect(notes).toEqual(['mended the mesh: turned 1 reversed cell']);
  });

  it('lists an edge where three sheets meet as a facet', () => {
    const fins = [0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, -1, -1, 0];
    const { mesh } = create({ spaceDimension: 3, coordinates: fins, cells: [0, 1, 2, 0, 1, 3, 0, 1, 4] });
    expect(mesh.labels).toHaveLength(7);
  });
});

describe.each([2, 3])('validate in %iD', (dimension) => {
  const mesh = unwrap(box(Array(dimension).fill(0), Array(dimension).fill(1), { cells: 2 }));
  const swapped = (table) => Int32Array.of(table[1], table[0], ...table.slice(2));

  it.each([1e-9, 1, 1e9])('takes a box at scale %d', (scale) => {
    const scaled = { ...mesh, coordinates: mesh.coordinates.map((value) => value * scale) };
    expect(unwrap(validate(scaled))).toBe(scaled);
  });

  it.each([
    [{ cells: swapped(mesh.cells) }, /cell 0 .* negatively oriented/],
    [{ facets: swapped(mesh.facets) }, /facet 0 .* faces inwards/],
    [{ facets: mesh.facets.slice(dimension), labels: mesh.labels.slice(1) }, /on the boundary, but is not a facet/],
    [{ regions: mesh.regions.map((_, cell) => cell) }, /on an interface, but is not a facet/],
    [{ corners: Int32Array.of(0, 0) }, /corner 0 is listed twice/],
    [{ required: { ...mesh.required, edges: Int32Array.of(0, 2) } }, /required edge 0, 2 is in no cell/],
    [{ labels: mesh.labels.slice(1) }, /labels has/],
  ])('finds defect %#', (change, message) => {
    expect(() => unwrap(validate({ ...mesh, ...change }))).toThrow(message);
  });
});
