import type { Indices } from '../arrays.js';
import { invalidInput, type Failure } from '../failure.js';
import { describeCell, type Cells, type Naming } from './naming.js';
import { sideVertex, runsAlong } from './orientation.js';
import { findOverlap } from './overlap.js';
import { cellNeighbors, cellsAtVertices, edgesOf, type Connectivity } from './topology.js';

/** Beyond this, products of coordinates overflow. */
const LARGEST_COORDINATE = 1e75;

export function checkDimensions(dimension: number, spaceDimension: number): void {
  if (![2, 3].includes(dimension) || ![dimension, 3].includes(spaceDimension))
    throw invalidInput(`a mesh cannot have dimension ${dimension} and spaceDimension ${spaceDimension}`);
}

export function checkCoordinates(coordinates: ArrayLike<number>, spaceDimension: number, naming: Naming): void {
  for (let i = 0; i < coordinates.length; i++) {
    if (Math.abs(coordinates[i]) <= LARGEST_COORDINATE) continue;
    const vertex = naming.vertex(Math.floor(i / spaceDimension));
    throw invalidInput(`vertex ${vertex} has the coordinate ${coordinates[i]}; the limit is ±${LARGEST_COORDINATE}`);
  }
}

/** Checks that `table` holds whole rows of vertex indices. */
export function checkIndices(noun: string, table: ArrayLike<number>, width: number, vertexCount: number): void {
  if (table.length % width !== 0)
    throw invalidInput(`each ${noun} needs ${width} vertices, but ${table.length} are given in all`);
  for (let i = 0; i < table.length; i++) {
    const vertex = table[i];
    if (vertex >= 0 && vertex < vertexCount && (vertex | 0) === vertex) continue;
    const row = Math.floor(i / width);
    throw invalidInput(`${noun} ${row} has vertex ${vertex}, but the vertices are 0 to ${vertexCount - 1}`);
  }
}

export function checkLength(name: string, values: ArrayLike<number>, count: number, nouns: string): void {
  if (values.length !== count) throw invalidInput(`${name} has ${values.length} values for ${count} ${nouns}`);
}

export const flatCell = (mesh: Cells, cell: number, naming: Naming): Failure =>
  invalidInput(`${describeCell(mesh, cell, naming)} has no ${mesh.dimension === 2 ? 'area' : 'volume'}`);

/** The cells that have all of the given vertices. */
export function cellsWith(mesh: Connectivity, vertices: readonly number[]): number[] {
  const { starts, items } = cellsAtVertices(mesh);
  const width = mesh.dimension + 1;
  const found: number[] = [];
  for (let i = starts[vertices[0]]; i < starts[vertices[0] + 1]; i++) {
    let shared = 0;
    for (let k = 0; k < width; k++) if (vertices.includes(mesh.cells[items[i] * width + k])) shared++;
    if (shared === vertices.length) found.push(items[i]);
  }
  return found;
}

/** The number of triangles on each edge of `edgesOf`. */
export function trianglesOnEdges(mesh: Connectivity): Indices {
  const { count, ofCells } = edgesOf(mesh);
  const counts = new Int32Array(count);
  for (let side = 0; side < ofCells.length; side++) counts[ofCells[side]]++;
  return counts;
}

/** The same side as `side`, seen from the cell beyond it. */
function twinSide(mesh: Connectivity, neighbors: Indices, side: number): number {
  const width = mesh.dimension + 1;
  const cell = (side / width) | 0;
  let twin = neighbors[side] * width;
  while (neighbors[twin] !== cell) twin++;
  return twin;
}

/** The sides that must be facets whatever the regions are. */
export interface OpenSides {
  /** Sides with no cell beyond them. */
  readonly boundary: Indices;
  /** On a surface, one side for each edge where three or more triangles meet. */
  readonly seams: Indices;
}

/** Checks that positive cells meet side to side and do not overlap, and finds where they end. */
export function checkConformity(mesh: Cells, naming: Naming): OpenSides {
  return mesh.dimension < mesh.spaceDimension ? checkSurface(mesh, naming) : checkSolid(mesh, naming);
}

function checkSolid(mesh: Cells, naming: Naming): OpenSides {
  const { dimension } = mesh;
  const width = dimension + 1;
  const neighbors = cellNeighbors(mesh);
  const overlap = (a: number, b: number): Failure =>
    invalidInput(`${describeCell(mesh, a, naming)} overlaps ${describeCell(mesh, b, naming)}`);
  const refuseCrowded = (side: number, allowed: number): void => {
    const vertices = Array.from({ length: dimension }, (_, i) => sideVertex(mesh, side, i));
    const sharing = cellsWith(mesh, vertices);
    if (sharing.length <= allowed) return;
    const facet = `the ${dimension === 2 ? 'edge' : 'face'} with vertices ${vertices.map(naming.vertex).join(', ')}`;
    const cells = sharing.slice(0, 3).map((cell) => describeCell(mesh, cell, naming));
    throw invalidInput(`${facet} is in ${sharing.length} cells, which overlap: ${cells.join(', ')}`);
  };
  const open: number[] = [];
  for (let cell = 0, side = 0; side < neighbors.length; cell++) {
    for (let k = 0; k < width; k++, side++) {
      if (neighbors[side] < 0) open.push(side);
      if (neighbors[side] < cell) continue;
      const twin = twinSide(mesh, neighbors, side);
      const repeated = mesh.cells[twin] === mesh.cells[side];
      if (!repeated && !runsAlong(mesh, twin, sideVertex(mesh, side, 0), sideVertex(mesh, side, 1))) continue;
      refuseCrowded(side, 2);
      throw overlap(cell, neighbors[side]);
    }
  }
  for (const side of open) refuseCrowded(side, 1);
  const boundary = Int32Array.from(open);
  const pair = findOverlap(mesh, boundary);
  if (pair) throw overlap(...pair);
  return { boundary, seams: new Int32Array(0) };
}

function checkSurface(mesh: Cells, naming: Naming): OpenSides {
  const { cells } = mesh;
  const { count, ofCells } = edgesOf(mesh);
  const counts = trianglesOnEdges(mesh);
  const firstSides = new Int32Array(count).fill(-1);
  const boundary: number[] = [];
  const seams: number[] = [];
  const pair = (a: number, b: number): string =>
    [a, b].map((side) => describeCell(mesh, (side / 3) | 0, naming)).join(' and ');
  for (let side = 0; side < ofCells.length; side++) {
    const edge = ofCells[side];
    const first = firstSides[edge];
    if (first < 0) {
      firstSides[edge] = side;
      if (counts[edge] !== 2) (counts[edge] === 1 ? boundary : seams).push(side);
    } else if (cells[first] === cells[side]) throw invalidInput(`${pair(first, side)} are the same triangle`);
    else if (counts[edge] === 2 && sideVertex(mesh, first, 0) === sideVertex(mesh, side, 0))
      throw invalidInput(`${pair(first, side)} face opposite ways; a surface must have two distinct faces`);
  }
  return { boundary: Int32Array.from(boundary), seams: Int32Array.from(seams) };
}
