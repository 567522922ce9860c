import Delaunator from 'delaunator';
import { multiply } from '../../src/numerics/linalg/sparse.js';

export function random(seed = 1) {
  return () => (seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) / 2 ** 32;
}

/** Sums the entries that `fill` adds into a matrix with a symmetric pattern. */
export function assemble(size, fill) {
  const rows = Array.from({ length: size }, (_, row) => new Map([[row, 0]]));
  fill((row, column, value) => {
    rows[row].set(column, (rows[row].get(column) ?? 0) + value);
    if (!rows[column].has(row)) rows[column].set(row, 0);
  });
  const rowStarts = new Int32Array(size + 1);
  rows.forEach((row, at) => (rowStarts[at + 1] = rowStarts[at] + row.size));
  const [columns, values] = [new Int32Array(rowStarts[size]), new Float64Array(rowStarts[size])];
  rows.forEach((row, at) => {
    columns.set(
      [...row.keys()].sort((a, b) => a - b),
      rowStarts[at],
    );
    for (let entry = rowStarts[at]; entry < rowStarts[at + 1]; entry++) values[entry] = row.get(columns[entry]);
  });
  return { size, rowStarts, columns, values };
}

export function forEachEntry({ size, rowStarts, columns, values }, visit) {
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) visit(row, columns[at], values[at]);
  }
}

export const mapEntries = (matrix, change) =>
  assemble(matrix.size, (add) => forEachEntry(matrix, (i, j, value) => add(i, j, change(value, i, j))));

export const transpose = (matrix) => assemble(matrix.size, (add) => forEachEntry(matrix, (i, j, v) => add(j, i, v)));

/** The Delaunay mesh of a jittered grid on the unit square, its points then moved by `map`. */
export function planeGraph(side, map = (x, y) => [x, y]) {
  const next = random(side);
  const grid = Array.from({ length: side * side }, (_, at) =>
    [at % side, Math.floor(at / side)].map((k) => (k + 0.2 + 0.6 * next()) / side),
  );
  const { triangles, halfedges } = Delaunator.from(grid);
  const edges = [];
  triangles.forEach((from, at) => {
    const to = triangles[at % 3 === 2 ? at - 2 : at + 1];
    const length = Math.hypot(grid[from][0] - grid[to][0], grid[from][1] - grid[to][1]);
    if (halfedges[at] < at && length * side < 2.5) edges.push([from, to]);
  });
  const coordinates = Float64Array.from(grid.flatMap(([x, y]) => map(x, y)));
  return { size: side * side, edges, points: { dimension: 2, coordinates } };
}

/** A graph's Laplacian plus `shift` on the diagonal. */
export const laplacian = ({ size, edges }, shift = 0.01, weight = () => 1) =>
  assemble(size, (add) => {
    for (let row = 0; row < size; row++) add(row, row, shift);
    for (const [i, j] of edges) {
      const w = weight(i, j);
      for (const [row, column] of [
        [i, j],
        [j, i],
      ]) {
        add(row, row, w);
        add(row, column, -w);
      }
    }
  });

export function times(matrix, vector) {
  const product = new Float64Array(matrix.size);
  multiply(matrix, vector, product);
  return product;
}

export const knownSolution = (size) => Float64Array.from({ length: size }, (_, at) => 2 + Math.sin(at));

export const relativeError = (found, exact) =>
  exact.reduce((worst, value, at) => Math.max(worst, Math.abs(found[at] / value - 1)), 0);

/** The error with which a solver recovers a known solution. */
export function solveError(solver, matrix, shape, exact = knownSolution(matrix.size)) {
  const factor = solver.analyze({ pattern: matrix, kind: 'positive-definite', ...shape }).factor(matrix.values);
  return relativeError(factor.solve(times(matrix, exact)), exact);
}
