import { grown } from '../../arrays.js';
import type { ShapedSpaceMesh } from '../../geometry/surface/fit.js';
import { linesOf, trianglesOf } from '../../geometry/surface/skin.js';
import type { TensorInterpolation } from '../../metric/interpolation.js';
import type { Metric } from '../../metric/metric.js';
import { Background } from './background.js';
import { STRIDE, tetrahedronCost, triangleCost } from './measures.js';
import { sortByPlace } from './order.js';
import { NEXT, PREVIOUS, Simplices } from './simplices.js';

/** Where a vertex or an edge lies, and so where it may move: in a region, on a patch, on a line, or nowhere. */
export const INSIDE = 0;
export const ON_PATCH = 1;
export const ON_LINE = 2;
export const FIXED = 3;

/** A mesh in space while it changes. A surface is the same thing without tetrahedra: its `cells` are its `skin`. */
export class Workspace {
  /** Tetrahedra are tagged with their region. */
  readonly cells: Simplices;
  /** Triangles and lines are tagged with the input's triangle or line that they came from. */
  readonly skin: Simplices;
  readonly lines: Simplices;
  /** Required edges, and the sides of required triangles. */
  readonly keptEdges: Simplices;
  readonly keptTriangles: Simplices;
  readonly isVolume: boolean;
  readonly background: Background;

  vertexCount: number;
  /** Vertices are numbered below this; a removed one has no cells. */
  vertexEnd: number;
  points: Float64Array;
  ranks: Uint8Array;
  /** A background cell near each vertex. */
  hints: Int32Array;
  /** The `clock` when the cells at each vertex last changed; sweeps skip what they have already seen. */
  stamps: Int32Array;
  clock = 0;
  /** The number that each fixed vertex of the input has now. */
  readonly numbers: Int32Array;
  /** Filled by `gather`. */
  neighbors: Int32Array = new Int32Array(256);
  private marks: Int32Array;
  private mark = 0;
  private readonly layers: readonly Simplices[];

  constructor(input: ShapedSpaceMesh, metric: Metric, interpolation?: TensorInterpolation) {
    const { vertexCount, required } = input;
    const capacity = Math.ceil(1.1 * vertexCount) + 16;
    const layer = (width: number, table: Readonly<Int32Array>): Simplices =>
      new Simplices(width, table, undefined, capacity);
    const sides = [...required.triangles].flatMap((a, i) => [a, required.triangles[i + NEXT[i % 3]]]);
    this.isVolume = input.dimension === 3;
    this.skin = layer(3, trianglesOf(input));
    this.cells = this.isVolume ? new Simplices(4, input.cells, input.regions, capacity) : this.skin;
    this.lines = layer(2, linesOf(input));
    this.keptEdges = layer(2, Int32Array.from([...required.edges, ...sides]));
    this.keptTriangles = layer(3, required.triangles);
    this.layers = [...new Set([this.cells, this.skin, this.lines, this.keptEdges, this.keptTriangles])];

    this.vertexCount = this.vertexEnd = vertexCount;
    this.points = new Float64Array(STRIDE * capacity);
    this.ranks = new Uint8Array(capacity);
    this.hints = new Int32Array(capacity);
    this.stamps = new Int32Array(capacity);
    this.marks = new Int32Array(capacity);
    this.numbers = new Int32Array(vertexCount).map((_, vertex) => vertex);
    for (const vertex of trianglesOf(input)) this.ranks[vertex] = ON_PATCH;
    for (const vertex of linesOf(input)) this.ranks[vertex] = ON_LINE;
    for (const fixed of [input.corners, required.vertices, required.edges, required.triangles])
      for (const vertex of fixed) this.ranks[vertex] = FIXED;
    this.background = new Background(input, metric, interpolation);
    this.background.readInput(this.points, this.hints);
    const { cells } = this;
    for (let cell = 0; cell < cells.end; cell++) cells.costs[cell] = this.coneCost(4 * cell, cells.vertices[4 * cell]);
  }

  /** The cost of a cell with `apex` in place of the vertex at one corner. */
  coneCost(corner: number, apex: number): number {
    const v = this.cells.vertices;
    if (this.isVolume) return tetrahedronCost(this.points, apex, v[corner ^ 1], v[corner ^ 2], v[corner ^ 3]);
    return triangleCost(this.points, apex, v[corner + NEXT[corner & 3]], v[corner + PREVIOUS[corner & 3]]);
  }

