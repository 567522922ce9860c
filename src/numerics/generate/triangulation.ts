import { incircle } from 'robust-predicates';
import { grown, type Reals } from '../arrays.js';
import { leftOf } from '../geometry/segments.js';
import { next, previous, triangleOf } from '../mesh/half-edges.js';
import { boundsOf } from '../mesh/measure.js';

/** Vertices 0 to 3 are a frame around all the others, so that every real vertex has a closed fan. */
export const FRAME = 4;
export const NONE = -1;

/** A constrained Delaunay triangulation that grows. Triangle `t` has the half-edges 3t to 3t + 2, counterclockwise. */
export class Triangulation {
  vertexCount: number;
  triangleCount = 2;
  points: Float64Array;
  /** For each vertex: the wanted size, where the size field was last read, and a half-edge that leaves it. */
  sizes: Float64Array;
  hints: Int32Array;
  leaving: Int32Array;
  /** For each half-edge: its first vertex, its opposite, and the edge of the outline that it is, or `NONE`. */
  origins: Int32Array;
  twins: Int32Array;
  walls: Int32Array;
  /** For each triangle: the face of the outline that it is in, and what the front has noted of it. */
  faces: Int32Array;
  marks: Float64Array;
  /** After `findCavity`: the half-edges around the cavity, in order. After `fillCavity`: the triangles that fill it. */
  readonly rim: number[] = [];
  readonly cavity: number[] = [];
  rimCount = 0;
  private readonly pending: number[] = [];

  /** Holds the given points as the vertices from `FRAME` on; they are not yet in any triangle. */
  constructor(coordinates: Reals) {
    this.vertexCount = FRAME + coordinates.length / 2;
    const capacity = 2 * this.vertexCount;
    this.points = new Float64Array(2 * capacity);
    this.sizes = new Float64Array(capacity);
    this.hints = new Int32Array(capacity);
    this.leaving = new Int32Array(capacity);
    this.origins = new Int32Array(6 * capacity);
    this.twins = new Int32Array(6 * capacity);
    this.walls = new Int32Array(6 * capacity).fill(NONE);
    this.faces = new Int32Array(2 * capacity);
    this.marks = new Float64Array(2 * capacity);
    const { min, max, diagonal } = boundsOf({ coordinates, spaceDimension: 2 });
    const [left, bottom, right, top] = [min[0] - diagonal, min[1] - diagonal, max[0] + diagonal, max[1] + diagonal];
    this.points.set([left, bottom, right, bottom, right, top, left, top]);
    this.points.set(coordinates, 2 * FRAME);
    this.origins.set([0, 1, 2, 0, 2, 3]);
    this.twins.set([NONE, NONE, 3, 2, NONE, NONE]);
    this.leaving.set([0, 1, 2, 5]);
  }

  /** Makes room for this many more vertices. */
  reserve(count: number): void {
    const factor = Math.ceil((this.vertexCount + count) / this.sizes.length);
    if (factor <= 1) return;
    for (const key of ['points', 'sizes', 'marks'] as const)
      this[key] = grown(this[key], new Float64Array(factor * this[key].length));
    for (const key of ['hints', 'leaving', 'origins', 'twins', 'walls', 'faces'] as const)
      this[key] = grown(this[key], new Int32Array(factor * this[key].length));
  }

  addVertex(x: number, y: number): number {
    if (this.vertexCount === this.sizes.length) this.reserve(1);
    this.points[2 * this.vertexCount] = x;
    this.points[2 * this.vertexCount + 1] = y;
    return this.vertexCount++;
  }

  /** The triangle that holds the point, or `NONE` if the frame, or a wall where those block, is in the way. */
  locate(start: number, x: number, y: number, wallsBlock: boolean): number {
    const { points, origins, twins, walls } = this;
    // A walk that always tries the edges in one order can circle for ever where walls break the Delaunay property.
    for (let triangle = start, dice = 1; ; dice = (dice * 75 + 74) % 65537) {
      let exit = NONE;
      for (let k = 0, edge = 3 * triangle + (dice % 3); k < 3 && exit < 0; k++, edge = next(edge))
        if (leftOf(points, origins[edge], origins[next(edge)], x, y) < 0) exit = edge;
      if (exit < 0) return triangle;
      if (twins[exit] < 0 || (wallsBlock && walls[exit] >= 0)) return NONE;
      triangle = triangleOf(twins[exit]);
    }
  }

