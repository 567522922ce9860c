import { settleAround, settleSpokes } from './delaunay.js';
import { Disc, findProbe } from './disc.js';
import { splitCell } from './edits.js';
import { areResolved, cellQuality, edgeLength, fractionAt, turnsLeft } from './measures.js';
import { qualityAt, removeVertex } from './remove.js';
import { probeBetween, verticesAlong } from './lines.js';
import { canSplit, splitAtProbe } from './split.js';
import { FIXED, FREE, NONE, STRIDE, grown, next, previous, type Triangulation } from './triangulation.js';
import type { Work } from './work.js';

/** No vertex is placed closer than this to another. */
const ROOM = 0.68;
/** Nor closer than this to a line. */
const LINE_ROOM = 0.4;
/** The longest edge on which a cell is built. */
const LONGEST_BASE = 1.6;
/** A cell whose sides are all below this is finished. */
const FINISHED = 1.3;

/**
 * Fills the regions with vertices at unit spacing, row by row from the lines: each edge of the front proposes the apex
 * of its ideal cell. The old free vertices are `pending`: they keep the mesh valid ahead of the front, and go as it passes.
 */
export function advanceFront(work: Work): void {
  new Front(work).run();
}

class Front {
  private readonly mesh: Triangulation;
  private readonly disc: Disc;
  private queue = new Int32Array(256);
  private size = 0;

  constructor(private readonly work: Work) {
    this.mesh = work.mesh;
    this.disc = new Disc(work.mesh, ROOM);
  }

  run(): void {
    const { mesh } = this;
    const oldEnd = mesh.vertexEnd;
    for (let vertex = 0; vertex < oldEnd; vertex++) mesh.pending[vertex] = mesh.kinds[vertex] === FREE ? 1 : 0;
    this.work.lines.forEach((line, index) => {
      if (line.status !== 'hidden') for (const vertex of verticesAlong(this.work, index)) this.keep(vertex);
    });
    for (let vertex = 0; vertex < oldEnd; vertex++) if (mesh.kinds[vertex] === FIXED) this.keep(vertex);
    this.drain();
    // Where no front has come, as to a fine spot in a coarse mesh, one starts from what is there.
    for (let vertex = 0; vertex < mesh.vertexEnd; vertex++) {
      if (mesh.edgeAt[vertex] === NONE) continue;
      if (mesh.pending[vertex]) this.keep(vertex);
      this.seedFrom(vertex);
      this.drain();
    }
  }

  /** Makes a vertex part of the front, and clears the old ones from around it. */
  private keep(vertex: number): void {
    const { mesh } = this;
    mesh.pending[vertex] = 0;
    for (let i = mesh.gather(vertex) - 1; i >= 0; i--) {
      const neighbor = mesh.origins[next(mesh.fan[i])];
      if (!mesh.pending[neighbor] || edgeLength(mesh.points, vertex, neighbor) >= ROOM) continue;
      if (!removeVertex(this.work, neighbor)) mesh.pending[neighbor] = 0;
      i = mesh.gather(vertex);
    }
    this.push(vertex);
  }

  private push(vertex: number): void {
    if (this.size === this.queue.length) this.queue = grown(this.queue, new Int32Array(2 * this.size));
    this.queue[this.size++] = vertex;
  }

  private drain(): void {
    for (let head = 0; head < this.size; head++) this.surround(this.queue[head]);
    this.size = 0;
  }

  /** Builds on the edges of a vertex until every cell around it is finished or has no room. */
  private surround(vertex: number): void {
    const { mesh } = this;
    for (let count = mesh.gather(vertex), i = 0; i < count; i++) {
      const edge = mesh.fan[i];
      const { points, origins, pending } = mesh;
      const b = origins[next(edge)];
      const c = origins[previous(edge)];
      if ((pending[b] && pending[c]) || mesh.isRequired(edge)) continue;
      const toB = pending[b] ? Infinity : edgeLength(points, vertex, b);
      const toC = pending[c] ? Infinity : edgeLength(points, vertex, c);
      if (toB < FINISHED && toC < FINISHED && edgeLength(points, b, c) < FINISHED) continue;
      const visit = this.changes;
      if (toB < LONGEST_BASE) this.buildOn(edge);
      if (toC < LONGEST_BASE && visit === this.changes) this.buildOn(previous(edge));
      if (visit === this.changes) continue;
      count = mesh.gather(vertex);
      i = -1;
    }
  }
  private changes = 0;

