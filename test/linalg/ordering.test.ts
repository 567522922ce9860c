import { describe, expect, it } from 'vitest';
import { directSolver } from 'rxfem';
import { frontTree } from '../../src/numerics/linalg/fronts.js';
import { dissect } from '../../src/numerics/linalg/dissection.js';
import { laplacian, planeGraph, solveError } from './systems.js';

const SIDE = 80;
const square = planeGraph(SIDE);
const range = (length) => Array.from({ length }, (_, at) => at);
const pointsOf = (coordinates) => ({ dimension: 2, coordinates: Float64Array.from(coordinates) });

// George's dissection of a k × k grid of nine-point rows takes 829/84 k³ multiplications, and as many additions.
const GEORGE = ((2 * 829) / 84) * SIDE ** 3;

/** The operations of the factorization, after a check that it solves the system. */
function operations(graph) {
  const matrix = laplacian(graph);
  expect(solveError(directSolver, matrix, { points: graph.points })).toBeLessThan(1e-10);
  return frontTree(matrix, dissect(matrix, graph.points)).operations;
}

describe('nested dissection', () => {
  it('refuses a graph that WebAssembly cannot hold, before it reads it', () => {
    const size = 30_000_000;
    const graph = { size, rowStarts: new Int32Array(size + 1), columns: new Int32Array() };
    expect(() => dissect(graph)).toThrow(/needs 5.3 GiB/);
  });

  const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];

  it.each([
    ['a uniform mesh', (x, y) => [x, y]],
    ['sizes over ten decades', (x, y) => polar(10 ** (-10 * x), 6 * y)],
    ['an oblique stretch of 10,000', (x, y) => [x, 0.3 * x + 1e-4 * y]],
    ['a thin winding layer', (x, y) => [x, 1e-4 * y + Math.sin(30 * x)]],
    ['a spiral', (x, y) => polar(1 + x + 0.01 * y, 60 * x)],
    ['points that all coincide', () => [1, 1]],
    ['points that are not numbers', (x, y) => [x < 0.5 ? NaN : Infinity, y]],
  ])('costs about as much as on a regular grid, for %s', (_, map) => {
    // The margin is for small pieces, which keep a mediocre plane cut because a search would cost more than it saves.
    expect(operations(planeGraph(SIDE, map))).toBeLessThan(1.3 * GEORGE);
  });

  it('does as well without points', () => {
    expect(operations({ ...square, points: undefined })).toBeLessThan(1.1 * GEORGE);
  });

  it('keeps several unknowns at one point together', () => {
    const pairs = ([i, j]) => range(4).map((at) => [2 * i + (at & 1), 2 * j + (at >> 1)]);
    const edges = [...square.edges.flatMap(pairs), ...range(square.size).map((at) => [2 * at, 2 * at + 1])];
    const points = pointsOf(
      range(2 * square.size).flatMap((at) => [...square.points.coordinates.subarray(at & ~1, (at & ~1) + 2)]),
    );
    expect(operations({ size: 2 * square.size, edges, points })).toBeLessThan(8 * 1.1 * GEORGE);
  });

  it.each([true, false])('tells apart components that overlap in space, and lone unknowns (points: %s)', (placed) => {
    const edges = [...square.edges, ...square.edges.map((edge) => edge.map((at) => at + square.size))];
    const points = pointsOf(range(3).flatMap(() => [...square.points.coordinates]));
    expect(operations({ size: 3 * square.size, edges, points: placed ? points : undefined })).toBeLessThan(
      2.5 * GEORGE,
    );
  });

  it.each([1, 50])('puts last a row that touches one unknown in %i', (step) => {
    const edges = [...square.edges, ...range(square.size / step).map((at) => [at * step, square.size])];
    expect(operations({ size: square.size + 1, edges })).toBeLessThan(1.15 * GEORGE);
  });

  it.each([
    ['a path', (at) => at],
    ['a star', () => 0],
    ['a binary tree', (at) => at >> 1],
    ['a bushy tree', (at) => Math.floor(at / 35)],
  ])('orders %s with work proportional to its size', (_, parent) => {
    const size = 20_000;
    expect(operations({ size, edges: range(size - 1).map((at) => [at + 1, parent(at)]) })).toBeLessThan(200 * size);
  });
});