  edgeRank(a: number, b: number): number {
    const { ranks } = this;
    if (ranks[a] === INSIDE || ranks[b] === INSIDE) return INSIDE;
    if (ranks[a] >= ON_LINE && ranks[b] >= ON_LINE) {
      if (this.keptEdges.find(a, b, b) >= 0) return FIXED;
      if (this.lines.find(a, b, b) >= 0) return ON_LINE;
    }
    return !this.isVolume || this.skin.find(a, b, b) >= 0 ? ON_PATCH : INSIDE;
  }

  /** Whether the triangle is one that no cavity may cross. */
  isWall(a: number, b: number, c: number): boolean {
    const { ranks } = this;
    if (ranks[a] === INSIDE || ranks[b] === INSIDE || ranks[c] === INSIDE) return false;
    return this.skin.find(a, b, c) >= 0 || this.keptTriangles.find(a, b, c) >= 0;
  }

  /** Lists in `neighbors` the other vertices of the simplices at `corners[from..to)`, each once, and counts them. */
  gather({ vertices }: Simplices, corners: Int32Array, from: number, to: number): number {
    if (this.neighbors.length < 3 * (to - from)) this.neighbors = new Int32Array(6 * (to - from));
    const { marks, neighbors } = this;
    if (this.mark === 0x3fffffff) marks.fill((this.mark = 0));
    const mark = ++this.mark;
    let count = 0;
    for (let i = from; i < to; i++) {
      for (let k = 1; k < 4; k++) {
        const vertex = vertices[corners[i] ^ k];
        if (vertex < 0 || marks[vertex] === mark) continue;
        marks[vertex] = mark;
        neighbors[count++] = vertex;
      }
    }
    return count;
  }

  gatherAt(vertex: number, layer: Simplices = this.cells): number {
    return this.gather(layer, layer.corners, layer.starts[vertex], layer.starts[vertex] + layer.sizes[vertex]);
  }

  /** A vertex to try things with, `fraction` of the way from a to b. It joins the mesh with its first cells. */
  trialVertex(a: number, b: number, fraction: number, rank: number): number {
    const vertex = this.vertexEnd;
    if (vertex === this.ranks.length) this.reserve(Math.ceil(1.5 * vertex));
    const { points } = this;
    for (let axis = 0; axis < 3; axis++) {
      const start = points[STRIDE * a + axis];
      points[STRIDE * vertex + axis] = start + fraction * (points[STRIDE * b + axis] - start);
    }
    this.ranks[vertex] = rank;
    this.hints[vertex] = this.hints[fraction < 0.5 ? a : b];
    return vertex;
  }

  trialCopy(vertex: number): number {
    const trial = this.trialVertex(vertex, vertex, 0, this.ranks[vertex]);
    for (let i = 0; i < STRIDE; i++) this.points[STRIDE * trial + i] = this.points[STRIDE * vertex + i];
    return trial;
  }

  readMetric(vertex: number): void {
    this.background.read(this.points, this.hints, vertex);
  }

  /** Closes the gaps that removed vertices and simplices left, and puts near ones next to each other in memory. */
  renumber(): void {
    const { points, ranks, hints, stamps, vertexCount } = this;
    const order = new Int32Array(vertexCount);
    for (let vertex = 0, i = 0; vertex < this.vertexEnd; vertex++)
      if (this.cells.sizes[vertex] > 0) order[i++] = vertex;
    sortByPlace(points, order);
    const capacity = Math.ceil(1.1 * vertexCount) + 16;
    const numbers = new Int32Array(this.vertexEnd).fill(-1);
    this.points = new Float64Array(STRIDE * capacity);
    this.ranks = new Uint8Array(capacity);
    this.hints = new Int32Array(capacity);
    this.stamps = new Int32Array(capacity);
    this.marks = new Int32Array(capacity);
    order.forEach((old, vertex) => {
      numbers[old] = vertex;
      for (let i = 0; i < STRIDE; i++) this.points[STRIDE * vertex + i] = points[STRIDE * old + i];
      this.ranks[vertex] = ranks[old];
      this.hints[vertex] = hints[old];
      this.stamps[vertex] = stamps[old];
    });
    this.numbers.forEach((old, i) => (this.numbers[i] = old < 0 ? -1 : numbers[old]));
    for (const layer of this.layers) layer.renumber(numbers, capacity);
    this.vertexEnd = vertexCount;
  }

  private reserve(capacity: number): void {
    this.points = grown(this.points, new Float64Array(STRIDE * capacity));
    this.ranks = grown(this.ranks, new Uint8Array(capacity));
    this.hints = grown(this.hints, new Int32Array(capacity));
    this.stamps = grown(this.stamps, new Int32Array(capacity));
    this.marks = grown(this.marks, new Int32Array(capacity));
    for (const layer of this.layers) layer.reserveVertices(capacity);
  }
}
