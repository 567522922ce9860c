// Cuts a mesh into pieces that can be remeshed apart, and joins them again. The cuts stay exactly as they are.
import type { Indices } from '../arrays.js';
import { meshOf, type Mesh } from '../mesh/mesh.js';
import { joinIndices, simplexKey } from '../mesh/rows.js';
import { CELL_EDGES, cellsAtVertices } from '../mesh/topology.js';
import { Cuts, SHARED } from './cuts.js';
import { allRows, indicesWhere, joinExcerpts, pickIndices, renumberedRows, type Excerpt } from './excerpts.js';

/** The label of the facets and ridges that a cut makes. */
export const CUT = -(2 ** 31);

export interface Piece {
  /** Its cuts are required facets with the label `CUT`. */
  readonly mesh: Mesh;
  /** For each of the mesh's required vertices, its number in the whole mesh. */
  readonly pins: Indices;
}

const NONE: Indices = new Int32Array(0);

function withoutRepeats(table: Indices, width: number): Indices {
  const rows = new Map<string, number>();
  for (let row = 0; row * width < table.length; row++) rows.set(simplexKey(table, width, row), row);
  return pickIndices(table, width, Int32Array.from(rows.values()));
}

function edgesOfTriangles(triangles: Indices): Indices {
  const ends = CELL_EDGES[2].flat();
  return new Int32Array(2 * triangles.length).map((_, i) => triangles[3 * Math.floor(i / 6) + ends[i % 6]]);
}

/** The cuts around a part, as the facets and ridges of a mesh without geometry. */
function wallsOf(cuts: Cuts, part: number, numbers: Indices): Excerpt {
  const { dimension } = cuts.mesh;
  // On a surface, several cells of the part can meet at one side.
  const facets = withoutRepeats(cuts.sidesOf(part), dimension);
  const ridges = dimension === 3 ? withoutRepeats(edgesOfTriangles(facets), 2) : NONE;
  const [labels, ridgeLabels] = [facets.length / dimension, ridges.length / 2].map((n) => new Int32Array(n).fill(CUT));
  const mesh = { ...cuts.mesh, facets, labels, ridges, ridgeLabels, geometry: undefined };
  return { mesh, numbers, cells: NONE, facets: allRows(labels.length), ridges: allRows(ridgeLabels.length) };
}

function marksOn(vertices: Indices, vertexCount: number): Uint8Array {
  const marks = new Uint8Array(vertexCount);
  for (let at = 0; at < vertices.length; at++) marks[vertices[at]] = 1;
  return marks;
}

/** Counts through what is marked; the rest gets −1. */
function numbered(marks: Uint8Array | Int32Array): [numbers: Int32Array, count: number] {
  const numbers = new Int32Array(marks.length);
  let count = 0;
  for (let at = 0; at < marks.length; at++) numbers[at] = marks[at] ? count++ : -1;
  return [numbers, count];
}

/** The cells of one part, in their order, as a mesh. */
export function pieceOf(cuts: Cuts, part: number): Piece {
  const { mesh, owners, vertexOwners } = cuts;
  const { dimension, corners, required } = mesh;
  const cells = indicesWhere(mesh.cellCount, (cell) => owners[cell] === part);
  const [numbers, vertexCount] = numbered(marksOn(pickIndices(mesh.cells, dimension + 1, cells), mesh.vertexCount));

  const isOwn = (parts: readonly number[]): boolean => parts.length === 1 && parts[0] === part;
  const facets = cuts.rowsWhere(mesh.facets, dimension, isOwn);
  const walls = wallsOf(cuts, part, numbers);
  const ridges = cuts.rowsWhere(mesh.ridges, 2, isOwn);
  const joined = joinExcerpts(mesh, [{ mesh, numbers, cells, facets, ridges }, walls], vertexCount);

  const pinned = marksOn(joinIndices(corners, required.vertices, required.edges, required.triangles), mesh.vertexCount);
  const pins = indicesWhere(numbers.length, (v) => numbers[v] >= 0 && (pinned[v] > 0 || vertexOwners[v] === SHARED));
  const kept = (table: Indices, width: number): Indices => {
    const rows = cuts.rowsWhere(table, width, (parts) => parts.includes(part));
    const frozen = width === dimension ? walls.mesh.facets : width === 2 ? walls.mesh.ridges : NONE;
    const renumbered = frozen.map((vertex) => numbers[vertex]);
    return withoutRepeats(joinIndices(renumberedRows(table, width, rows, numbers), renumbered), width);
  };
  const vertices = pins.map((vertex) => numbers[vertex]);
  const fixed = { vertices, edges: kept(required.edges, 2), triangles: kept(required.triangles, 3) };
  return { mesh: meshOf({ ...joined, corners: kept(corners, 1), required: fixed }), pins };
}

