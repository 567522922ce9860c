import { grown, type Indices } from '../../arrays.js';

/** For a triangle's corner k, the steps to its next corner and to its previous one. */
export const NEXT = Int8Array.of(1, 1, -2);
export const PREVIOUS = Int8Array.of(2, -1, -1);

/**
 * A changing set of segments, triangles or tetrahedra that knows the simplices at each vertex.
 *
 * Each simplex has four slots, the unused ones -1, and `4 * simplex + k` names a corner. In a tetrahedron, the corners
 * c, c^1, c^2, c^3 are positively oriented whichever c is.
 */
export class Simplices {
  count = 0;
  /** Simplices are numbered below this; a removed one has -1 as its first vertex. */
  end = 0;
  vertices: Int32Array;
  tags: Int32Array;
  costs: Float64Array;
  /** The corners at vertex v are `corners[starts[v]]` and the `sizes[v] - 1` after it. */
  corners = new Int32Array(0);
  starts = new Int32Array(0);
  sizes = new Int32Array(0);
  /** Filled by `around`. */
  found: Int32Array = new Int32Array(64);
  private rooms = new Int32Array(0);
  private used = 0;
  /** Removed simplices are chained through their tags. */
  private free = -1;

  constructor(
    readonly width: number,
    table: Indices,
    tags: Indices | undefined,
    vertexCapacity: number,
  ) {
    this.count = this.end = table.length / width;
    this.vertices = new Int32Array(4 * this.count).fill(-1);
    for (let s = 0; s < this.count; s++)
      for (let k = 0; k < width; k++) this.vertices[4 * s + k] = table[width * s + k];
    this.tags = tags ? tags.slice() : new Int32Array(this.count).map((_, s) => s);
    this.costs = new Float64Array(this.count);
    this.index(vertexCapacity);
  }

  reserveVertices(capacity: number): void {
    this.starts = grown(this.starts, new Int32Array(capacity));
    this.sizes = grown(this.sizes, new Int32Array(capacity));
    this.rooms = grown(this.rooms, new Int32Array(capacity));
  }

  /** The corner of the simplex that is at the vertex, or -1. */
  cornerAt(simplex: number, vertex: number): number {
    const v = this.vertices;
    const at = 4 * simplex;
    return v[at] === vertex
      ? at
      : v[at + 1] === vertex
        ? at + 1
        : v[at + 2] === vertex
          ? at + 2
          : v[at + 3] === vertex
            ? at + 3
            : -1;
  }

  /** Lists in `found` the corners at a of the simplices on the edge ab, and counts them. */
  around(a: number, b: number): number {
    if (this.found.length < this.sizes[a]) this.found = new Int32Array(2 * this.sizes[a]);
    const { vertices: v, corners, found } = this;
    let count = 0;
    for (let i = this.starts[a], end = i + this.sizes[a]; i < end; i++) {
      const c = corners[i];
      if (v[c ^ 1] === b || v[c ^ 2] === b || v[c ^ 3] === b) found[count++] = c;
    }
    return count;
  }

  /** A simplex other than `except` with the vertices a, b and c, or -1. For an edge, give b twice. */
  find(a: number, b: number, c: number, except = -1): number {
    const { vertices: v, corners } = this;
    for (let i = this.starts[a], end = i + this.sizes[a]; i < end; i++) {
      const corner = corners[i];
      const x = v[corner ^ 1];
      const y = v[corner ^ 2];
      const z = v[corner ^ 3];
      if ((x === b || y === b || z === b) && (x === c || y === c || z === c) && corner >> 2 !== except)
        return corner >> 2;
    }
    return -1;
  }

  /** Adds a copy of a simplex with another vertex at one corner. */
  addCone(corner: number, apex: number, cost: number): void {
    let simplex = this.free;
    if (simplex >= 0) this.free = this.tags[simplex];
    else if ((simplex = this.end++) === this.tags.length) this.reserve(16 + Math.ceil(1.5 * simplex));
    const { vertices } = this;
    for (let k = 0; k < this.width; k++) {
      const vertex = k === (corner & 3) ? apex : vertices[(corner & ~3) + k];
      vertices[4 * simplex + k] = vertex;
      if (this.sizes[vertex] === this.rooms[vertex]) this.widen(vertex);
      this.corners[this.starts[vertex] + this.sizes[vertex]++] = 4 * simplex + k;
    }
    this.tags[simplex] = this.tags[corner >> 2];
    this.costs[simplex] = cost;
    this.count++;
  }

