import type { Indices } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { CELL_SIDES } from '../mesh/topology.js';
import { indicesWhere } from './excerpts.js';

/** In place of an owner: cells of several parts hold the entity. */
export const SHARED = -1;
const UNSEEN = -2;

function ownersOfVertices({ cells, dimension, vertexCount }: Mesh, owners: Indices): Int32Array {
  const found = new Int32Array(vertexCount).fill(UNSEEN);
  for (let cell = 0, at = 0; cell < owners.length; cell++)
    for (let k = 0; k <= dimension; k++, at++) {
      const known = found[cells[at]];
      if (known !== owners[cell]) found[cells[at]] = known === UNSEEN ? owners[cell] : SHARED;
    }
  return found;
}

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
    const { cells } = mesh;
    const width = mesh.dimension + 1;
    const found = (this.vertexOwners = ownersOfVertices(mesh, owners));
    for (let at = 0; at < cells.length; at++) {
      if (found[cells[at]] !== SHARED) continue;
      const star = this.stars.get(cells[at]) ?? [];
      this.stars.set(cells[at], star);
      star.push(Math.floor(at / width));
    }
  }

  /** The parts whose cells hold all the vertices of a row, which one cell at least does. */
  private partsAt(table: ArrayLike<number>, width: number, row: number): number[] {
    const at = row * width;
    for (let k = 0; k < width; k++)
      if (this.vertexOwners[table[at + k]] !== SHARED) return [this.vertexOwners[table[at + k]]];
    const parts: number[] = [];
    for (const cell of this.stars.get(table[at]) ?? []) {
      let k = 1;
      while (k < width && this.stars.get(table[at + k])?.includes(cell)) k++;
      if (k === width && !parts.includes(this.owners[cell])) parts.push(this.owners[cell]);
    }
    return parts;
  }

  sharedVertices(): Indices {
    return Int32Array.from(this.stars.keys()).sort();
  }

  /** The rows of a table of vertices whose parts pass a test. */
  rowsWhere(table: Indices, width: number, test: (parts: readonly number[]) => boolean): Indices {
    return indicesWhere(table.length / width, (row) => test(this.partsAt(table, width, row)));
  }

  /** The vertices of the sides that a part shares with others, facing outwards. */
  sidesOf(part: number): Indices {
    const { cells, dimension } = this.mesh;
    const touching = new Set<number>();
    for (const star of this.stars.values()) for (const cell of star) if (this.owners[cell] === part) touching.add(cell);
    const side = new Int32Array(dimension);
    const shared: number[] = [];
    for (const cell of touching)
      for (const corners of CELL_SIDES[dimension]) {
        for (let k = 0; k < dimension; k++) side[k] = cells[cell * (dimension + 1) + corners[k]];
        if (this.partsAt(side, dimension, 0).length > 1) shared.push(...side);
      }
    return Int32Array.from(shared);
  }
}
