import { cachedBy, type Indices } from '../arrays.js';
import type { Mesh } from './mesh.js';

export type Connectivity = Pick<Mesh, 'dimension' | 'vertexCount' | 'cells'>;

/** Lists of indices: list `i` is `items[starts[i]]` to `items[starts[i + 1] - 1]`. */
export interface Lists {
  readonly starts: Indices;
  readonly items: Indices;
}

export interface Edges {
  readonly count: number;
  /** Two vertices an edge, the lower first; edges are sorted by their lower vertex. */
  readonly vertices: Indices;
  /** Each cell's edges, in the order of `CELL_EDGES`. */
  readonly ofCells: Indices;
}

/** Side `k` of a cell is opposite its vertex `k`. These are its local vertices, ordered so that it faces outwards. */
export const CELL_SIDES = {
  2: [
    [1, 2],
    [2, 0],
    [0, 1],
  ],
  3: [
    [1, 2, 3],
    [0, 3, 2],
    [0, 1, 3],
    [0, 2, 1],
  ],
} as const;

/** The local vertices of a cell's edges. A triangle's edge `k` is its side `k`. */
export const CELL_EDGES = {
  2: CELL_SIDES[2],
  3: [
    [0, 1],
    [0, 2],
    [0, 3],
    [1, 2],
    [1, 3],
    [2, 3],
  ],
} as const;

const starCache = new WeakMap<Indices, Lists>();
const neighborCache = new WeakMap<Indices, Indices>();
const sideCache = new WeakMap<Indices, WeakMap<Indices, Indices>>();
const edgeCache = new WeakMap<Indices, Edges>();
const adjacencyCache = new WeakMap<Indices, Lists>();

// Each long loop has a function of its own: what follows one is compiled before it has ever run, and then thrown away.
function countValues(table: Indices, counts: Int32Array): void {
  for (let i = 0; i < table.length; i++) counts[table[i]]++;
}

function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

function fillRows(table: Indices, width: number, next: Int32Array, items: Int32Array): void {
  for (let row = 0, i = 0; i < table.length; row++) for (let k = 0; k < width; k++) items[next[table[i++]]++] = row;
}

/** For each value below `count`, the rows of `table` (each `width` wide) that hold it, in rising order. */
export function rowsByValue(table: Indices, width: number, count: number): Lists {
  const starts = new Int32Array(count + 1);
  countValues(table, starts.subarray(1));
  accumulate(starts);
  const items = new Int32Array(table.length);
  fillRows(table, width, starts.slice(0, count), items);
  return { starts, items };
}

/** The cells around each vertex. */
export function cellsAtVertices({ cells, dimension, vertexCount }: Connectivity): Lists {
  return cachedBy(starCache, cells, () => rowsByValue(cells, dimension + 1, vertexCount));
}

/** The cell beyond each side of each cell, or -1 on the boundary. */
export function cellNeighbors(mesh: Connectivity): Indices {
  return cachedBy(neighborCache, mesh.cells, () => {
    const { cells, dimension } = mesh;
    const neighbors = new Int32Array(cells.length).fill(-1);
    (dimension === 2 ? pairEdges : pairFaces)(cells, cellsAtVertices(mesh), neighbors);
    return neighbors;
  });
}

function pairEdges(cells: Indices, { starts, items }: Lists, neighbors: Int32Array): void {
  for (let cell = 0, base = 0; base < cells.length; cell++, base += 3) {
    for (let k = 0, a = cells[base + 1], b = cells[base + 2]; k < 3; a = b, b = cells[base + k++]) {
      for (let i = starts[a], end = starts[a + 1]; i < end && neighbors[base + k] < 0; i++) {
        const at = 3 * items[i];
        if (at <= base || (cells[at] !== b && cells[at + 1] !== b && cells[at + 2] !== b)) continue;
        const apex = cells[at] ^ cells[at + 1] ^ cells[at + 2] ^ a ^ b;
        neighbors[base + k] = items[i];
        neighbors[cells[at] === apex ? at : cells[at + 1] === apex ? at + 1 : at + 2] = cell;
      }
    }
  }
}