/** All of a piece but its cuts. */
const insideOf = (mesh: Mesh, numbers: Indices): Excerpt => ({
  mesh,
  numbers,
  cells: allRows(mesh.cellCount),
  facets: indicesWhere(mesh.labels.length, (facet) => mesh.labels[facet] !== CUT),
  ridges: indicesWhere(mesh.ridgeLabels.length, (ridge) => mesh.ridgeLabels[ridge] !== CUT),
});

/** The new numbers of a piece's vertices: a pin keeps the one that it has in `pinNumbers`, or gets one there. */
function numbersOf({ mesh, pins }: Piece, pinNumbers: Int32Array, first: number): [numbers: Indices, next: number] {
  const numbers = new Int32Array(mesh.vertexCount).fill(-1);
  let next = first;
  pins.forEach((pin, i) => (numbers[mesh.required.vertices[i]] = pinNumbers[pin]));
  for (let vertex = 0; vertex < numbers.length; vertex++) if (numbers[vertex] < 0) numbers[vertex] = next++;
  pins.forEach((pin, i) => (pinNumbers[pin] = numbers[mesh.required.vertices[i]]));
  return [numbers, next];
}

export interface Joined {
  readonly mesh: Mesh;
  /** The new numbers of the vertices on the cuts. */
  readonly seam: Indices;
  /** The cells of the parts that stayed, by their old numbers. They come first, and the pieces' follow in turn. */
  readonly kept: Indices;
}

/** The whole mesh again, with pieces, remeshed or not, in place of the first parts. Any later parts stay as they are. */
export function joinPieces(cuts: Cuts, pieces: readonly Piece[]): Joined {
  const { mesh: whole, owners, vertexOwners } = cuts;
  const kept = indicesWhere(whole.cellCount, (cell) => owners[cell] >= pieces.length);
  const [numbers, keptCount] = numbered(
    vertexOwners.map((owner) => Number(owner === SHARED || owner >= pieces.length)),
  );
  const stays = (parts: readonly number[]): boolean => parts.length > 1 || parts[0] >= pieces.length;
  const facets = cuts.rowsWhere(whole.facets, whole.dimension, stays);
  const excerpts: Excerpt[] = [
    { mesh: whole, numbers, cells: kept, facets, ridges: cuts.rowsWhere(whole.ridges, 2, stays) },
  ];
  let count = keptCount;
  for (const piece of pieces) {
    const [own, next] = numbersOf(piece, numbers, count);
    excerpts.push(insideOf(piece.mesh, own));
    count = next;
  }
  const renumbered = (table: Indices): Indices => table.map((vertex) => numbers[vertex]);
  const { vertices, edges, triangles } = whole.required;
  const mesh = meshOf({
    ...joinExcerpts(whole, excerpts, count),
    corners: renumbered(whole.corners),
    required: { vertices: renumbered(vertices), edges: renumbered(edges), triangles: renumbered(triangles) },
  });
  return { mesh, seam: renumbered(cuts.sharedVertices()), kept };
}

/** 1 for the cells within so many layers of some vertices, and 0 for the rest. */
export function cellsAround(mesh: Mesh, vertices: Indices, layers: number): Int32Array {
  const { starts, items } = cellsAtVertices(mesh);
  const width = mesh.dimension + 1;
  const near = new Int32Array(mesh.cellCount);
  const seen = marksOn(vertices, mesh.vertexCount);
  const queue = new Int32Array(mesh.vertexCount + vertices.length);
  queue.set(vertices);
  for (let layer = 0, next = 0, count = vertices.length; layer < layers; layer++)
    for (const end = count; next < end; next++)
      for (let at = starts[queue[next]]; at < starts[queue[next] + 1]; at++) {
        near[items[at]] = 1;
        for (let k = 0; k < width; k++) {
          const vertex = mesh.cells[items[at] * width + k];
          if (!seen[vertex]) queue[count++] = vertex;
          seen[vertex] = 1;
        }
      }
  return near;
}

/** The vertices of the cells that are marked with a value other than 0. */
export function verticesOfCells({ cells, dimension, vertexCount }: Mesh, marks: Indices): Indices {
  const used = new Uint8Array(vertexCount);
  for (let cell = 0, at = 0; cell < marks.length; cell++, at += dimension + 1)
    for (let k = 0; marks[cell] && k <= dimension; k++) used[cells[at + k]] = 1;
  return indicesWhere(vertexCount, (vertex) => used[vertex] > 0);
}
