import { describe, expect, it } from 'vitest';
import { directSolver } from 'rxfem';
import {
  assemble,
  forEachEntry,
  knownSolution,
  laplacian,
  mapEntries,
  planeGraph,
  random,
  relativeError,
  solveError,
  times,
  transpose,
} from './systems.js';

const kinds = ['positive-definite', 'quasi-definite', 'unsymmetric'];
const graph = planeGraph(40);
const { points } = graph;
const factorOf = (matrix, kind) => directSolver.analyze({ pattern: matrix, kind }).factor(matrix.values);

/** [A Bᵀ; B −εI], where each multiplier holds the difference across one edge of a matching. */
function saddlePoint(epsilon) {
  const used = new Set();
  const pairs = graph.edges.filter(([i, j]) => !used.has(i) && !used.has(j) && used.add(i).add(j));
  return assemble(graph.size + pairs.length, (add) => {
    forEachEntry(laplacian(graph), add);
    pairs.forEach((pair, at) => {
      const multiplier = graph.size + at;
      add(multiplier, multiplier, -epsilon);
      pair.forEach((vertex, end) => {
        add(multiplier, vertex, end - 0.5);
        add(vertex, multiplier, end - 0.5);
      });
    });
  });
}

describe.each(kinds)('the direct solver, told that a matrix is %s', (kind) => {
  it.each([2, 3, 4, 7, 12, 60])('recovers a known solution on %i² points, with and without them', (side) => {
    const mesh = planeGraph(side);
    expect(solveError(directSolver, laplacian(mesh), { kind, points: mesh.points })).toBeLessThan(1e-11);
    expect(solveError(directSolver, laplacian(mesh), { kind })).toBeLessThan(1e-11);
  });

  it.each([0, 1, 5, 13, 131, 290])('solves a full matrix of size %i', (size) => {
    const matrix = assemble(size, (add) => {
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) add(i, j, 0.9 ** Math.abs(i - j));
    });
    expect(solveError(directSolver, matrix, { kind })).toBeLessThan(1e-11);
  });

  it('accepts unknowns scaled over two hundred decades', () => {
    const next = random();
    const scales = knownSolution(graph.size).map(() => 10 ** (200 * next() - 100));
    const matrix = mapEntries(laplacian(graph), (value, i, j) => value * (scales[i] * scales[j]));
    const exact = knownSolution(graph.size).map((value, at) => value / scales[at]);
    expect(solveError(directSolver, matrix, { kind, points }, exact)).toBeLessThan(1e-9);
  });

  it('accepts a floating inclusion that conducts 1e10 times better', () => {
    const inside = (at) => Math.hypot(points.coordinates[2 * at] - 0.5, points.coordinates[2 * at + 1] - 0.5) < 0.2;
    const matrix = laplacian(graph, 0.01, (i, j) => (inside(i) && inside(j) ? 1e10 : 1));
    expect(solveError(directSolver, matrix, { kind, points })).toBeLessThan(1e-3);
  });

  it('refuses a Laplacian without a fixed value, however round-off falls', () => {
    for (let side = 2; side < 40; side++) {
      const next = random(side);
      const matrix = laplacian(planeGraph(side), 0, () => (side % 2 ? 0.1 : next()));
      expect(() => factorOf(matrix, kind)).toThrow(/singular/);
    }
  });

  it('keeps several factors of one analysis alive, and repeats its results exactly', () => {
    const matrices = [1, 2, 1].map((shift) => laplacian(graph, shift));
    const analysis = directSolver.analyze({ pattern: matrices[0], kind, points });
    const exact = knownSolution(graph.size);
    const factors = matrices.map((matrix) => analysis.factor(matrix.values));
    const solutions = factors.map((factor, at) => factor.solve(times(matrices[at], exact)));
    for (const solution of solutions) expect(relativeError(solution, exact)).toBeLessThan(1e-13);
    expect(solutions[2]).toEqual(solutions[0]);
  });

  it('names an entry that is not a number, and a vector of the wrong length', () => {
    const matrix = laplacian(planeGraph(3));
    expect(() =>
      factorOf(
        mapEntries(matrix, () => NaN),
        kind,
      ),
    ).toThrow('entry 0 of the matrix is NaN');
    expect(() => factorOf(matrix, kind).solve(new Float64Array(4))).toThrow('has 4 entries, but needs 9');
  });
});

describe('the direct solver', () => {
  it('refuses as positive definite a matrix that is indefinite or unsymmetric', () => {
    expect(() => factorOf(laplacian(graph, -0.5), kinds[0])).toThrow(/not positive definite/);
    const skewed = mapEntries(laplacian(graph), (value, i, j) => (i < j ? value / 2 : value));
    expect(() => factorOf(skewed, kinds[0])).toThrow(/use kind 'unsymmetric'/);
  });

  it.each([
    [[0, 2, 3], [0, 1, 1], /not symmetric/],
    [[0, 2, 4], [1, 0, 0, 1], /must rise/],
    [[0, 1, 2], [1, 0], /no diagonal/],
    [[0, 1], [0], /rowStarts/],
  ])('refuses the pattern %j, %j', (rowStarts, columns, message) => {
    const pattern = { size: 2, rowStarts: Int32Array.from(rowStarts), columns: Int32Array.from(columns) };
    expect(() => directSolver.analyze({ pattern, kind: 'unsymmetric' })).toThrow(message);
  });

  it.each([1, 1e-8, 1e-18, 0])('solves a saddle point with %d on its second diagonal', (epsilon) => {
    for (const kind of kinds.slice(1))
      expect(solveError(directSolver, saddlePoint(epsilon), { kind })).toBeLessThan(1e-10);
  });

  it.each([
    [
      'central differences of strong convection',
      (value, i, j) => 1e-4 * value + Math.sign(i - j) + (i === j ? 1e-3 : 0),
    ],
    ['random entries around a zero diagonal', (_, i, j) => (i === j ? 0 : Math.sin(i * i + 7 * j))],
    ['a Helmholtz operator', (value, i, j) => value - (i === j ? 3 : 0)],
  ])('solves %s, and the transposed system', (_, entry) => {
    const matrix = mapEntries(laplacian(graph), entry);
    const exact = knownSolution(graph.size);
    const factor = directSolver.analyze({ pattern: matrix, kind: 'unsymmetric', points }).factor(matrix.values);
    expect(relativeError(factor.solve(times(matrix, exact)), exact)).toBeLessThan(1e-8);
    expect(relativeError(factor.solveTransposed(times(transpose(matrix), exact)), exact)).toBeLessThan(1e-8);
  });

  it('accepts rows and columns scaled independently over twenty decades', () => {
    const next = random();
    const [rows, columns] = [0, 1].map(() => knownSolution(graph.size).map(() => 10 ** (20 * next() - 10)));
    const matrix = mapEntries(laplacian(graph), (value, i, j) => value * rows[i] * columns[j]);
    const exact = knownSolution(graph.size).map((value, at) => value / columns[at]);
    expect(solveError(directSolver, matrix, { kind: 'unsymmetric', points }, exact)).toBeLessThan(1e-9);
  });
});