function pairFaces(cells: Indices, stars: Lists, neighbors: Int32Array): void {
  for (let side = 0; side < cells.length; side++) {
    if (neighbors[side] >= 0) continue;
    const beyond = findSide(cells, 4, stars, cells[side ^ 1], cells[side ^ 2], cells[side ^ 3], side >> 2);
    if (beyond < 0) continue;
    neighbors[side] = beyond >> 2;
    neighbors[beyond] = side >> 2;
  }
}

/** For each facet, a side that it is: `cell * (dimension + 1) + k`, or -1 if no cell has it. */
export function facetSides(mesh: Connectivity & Pick<Mesh, 'facets'>): Indices {
  const byFacets = cachedBy(sideCache, mesh.cells, () => new WeakMap());
  return cachedBy(byFacets, mesh.facets, () => findFacets(mesh));
}

function findFacets(mesh: Connectivity & Pick<Mesh, 'facets'>): Indices {
  const { cells, dimension, facets } = mesh;
  const stars = cellsAtVertices(mesh);
  const sides = new Int32Array(facets.length / dimension);
  for (let facet = 0, at = 0; facet < sides.length; facet++, at += dimension) {
    const third = dimension === 3 ? facets[at + 2] : -1;
    sides[facet] = findSide(cells, dimension + 1, stars, facets[at], facets[at + 1], third, -1);
  }
  return sides;
}

/** The side with vertices a, b and (unless -1) c, in the first cell after `after` that has it. */
function findSide(cells: Indices, width: number, stars: Lists, a: number, b: number, c: number, after: number): number {
  const { starts, items } = stars;
  for (let i = starts[a], end = starts[a + 1]; i < end; i++) {
    if (items[i] <= after) continue;
    let others = 0;
    let side = -1;
    for (let at = items[i] * width, last = at + width; at < last; at++) {
      const vertex = cells[at];
      if (vertex !== a && vertex !== b && vertex !== c) {
        others++;
        side = at;
      }
    }
    if (others === 1) return side;
  }
  return -1;
}

/** The mesh's edges, each once. */
export function edgesOf(mesh: Connectivity): Edges {
  return cachedBy(edgeCache, mesh.cells, () => listEdges(mesh));
}

function listEdges(mesh: Connectivity): Edges {
  const { cells, dimension, vertexCount } = mesh;
  const width = dimension + 1;
  const perCell = CELL_EDGES[dimension].length;
  const localEdge = new Int32Array(width * width);
  CELL_EDGES[dimension].forEach(([i, j], k) => (localEdge[i * width + j] = localEdge[j * width + i] = k));
  const { starts, items } = cellsAtVertices(mesh);
  const ofCells = new Int32Array((cells.length / width) * perCell);
  const vertices = new Int32Array(2 * ofCells.length);
  const latestEdgeTo = new Int32Array(vertexCount).fill(-1);
  let count = 0;
  for (let low = 0; low < vertexCount; low++) {
    const first = count;
    for (let s = starts[low]; s < starts[low + 1]; s++) {
      const base = items[s] * width;
      let i = 0;
      while (cells[base + i] !== low) i++;
      for (let j = 0; j < width; j++) {
        const high = cells[base + j];
        if (high <= low) continue;
        if (latestEdgeTo[high] < first) {
          vertices[2 * count] = low;
          vertices[2 * count + 1] = high;
          latestEdgeTo[high] = count++;
        }
        ofCells[items[s] * perCell + localEdge[i * width + j]] = latestEdgeTo[high];
      }
    }
  }
  return { count, vertices: vertices.slice(0, 2 * count), ofCells };
}

/** The vertices that share an edge with each vertex. */
export function vertexNeighbors(mesh: Connectivity): Lists {
  return cachedBy(adjacencyCache, mesh.cells, () => listNeighbors(mesh));
}

function listNeighbors(mesh: Connectivity): Lists {
  const { vertices } = edgesOf(mesh);
  const { starts, items: edges } = rowsByValue(vertices, 2, mesh.vertexCount);
  const items = new Int32Array(edges.length);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++)
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++)
      items[i] = vertices[2 * edges[i]] + vertices[2 * edges[i] + 1] - vertex;
  return { starts, items };
}