  /** Takes a simplex from its vertices' lists. It can still be copied until it is released. */
  detach(simplex: number): void {
    const { corners, starts, sizes } = this;
    for (let corner = 4 * simplex, end = corner + this.width; corner < end; corner++) {
      const vertex = this.vertices[corner];
      let i = starts[vertex];
      while (corners[i] !== corner) i++;
      corners[i] = corners[starts[vertex] + --sizes[vertex]];
    }
  }

  release(simplex: number): void {
    this.vertices[4 * simplex] = -1;
    this.tags[simplex] = this.free;
    this.free = simplex;
    this.count--;
  }

  /** Gives the vertices new numbers, closes the gaps, and sorts the simplices by their lowest vertex. */
  renumber(numbers: Indices, vertexCapacity: number): void {
    const { vertices, tags, costs, width, end } = this;
    const lowest = new Int32Array(end).fill(-1);
    const next = new Int32Array(vertexCapacity + 1);
    for (let s = 0; s < end; s++) {
      if (vertices[4 * s] < 0) continue;
      let low = vertexCapacity;
      for (let k = 0; k < width; k++) low = Math.min(low, numbers[vertices[4 * s + k]]);
      next[(lowest[s] = low) + 1]++;
    }
    for (let vertex = 0; vertex < vertexCapacity; vertex++) next[vertex + 1] += next[vertex];
    const capacity = Math.ceil(1.1 * this.count);
    this.vertices = new Int32Array(4 * capacity).fill(-1);
    this.tags = new Int32Array(capacity);
    this.costs = new Float64Array(capacity);
    for (let s = 0; s < end; s++) {
      if (lowest[s] < 0) continue;
      const to = next[lowest[s]]++;
      for (let k = 0; k < width; k++) this.vertices[4 * to + k] = numbers[vertices[4 * s + k]];
      this.tags[to] = tags[s];
      this.costs[to] = costs[s];
    }
    this.end = this.count;
    this.free = -1;
    this.index(vertexCapacity);
  }

  /** The vertices of all simplices, `width` each. Call `renumber` first. */
  table(): Int32Array {
    const { width } = this;
    const table = new Int32Array(width * this.count);
    for (let s = 0; s < this.count; s++)
      for (let k = 0; k < width; k++) table[width * s + k] = this.vertices[4 * s + k];
    return table;
  }

  private reserve(capacity: number): void {
    this.vertices = grown(this.vertices, new Int32Array(4 * capacity).fill(-1));
    this.tags = grown(this.tags, new Int32Array(capacity));
    this.costs = grown(this.costs, new Float64Array(capacity));
  }

  /** Moves a vertex's full list to the end of the store, with room to grow. */
  private widen(vertex: number): void {
    const size = this.sizes[vertex];
    const room = Math.max(this.width === 4 ? 32 : 8, size + (size >> 1));
    if (this.used + room > this.corners.length)
      this.corners = grown(this.corners, new Int32Array(Math.ceil(1.5 * (this.used + room))));
    this.corners.copyWithin(this.used, this.starts[vertex], this.starts[vertex] + size);
    this.starts[vertex] = this.used;
    this.rooms[vertex] = room;
    this.used += room;
  }

  private index(vertexCapacity: number): void {
    const { vertices, width } = this;
    const starts = (this.starts = new Int32Array(vertexCapacity));
    const sizes = (this.sizes = new Int32Array(vertexCapacity));
    const rooms = (this.rooms = new Int32Array(vertexCapacity));
    for (let corner = 0; corner < 4 * this.end; corner++) if (vertices[corner] >= 0) rooms[vertices[corner]]++;
    this.used = 0;
    for (let vertex = 0; vertex < vertexCapacity; vertex++) {
      starts[vertex] = this.used;
      if (rooms[vertex] > 0) this.used += rooms[vertex] += width === 4 ? 8 : 2;
    }
    this.corners = new Int32Array(Math.ceil(1.2 * this.used));
    for (let corner = 0; corner < 4 * this.end; corner++)
      if (vertices[corner] >= 0) this.corners[starts[vertices[corner]] + sizes[vertices[corner]]++] = corner;
  }
}
