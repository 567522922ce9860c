import { grown } from '../../arrays.js';
import { limitExceeded } from '../../failure.js';

/** No half-edge, line, cell or vertex. */
export const NONE = -1;

/** A vertex inside a region. */
export const FREE = 0;
/** A vertex that moves and collapses only along its line. */
export const SLIDING = 1;
/** A corner or a required vertex. */
export const FIXED = 2;

/**
 * Numbers stored for a vertex: x, y; a, b, c of its metric M = FᵀF with F = [[a, b], [0, c]]; its curve parameter.
 * In this form a length is a sum of squares and √det M = ac, whatever the stretch.
 */
export const STRIDE = 6;
export const PARAMETER = 5;

// Cell t owns the half-edges 4t, 4t + 1 and 4t + 2, counterclockwise. Slot 4t + 3 holds facts about the cell.
export const next = (edge: number): number => ((edge & 3) === 2 ? edge - 2 : edge + 1);
export const previous = (edge: number): number => ((edge & 3) === 0 ? edge + 2 : edge - 1);

/** Room that is never written costs no memory, so small meshes take plenty and are seldom copied. */
const roomAfter = (count: number): number => count + Math.min(3 * count, Math.max(2 ** 21, count >> 1));

export interface Recorder {
  saveCell(edge: number): void;
  saveVertex(vertex: number): void;
}

/** The mesh while it is being changed: half-edges in flat arrays. The arrays are replaced when they grow. */
export class Triangulation {
  vertexEnd = 0;
  points: Float64Array;
  /** A half-edge that leaves each vertex; `NONE` once the vertex is removed. */
  edgeAt: Int32Array;
  kinds: Uint8Array;
  /** A cell of the background mesh at or near each vertex. */
  hints: Int32Array;
  /** 1 where a stage still has to deal with the vertex. */
  pending: Uint8Array;

  edgeEnd = 0;
  cellCount = 0;
  /** Each half-edge's first vertex, `NONE` in a removed cell. The cell's slot: its region. */
  origins: Int32Array;
  /** The opposite half-edge, `NONE` on the boundary. The cell's slot: 1 if the cell is required. */
  twins: Int32Array;
  /** 2 × the half-edge's line, plus 1 if it runs against the line; or `NONE`. The cell's slot: its latest `visit`. */
  marks: Int32Array;
  /** Numbers the searches, so that none has to clear its traces. */
  visit = 0;

  /** How often a vertex was added, moved or removed. */
  changes = 0;

  /** The result of `gather`. */
  fan = new Int32Array(64);
  /** A vertex in no cell, on which new positions are tried. */
  readonly probe: number;
  /** The removed cells form a list through their first `twins`. */
  freeCell = NONE;
  /** Told of each cell and vertex before it changes. */
  recorder: Recorder | undefined = undefined;

  constructor(
    vertexCount: number,
    cellCount: number,
    private readonly maxCells: number,
  ) {
    const vertexRoom = roomAfter(vertexCount + 4);
    this.points = new Float64Array(STRIDE * vertexRoom);
    this.edgeAt = new Int32Array(vertexRoom);
    this.kinds = new Uint8Array(vertexRoom);
    this.hints = new Int32Array(vertexRoom);
    this.pending = new Uint8Array(vertexRoom);
    const edgeRoom = 4 * roomAfter(cellCount + 4);
    this.origins = new Int32Array(edgeRoom);
    this.twins = new Int32Array(edgeRoom);
    this.marks = new Int32Array(edgeRoom);
    this.probe = vertexCount;
    this.edgeAt[this.probe] = NONE;
    this.vertexEnd = vertexCount + 1;
  }

  /** A new vertex with the place and metric of `model`. */
  addVertex(model: number, kind: number): number {
    if (this.vertexEnd === this.kinds.length) this.growVertices();
    const vertex = this.vertexEnd++;
    this.copyVertex(model, vertex);
    this.kinds[vertex] = kind;
    this.pending[vertex] = 1;
    this.changes++;
    return vertex;
  }

  copyVertex(from: number, to: number): void {
    const { points } = this;
    for (let k = 0; k < STRIDE; k++) points[STRIDE * to + k] = points[STRIDE * from + k];
    this.hints[to] = this.hints[from];
  }

  /** Gives a vertex the probe's place and metric. */
  moveToProbe(vertex: number): void {
    this.recorder?.saveVertex(vertex);
    this.copyVertex(this.probe, vertex);
    this.changes++;
  }

  /** The first half-edge of a new cell, whose half-edges are still to be set. */
  addCell(region: number): number {
    let edge = this.freeCell;
    if (edge !== NONE) this.freeCell = this.twins[edge];
    else {
      if (this.edgeEnd === this.origins.length) this.growCells();
      edge = this.edgeEnd;
      this.edgeEnd += 4;
      this.origins[edge] = NONE;
    }
    this.recorder?.saveCell(edge);
    this.origins[edge + 3] = region;
    this.cellCount++;
    return edge;
  }

  removeCell(edge: number): void {
    const first = edge & ~3;
    this.origins[first] = this.origins[first + 1] = this.origins[first + 2] = NONE;
    this.twins[first] = this.freeCell;
    this.freeCell = first;
    this.cellCount--;
  }

  /** Sets a half-edge, and points its twin and its origin at it. */
  setEdge(edge: number, origin: number, twin: number, mark: number): void {
    this.origins[edge] = origin;
    this.twins[edge] = twin;
    this.marks[edge] = mark;
    this.edgeAt[origin] = edge;
    if (twin !== NONE) this.twins[twin] = edge;
  }

  /** Puts the half-edges that leave a vertex in `fan`, counterclockwise from the boundary if any, and counts them. */
  gather(vertex: number): number {
    const { twins } = this;
    const start = this.edgeAt[vertex];
    let first = start;
    if (this.kinds[vertex] !== FREE) {
      while (twins[first] !== NONE) {
        first = next(twins[first]);
        if (first === start) break;
      }
    }
    let count = 0;
    let edge = first;
    do {
      if (count === this.fan.length) this.fan = grown(this.fan, new Int32Array(2 * count));
      this.fan[count++] = edge;
      edge = twins[previous(edge)];
    } while (edge !== first && edge !== NONE);
    return count;
  }

  /** The half-edge from one vertex to another, or `NONE`. Overwrites `fan`. */
  edgeBetween(from: number, to: number): number {
    const count = this.gather(from);
    for (let i = 0; i < count; i++) if (this.origins[next(this.fan[i])] === to) return this.fan[i];
    return NONE;
  }

  isRequired(edge: number): boolean {
    return this.twins[edge | 3] === 1;
  }

  private growVertices(): void {
    const room = roomAfter(this.kinds.length);
    this.points = grown(this.points, new Float64Array(STRIDE * room));
    this.edgeAt = grown(this.edgeAt, new Int32Array(room));
    this.kinds = grown(this.kinds, new Uint8Array(room));
    this.hints = grown(this.hints, new Int32Array(room));
    this.pending = grown(this.pending, new Uint8Array(room));
  }

  private growCells(): void {
    if (this.cellCount > 1.5 * this.maxCells + 1000)
      throw limitExceeded(`remeshing has passed the limit of ${this.maxCells} cells; raise maxCells or the sizes`);
    const room = 4 * roomAfter(this.origins.length / 4);
    this.origins = grown(this.origins, new Int32Array(room));
    this.twins = grown(this.twins, new Int32Array(room));
    this.marks = grown(this.marks, new Int32Array(room));
  }
}