  private buildOn(edge: number): void {
    const { mesh } = this;
    const { points, origins, probe, kinds, hints } = mesh;
    const a = origins[edge];
    const b = origins[next(edge)];
    aimAtApex(points, a, b, probe, a, b);
    if (findProbe(mesh, edge) === NONE) return;
    hints[probe] = hints[kinds[a] <= kinds[b] ? a : b];
    this.work.background.read(mesh, probe);
    aimAtApex(points, a, b, probe, probe, probe);
    const cell = findProbe(mesh, edge);
    if (cell === NONE) return;
    this.work.background.read(mesh, probe);
    if (areResolved(points, probe, a) && areResolved(points, probe, b)) this.place(cell);
  }

  /** Starts a front on an edge that is far too long, with a vertex one unit along it. */
  private seedFrom(vertex: number): void {
    const { mesh } = this;
    for (let count = mesh.gather(vertex), i = 0; i < count; i++) {
      const edge = mesh.fan[i];
      const far = mesh.origins[next(edge)];
      const length = edgeLength(mesh.points, vertex, far);
      if (length < 2 || mesh.marks[edge] !== NONE) continue;
      const changes = this.changes;
      probeBetween(this.work, vertex, far, fractionAt(mesh.points, vertex, far, 1 / length));
      const cell = findProbe(mesh, edge);
      if (cell !== NONE && areResolved(mesh.points, mesh.probe, vertex)) this.place(cell);
      if (changes === this.changes) continue;
      this.drain();
      count = mesh.gather(vertex);
      i = -1;
    }
  }

  /** Puts a vertex like the probe in the cell of `edge`, if there is room. */
  private place(edge: number): void {
    const { mesh, disc } = this;
    const { points, pending, probe } = mesh;
    disc.search(probe, edge);
    if (disc.lineSquare < LINE_ROOM * LINE_ROOM) return;
    for (let i = 0; i < disc.count; i++) {
      const near = disc.vertices[i];
      // An old vertex stays if its own metric is much finer: it marks something that the front would step over.
      if (!pending[near] || edgeLength(points, probe, near) > 1.5 * ROOM) return;
    }
    const vertex = this.insert(edge);
    if (vertex === NONE) return;
    for (let i = 0; i < disc.count; i++) if (disc.vertices[i] !== vertex) removeVertex(this.work, disc.vertices[i]);
    mesh.pending[vertex] = 0;
    this.changes++;
    this.push(vertex);
  }

  private insert(edge: number): number {
    const { mesh, disc } = this;
    const { points, origins, probe } = mesh;
    for (let i = 0; i < disc.count; i++) {
      const old = disc.vertices[i];
      if (qualityAt(mesh, mesh.gather(old), probe) < 0.05) continue;
      mesh.copyVertex(probe, old);
      settleSpokes(mesh, old);
      settleAround(mesh, old);
      return old;
    }
    let flattest = edge;
    let lowest = Infinity;
    for (let side = edge & ~3, end = side + 3; side < end; side++) {
      const quality = turnsLeft(points, probe, origins[side], origins[next(side)])
        ? cellQuality(points, probe, origins[side], origins[next(side)])
        : -1;
      if (quality >= lowest) continue;
      lowest = quality;
      flattest = side;
    }
    if (lowest < 1e-6 && mesh.marks[flattest] === NONE && canSplit(mesh, flattest))
      return splitAtProbe(this.work, flattest);
    if (lowest < 0) return NONE;
    const vertex = mesh.addVertex(probe, FREE);
    splitCell(mesh, edge, vertex);
    settleAround(mesh, vertex);
    return vertex;
  }
}

/** Moves `target` to the left of a→b, one unit from both; each side is measured between its end and `atA` or `atB`. */
function aimAtApex(points: Float64Array, a: number, b: number, target: number, atA: number, atB: number): void {
  const [p, q, r, s] = [STRIDE * a, STRIDE * b, STRIDE * atA, STRIDE * atB];
  const fa = (points[p + 2] + points[q + 2] + points[r + 2] + points[s + 2]) / 4;
  const fb = (points[p + 3] + points[q + 3] + points[r + 3] + points[s + 3]) / 4;
  const fc = (points[p + 4] + points[q + 4] + points[r + 4] + points[s + 4]) / 4;
  const ex = points[q] - points[p];
  const ey = points[q + 1] - points[p + 1];
  const eu = fa * ex + fb * ey;
  const ev = fc * ey;
  const square = eu * eu + ev * ev;
  const height = Math.sqrt(Math.max(1 - square / 4, 0.5) / square);
  const dy = (height * eu) / fc;
  points[STRIDE * target] = points[p] + ex / 2 + (-height * ev - fb * dy) / fa;
  points[STRIDE * target + 1] = points[p + 1] + ey / 2 + dy;
}