  circleHolds(triangle: number, x: number, y: number): boolean {
    const { points: p, origins } = this;
    const a = 2 * origins[3 * triangle];
    const b = 2 * origins[3 * triangle + 1];
    const c = 2 * origins[3 * triangle + 2];
    // Most signs are clear in plain arithmetic, and a call to the exact test boxes its arguments.
    const ax = p[a] - x;
    const ay = p[a + 1] - y;
    const bx = p[b] - x;
    const by = p[b + 1] - y;
    const cx = p[c] - x;
    const cy = p[c + 1] - y;
    const aa = ax * ax + ay * ay;
    const bb = bx * bx + by * by;
    const cc = cx * cx + cy * cy;
    const determinant = aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
    if (Math.abs(determinant) > 1e-14 * (aa * bb + bb * cc + cc * aa)) return determinant > 0;
    return incircle(p[a], p[a + 1], p[b], p[b + 1], p[c], p[c + 1], x, y) > 0;
  }

  /** Finds the triangles that a point in `triangle` would replace. False if it lies on a wall or a vertex. */
  findCavity(triangle: number, x: number, y: number): boolean {
    const { points, origins, twins, walls, pending, rim, cavity } = this;
    let waiting = 0;
    let found = 0;
    this.rimCount = 0;
    cavity[found++] = triangle;
    for (let k = 2; k >= 0; k--) pending[waiting++] = 3 * triangle + k;
    while (waiting > 0) {
      const edge = pending[--waiting];
      const twin = twins[edge];
      if (twin >= 0 && walls[edge] < 0 && this.circleHolds(triangleOf(twin), x, y)) {
        cavity[found++] = triangleOf(twin);
        pending[waiting++] = previous(twin);
        pending[waiting++] = next(twin);
      } else if (leftOf(points, origins[edge], origins[next(edge)], x, y) > 0) rim[this.rimCount++] = edge;
      else return false;
    }
    return true;
  }

  /** Replaces the cavity with a fan around `vertex`. Each new triangle's first half-edge is on the rim. */
  fillCavity(vertex: number): void {
    const { origins, twins, walls, faces, leaving, rim, rimCount, cavity, pending: saved } = this;
    const face = faces[cavity[0]];
    for (let i = 0; i < rimCount; i++) {
      saved[3 * i] = origins[rim[i]];
      saved[3 * i + 1] = twins[rim[i]];
      saved[3 * i + 2] = walls[rim[i]];
    }
    cavity[rimCount - 2] = this.triangleCount++;
    cavity[rimCount - 1] = this.triangleCount++;
    for (let i = 0; i < rimCount; i++) {
      const following = i + 1 === rimCount ? 0 : i + 1;
      const edge = 3 * cavity[i];
      origins[edge] = saved[3 * i];
      origins[edge + 1] = saved[3 * following];
      origins[edge + 2] = vertex;
      this.link(edge, saved[3 * i + 1], saved[3 * i + 2]);
      this.link(edge + 1, 3 * cavity[following] + 2, NONE);
      leaving[origins[edge]] = edge;
      faces[cavity[i]] = face;
    }
    leaving[vertex] = 3 * cavity[0] + 2;
  }

  /**
   *     c            c
   *   /   \        / | \      `edge` runs from a to b. Afterwards, the half-edge before it runs from c to d.
   *  a --> b  =>  a  |  b
   *   \   /        \ | /
   *     d            d
   */
  flip(edge: number): void {
    const { origins, twins, walls, leaving } = this;
    const twin = twins[edge];
    const ca = previous(edge);
    const db = previous(twin);
    const beyondCa = twins[ca];
    const wallCa = walls[ca];
    origins[edge] = origins[db];
    origins[twin] = origins[ca];
    this.link(edge, twins[db], walls[db]);
    this.link(twin, beyondCa, wallCa);
    this.link(ca, db, NONE);
    leaving[origins[edge]] = edge;
    leaving[origins[twin]] = twin;
    leaving[origins[next(edge)]] = next(edge);
    leaving[origins[next(twin)]] = next(twin);
  }

  /** Flips the given half-edges, and those that this affects, until all are Delaunay or walls. Empties the list. */
  restoreDelaunay(edges: number[], onFlip?: (edge: number) => void): void {
    const { points, origins, twins, walls } = this;
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      const twin = twins[edge];
      if (twin < 0 || walls[edge] >= 0) continue;
      const apex = origins[previous(twin)];
      if (!this.circleHolds(triangleOf(edge), points[2 * apex], points[2 * apex + 1])) continue;
      onFlip?.(edge);
      this.flip(edge);
      edges.push(edge, next(edge), twin, next(twin));
    }
  }

  private link(edge: number, twin: number, wall: number): void {
    this.twins[edge] = twin;
    this.walls[edge] = wall;
    if (twin < 0) return;
    this.twins[twin] = edge;
    this.walls[twin] = wall;
  }
}
