import * as rx from 'rxfem';

export const cube = (cells = 3) => rx.unwrap(rx.box([0, 0, 0], [1, 1, 1], { cells }));
export const created = (input) => rx.unwrap(rx.createMesh(input)).mesh;

export const rowsOf = (table, width) =>
  Array.from({ length: table.length / width }, (_, row) => [...table.slice(width * row, width * (row + 1))]);
export const pointsOf = (mesh) => rowsOf(mesh.coordinates, 3);
/** The corners' points, for each row of a table of vertices. */
export const placesOf = (mesh, table, width) =>
  rowsOf(table, width).map((row) => row.map((vertex) => [...mesh.coordinates.subarray(3 * vertex, 3 * vertex + 3)]));
export const centreOf = (points) => [0, 1, 2].map((k) => points.reduce((sum, p) => sum + p[k], 0) / points.length);
export const distance = (a, b) => Math.hypot(...a.map((x, k) => x - b[k]));
export const sum = (values) => [...values].reduce((a, b) => a + b, 0);
export const largest = (values) => [...values].reduce((a, b) => Math.max(a, b), -Infinity);
export const lengthOf = (mesh, edges) => sum(placesOf(mesh, edges, 2).map(([a, b]) => distance(a, b)));
export const measureOf = (mesh) => sum(rx.cellMeasures(mesh));
export const worstQuality = (mesh) => -largest(rx.cellQualities(mesh).map((quality) => -quality));

/** A mesh with its points moved and its geometry dropped, as a file would give it. */
export function bare(mesh, move = (point) => point, more = {}) {
  const { dimension, cells, regions, facets, labels } = mesh;
  const coordinates = pointsOf(mesh).flatMap(move);
  return created({ dimension, spaceDimension: 3, coordinates, cells, regions, facets, labels, ...more });
}

/** The facets of tetrahedra as a surface, with a region for each label. */
export const skinOf = ({ coordinates, facets, labels }) =>
  created({ spaceDimension: 3, coordinates, cells: facets, regions: labels });

/** The unit ball, from a cube's grid whose shells are made round. */
export function ball(cells) {
  const grid = cube(cells);
  const round = (point) => {
    const p = point.map((x) => 2 * x - 1);
    return p.map((x) => (x * Math.max(...p.map(Math.abs))) / (Math.hypot(...p) || 1));
  };
  return bare(grid, round, { labels: grid.labels.map(() => 1) });
}

export const sphere = (cells) => skinOf(ball(cells));

/** The surface through `at(u, v)` on a grid of the unit square. Points that coincide are one vertex. */
function sheet(columns, rows, at, regionAt = () => 1) {
  const numbers = new Map();
  const [coordinates, cells, regions] = [[], [], []];
  const vertexAt = (i, j) => {
    const point = at(i / columns, j / rows);
    const key = String(point.map((x) => Math.round(x * 1e9) + 0));
    if (!numbers.has(key)) numbers.set(key, coordinates.push(...point) / 3 - 1);
    return numbers.get(key);
  };
  for (let i = 0; i < columns; i++)
    for (let j = 0; j < rows; j++)
      for (const third of [vertexAt(i + 1, j), vertexAt(i, j + 1)].entries()) {
        const ends = [vertexAt(i, j), vertexAt(i + 1, j + 1)];
        const triangle = third[0] === 0 ? [ends[0], third[1], ends[1]] : [...ends, third[1]];
        if (new Set(triangle).size < 3) continue;
        cells.push(...triangle);
        regions.push(regionAt((i + 0.5) / columns, (j + 0.5) / rows));
      }
  return created({ spaceDimension: 3, coordinates, cells, regions });
}

/** The surface that a `profile` of [radius, z] sweeps around the z axis. */
export const revolved = (columns, rows, profile, regionAt?) =>
  sheet(
    columns,
    rows,
    (u, v) => {
      const [radius, z] = profile(v);
      return [radius * Math.cos(2 * Math.PI * u), radius * Math.sin(2 * Math.PI * u), z];
    },
    regionAt,
  );

export const torus = (columns, rows) =>
  revolved(columns, rows, (v) => [1 + 0.4 * Math.cos(2 * Math.PI * v), 0.4 * Math.sin(2 * Math.PI * v)]);

export function eulerCharacteristic(mesh) {
  const { vertexCount, cellCount, dimension } = mesh;
  const edges = rx.edgesOf(mesh).count;
  if (dimension === 2) return vertexCount - edges + cellCount;
  const outer = rx.cellNeighbors(mesh).filter((neighbor) => neighbor < 0).length;
  return vertexCount - edges + (4 * cellCount + outer) / 2 - cellCount;
}

/** A validated remeshing to a size, or to a metric. */
export function remeshed(mesh, size, options = {}) {
  const result = size.tensors ? rx.remeshToMetric(mesh, size, options) : rx.remeshToSize(mesh, size, options);
  return rx.unwrap(rx.validate(rx.unwrap(result).mesh));
}
