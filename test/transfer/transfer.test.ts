import { lastValueFrom, of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { box, cellMeasures, createMesh, edgesOf, snapshot, transfer, transferFields, unwrap, vertexField } from 'rxfem';

const square = (cells) => unwrap(box([0, 0], [1, 1], { cells }));
const pointOf = ({ coordinates, spaceDimension: d }, vertex) => [...coordinates.subarray(d * vertex, d * vertex + d)];
const mean = (points) =>
  points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
const rows = (table, width) =>
  Array.from({ length: table.length / width }, (_, i) => [...table.subarray(i * width, (i + 1) * width)]);

function sampled(mesh, f, degree = 1) {
  const vertices = Array.from({ length: mesh.vertexCount }, (_, vertex) => [vertex]);
  const nodes = [rows(mesh.cells, mesh.dimension + 1), vertices, [...vertices, ...rows(edgesOf(mesh).vertices, 2)]][
    degree
  ];
  const values = nodes.map((ends) => [f(...mean(ends.map((vertex) => pointOf(mesh, vertex))))].flat());
  return { name: 'u', degree, components: values[0].length, values: Float64Array.from(values.flat()) };
}

const moved = (from, field, to, options?) => unwrap(transferFields(from, [field], to, options))[0];
const gap = (a, b) => Math.max(...a.values.map((value, i) => Math.abs(value - b.values[i])));
const integral = (mesh, { values }) =>
  rows(mesh.cells, 3).reduce(
    (sum, [a, b, c], cell) => sum + (cellMeasures(mesh)[cell] * (values[a] + values[b] + values[c])) / 3,
    0,
  );
const step = (x, y) => (x + 0.3 * y > 0.55 ? 1 : 0);

describe.each(['interpolation', 'conservative'])('%s', (method) => {
  it.each([
    [0, () => 3],
    [1, (x, y) => [1 + x - 2 * y, y]],
    [2, (x, y) => x * x - 3 * x * y + y],
  ])('reproduces polynomials of degree %i', (degree, f) => {
    const [from, to] = [square(5), square([7, 3])];
    expect(gap(moved(from, sampled(from, f, degree), to, { method }), sampled(to, f, degree))).toBeLessThan(1e-12);
  });

  it('leaves a step unchanged on a copy of its own mesh', () => {
    const field = sampled(square(16), step);
    expect(gap(moved(square(16), field, square(16), { method }), field)).toBeLessThan(1e-13);
  });

  it('keeps the two sides of a slit apart', () => {
    const halves = (cells) => {
      const parts = [0, 1].map((x) => unwrap(box([x, 0], [x + 1, 1], { cells })));
      const count = parts[0].vertexCount;
      const { mesh } = unwrap(
        createMesh({
          coordinates: parts.flatMap((part) => [...part.coordinates]),
          cells: parts.flatMap((part, k) => [...part.cells].map((vertex) => vertex + k * count)),
        }),
      );
      return {
        mesh,
        side: vertexField(
          'side',
          Float64Array.from({ length: 2 * count }, (_, v) => (v < count ? 0 : 1)),
        ),
      };
    };
    const [from, to] = [halves(3), halves(4)];
    expect(gap(moved(from.mesh, from.side, to.mesh, { method }), to.side)).toBeLessThan(1e-12);
  });
});

it('interpolates on tetrahedra, and says that projection is for the plane', () => {
  const [from, to] = [2, 3].map((cells) => unwrap(box([0, 0, 0], [1, 1, 1], { cells })));
  const f = (x, y, z) => x * z - y * y;
  expect(gap(moved(from, sampled(from, f, 2), to), sampled(to, f, 2))).toBeLessThan(1e-12);
  expect(() => moved(from, sampled(from, f), to, { method: 'conservative' })).toThrow(/plane meshes only/);
});

it('keeps the integral of a Gaussian over twenty trips to a coarse mesh and back', () => {
  const [fine, coarse] = [square(16), square(3)];
  const start = sampled(fine, (x, y) => Math.exp(-40 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)));
  const options = { method: 'conservative' };
  const trip = (field) => moved(coarse, moved(fine, field, coarse, options), fine, options);
  const end = Array.from({ length: 20 }).reduce(trip, start);
  expect(Math.abs(integral(fine, end) / integral(fine, start) - 1)).toBeLessThan(1e-13);
});

it('weighs old cells by their overlap', () => {
  const from = square([2, 1]);
  const leftHalf = sampled(from, (x) => (x < 0.5 ? 1 : 0), 0);
  // The left half of the square covers a quarter of the lower triangle and three quarters of the upper.
  expect(gap(moved(from, leftHalf, square(1), { method: 'conservative' }), { values: [0.25, 0.75] })).toBeLessThan(
    1e-14,
  );
});

it('keeps the first moment too, as an L2 projection onto P1 does', () => {
  const moment = (mesh, { values }) =>
    rows(mesh.cells, 3).reduce((sum, cell, k) => {
      const x = (vertex) => pointOf(mesh, vertex)[0];
      const total = (f) => cell.reduce((partial, vertex) => partial + f(vertex), 0);
      return sum + (cellMeasures(mesh)[k] / 12) * (total((v) => x(v) * values[v]) + total(x) * total((v) => values[v]));
    }, 0);
  const [from, to] = [square(9), square([4, 5])];
  const field = sampled(from, step);
  expect(moment(to, moved(from, field, to, { method: 'conservative' }))).toBeCloseTo(moment(from, field), 12);
});

it('keeps the range of a step on request, with its integral', () => {
  const [from, to] = [square(16), square(11)];
  const field = sampled(from, step);
  expect(Math.max(...moved(from, field, to, { method: 'conservative' }).values)).toBeGreaterThan(1.01);
  const bounded = moved(from, field, to, { method: 'conservative', keepRange: true });
  expect(bounded.values.every((value) => value >= 0 && value <= 1)).toBe(true);
  expect(integral(to, bounded)).toBeCloseTo(integral(from, field), 13);
});

it('refuses a field of another mesh', () => {
  expect(() => moved(square(2), sampled(square(3), step), square(4))).toThrow(
    /"u" has 16 values, but its mesh needs 9/,
  );
});

it('puts the previous solution on the current mesh', async () => {
  const [from, to] = [square(2), square(3)];
  const solution = { fields: [sampled(from, (x) => x)], unknowns: 9, outputs: {} };
  const { previous } = await lastValueFrom(
    of({ ...snapshot(to), previous: { mesh: from, solution } }).pipe(transfer()),
  );
  expect(previous.mesh).toBe(to);
  expect(
    gap(
      previous.solution.fields[0],
      sampled(to, (x) => x),
    ),
  ).toBeLessThan(1e-14);
});
