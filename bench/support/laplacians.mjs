// Graph Laplacians of meshes, with a small shift that makes them positive definite, and a right side of ones.
import Delaunator from 'delaunator';

export function laplacianOf(cells, coordinates, dimension) {
  const size = coordinates.length / dimension;
  const rows = Array.from({ length: size }, (_, row) => [row]);
  for (let cell = 0; cell < cells.length; cell += dimension + 1) {
    const vertices = cells.subarray(cell, cell + dimension + 1);
    for (const a of vertices) for (const b of vertices) if (!rows[a].includes(b)) rows[a].push(b);
  }
  const rowStarts = new Int32Array(size + 1);
  rows.forEach((row, at) => (rowStarts[at + 1] = rowStarts[at] + row.length));
  const columns = new Int32Array(rowStarts[size]);
  const values = new Float64Array(rowStarts[size]).fill(-1);
  rows.forEach((row, at) => {
    columns.set(
      row.sort((a, b) => a - b),
      rowStarts[at],
    );
    values[rowStarts[at] + row.indexOf(at)] = row.length - 1 + 1e-3;
  });
  return { size, dimension, coordinates, rowStarts, columns, values, rightSide: new Float64Array(size).fill(1) };
}

/** On the Delaunay mesh of a jittered grid in the unit square, whose points `map` then moves. */
export function jitteredLaplacian(side, map = (x, y) => [x, y]) {
  let state = 1;
  const jitter = () => 0.7 * ((state = (state * 48271) % 2147483647) / 2147483647 - 0.5);
  const place = (step) => (step === 0 || step === side - 1 ? step : step + jitter()) / (side - 1);
  const coordinates = new Float64Array(2 * side * side);
  for (let at = 0; at < side * side; at++) coordinates.set([place(at % side), place(Math.floor(at / side))], 2 * at);
  const { triangles } = new Delaunator(coordinates);
  for (let at = 0; at < coordinates.length; at += 2) coordinates.set(map(coordinates[at], coordinates[at + 1]), at);
  return laplacianOf(triangles, coordinates, 2);
}
