import type { Indices } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { CELL_SIDES } from '../mesh/topology.js';
import { indicesWhere } from './excerpts.js';

/** In place of an owner: cells of several parts hold the entity. */
export const SHARED = -1;
const UNSEEN = -2;

/** Where the parts of a mesh meet. It looks closely only there, so it costs little on a large mesh. */
export class Cuts {
  /** The part of each vertex, or `SHARED`. */
  readonly vertexOwners: Int32Array;
  /** The cells around each shared vertex. */
  private readonly stars = new Map<number, number[]>();

  constructor(
    readonly mesh: Mesh,
    readonly owners: Indices,
  ) {
    const { cells, cellCount } = mesh;
    const width = mesh.dimension + 1;
    const found = (this.vertexOwners = new Int32Array(mesh.vertexCount).fill(UNSEEN));
    for (let cell = 0, at = 0; cell < cellCount; cell++)
      for (let k = 0; k < width; k++, at++)
        found[cells[at]] = found[cells[at]] === UNSEEN || found[cells[at]] === owners[cell] ? owners[cell] : SHARED;
    for (let at = 0; at < cells.length; at++) {
      if (found[cells[at]] !== SHARED) continue;
      const star = this.stars.get(cells[at]) ?? [];
      this.stars.set(cells[at], star);
      star.push(Math.floor(at / width));
    }
  }

  /** The parts whose cells hold all these vertices, which one cell at least does. */
  partsAt(vertices: Indices): number[] {
    const own = vertices.find((vertex) => this.vertexOwners[vertex] !== SHARED);
    if (own !== undefined) return [this.vertexOwners[own]];
    const [first, ...others] = [...vertices].map((vertex) => this.stars.get(vertex) ?? []);
    const cells = first.filter((cell) => others.every((star) => star.includes(cell)));
    return [...new Set(cells.map((cell) => this.owners[cell]))];
  }

  /** The rows of a table of vertices whose parts pass a test. */
  rowsWhere(table: Indices, width: number, test: (parts: readonly number[]) => boolean): Indices {
    return indicesWhere(table.length / width, (row) => test(this.partsAt(table.subarray(row * width, (row + 1) * width))));
  }

  /** The vertices of the sides that a part shares with others, facing outwards. */
  sidesOf(part: number): Indices {
    const { cells, dimension } = this.mesh;
    const touching = new Set([...this.stars.values()].flat().filter((cell) => this.owners[cell] === part));
    const sides = [...touching].flatMap((cell) =>
      CELL_SIDES[dimension].map((side) => Int32Array.from(side, (k) => cells[cell * (dimension + 1) + k])),
    );
    return Int32Array.from(sides.filter((side) => this.partsAt(side).length > 1).flatMap((side) => [...side]));
  }
}
