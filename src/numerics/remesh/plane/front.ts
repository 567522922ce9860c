import { grown } from '../../arrays.js';
import { guessApex, refineApex } from './apex.js';
import { settleAround, settleSpokes } from './delaunay.js';
import { Disc, findProbe } from './disc.js';
import { probeBetween, verticesAlong } from './lines.js';
import { areResolved, edgeLength, fractionAt, squareFrom, strainOf } from './measures.js';
import { qualityAt, removeVertex } from './remove.js';
import { insertProbe } from './split.js';
import { FREE, NONE, next, previous, type Triangulation } from './triangulation.js';
import type { Work } from './work.js';

/** No vertex is placed closer than this to another; `steer` moves the bound within its range. */
const ROOM = 0.68;
const LEAST_ROOM = 0.6;
const MOST_ROOM = 0.74;
/** The longest edge on which a cell is built. */
const LONGEST_BASE = 1.6;
/** A cell whose sides are all below this is finished. */
const FINISHED = 1.3;
/** An edge this long that no front has come to starts one. */
const SEED = 2;
/** How far the room moves for each finished vertex, over the mean strain of its edges. */
const GAIN = 0.02;

/**
 * Replaces the `pending` free vertices by others at unit spacing, row by row from the lines and the vertices that stay:
 * each edge of the front proposes the apex of its ideal cell. The old vertices keep the mesh valid ahead of the front,
 * and go as it passes.
 */
export function advanceFront(work: Work): void {
  new Front(work).run();
}

/** 1 for the corners of each cell that has a `pending` one. */
function zoneOfPending({ origins, pending, edgeEnd, vertexEnd }: Triangulation): Uint8Array {
  const zone = new Uint8Array(vertexEnd);
  for (let first = 0; first < edgeEnd; first += 4) {
    const a = origins[first];
    const b = origins[first + 1];
    const c = origins[first + 2];
    if (a !== NONE && pending[a] | pending[b] | pending[c]) zone[a] = zone[b] = zone[c] = 1;
  }
  return zone;
}

class Front {
  private readonly mesh: Triangulation;
  private readonly disc: Disc;
  private queue = new Int32Array(256);
  private size = 0;
  private readonly bases = new Int32Array(32);
  private readonly misfits = new Float64Array(32);
  private baseCount = 0;

  constructor(private readonly work: Work) {
    this.mesh = work.mesh;
    this.disc = new Disc(work.mesh, ROOM);
  }

  run(): void {
    const { mesh, work } = this;
    const { pending, kinds, vertexEnd } = mesh;
    const zone = zoneOfPending(mesh);
    for (let vertex = 0; vertex < vertexEnd; vertex++) if (kinds[vertex] !== FREE) pending[vertex] = 0;
    const waiting = zone.map((inZone, vertex) => inZone & ~pending[vertex]);
    const start = (vertex: number): void => {
      if (waiting[vertex]) this.keep(vertex);
      waiting[vertex] = 0;
    };
    work.lines.forEach((line, index) => line.status === 'hidden' || verticesAlong(work, index).forEach(start));
    for (let vertex = waiting.indexOf(1); vertex >= 0; vertex = waiting.indexOf(1, vertex)) start(vertex);
    this.drain();
    this.fillGaps(zone);
  }

  /** Starts fronts where none has come, or one has gone round a fine spot in a coarse mesh. */
  private fillGaps(zone: Uint8Array): void {
    const { mesh } = this;
    for (let vertex = 0; vertex < mesh.vertexEnd; vertex++) {
      if (mesh.edgeAt[vertex] === NONE || (vertex < zone.length && !zone[vertex])) continue;
      if (mesh.pending[vertex]) this.keep(vertex);
      this.drain();
      while (this.seedFrom(vertex));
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
    for (let head = 0; head < this.size; head++) while (this.buildBeside(this.queue[head]));
    this.size = 0;
  }

  /** Places one vertex next to this one. False once every cell around it is finished or has no room. */
  private buildBeside(vertex: number): boolean {
    const { mesh } = this;
    const count = mesh.gather(vertex);
    const { points, origins, pending, fan } = mesh;
    this.baseCount = 0;
    let strain = 0;
    for (let i = 0; i < count; i++) {
      const edge = fan[i];
      const b = origins[next(edge)];
      const c = origins[previous(edge)];
      const toB = pending[b] ? Infinity : squareFrom(points, vertex, b);
      const toC = pending[c] ? Infinity : squareFrom(points, vertex, c);
      if (toB < SEED ** 2) strain += strainOf(toB);
      if (toB < FINISHED ** 2 && toC < FINISHED ** 2 && squareFrom(points, b, c) < FINISHED ** 2) continue;
      if (toB < LONGEST_BASE ** 2) this.addBase(edge, toB);
      if (toC < LONGEST_BASE ** 2) this.addBase(previous(edge), toC);
    }
    for (let i = 0; i < this.baseCount; i++) if (this.buildOn(this.bases[i])) return true;
    this.steer(strain / count);
    return false;
  }

  /** Fronts that close in leave short edges, and those that spread out long ones. This holds the mean length at 1. */
  private steer(strain: number): void {
    this.disc.radius = Math.max(LEAST_ROOM, Math.min(MOST_ROOM, this.disc.radius - GAIN * strain));
  }

  /** Keeps the bases in order, the nearest to unit length first: a row built on too short ones would stay too dense. */
  private addBase(edge: number, square: number): void {
    const { bases, misfits } = this;
    if (this.baseCount === bases.length) return;
    const misfit = square + 1 / square;
    let at = this.baseCount++;
    for (; at > 0 && misfits[at - 1] > misfit; at--) {
      bases[at] = bases[at - 1];
      misfits[at] = misfits[at - 1];
    }
    bases[at] = edge;
    misfits[at] = misfit;
  }

  private buildOn(edge: number): boolean {
    const { mesh } = this;
    const apex = mesh.origins[previous(edge)];
    if (mesh.isRequired(edge)) return false;
    guessApex(mesh, edge);
    if (!mesh.pending[apex] && squareFrom(mesh.points, apex, mesh.probe) < LEAST_ROOM ** 2) return false;
    return this.place(refineApex(mesh, this.work.background, edge));
  }

  /** Starts a front on each edge of a vertex that is far too long, one unit along it. True if any started. */
  private seedFrom(vertex: number): boolean {
    const { mesh } = this;
    let started = false;
    for (let i = mesh.gather(vertex) - 1; i >= 0; i--) {
      const edge = mesh.fan[i];
      const far = mesh.origins[next(edge)];
      if (squareFrom(mesh.points, vertex, far) < SEED || mesh.marks[edge] !== NONE) continue;
      const length = edgeLength(mesh.points, vertex, far);
      if (length < SEED) continue;
      probeBetween(this.work, vertex, far, fractionAt(mesh.points, vertex, far, 1 / length));
      if (!this.place(findProbe(mesh, edge))) continue;
      this.drain();
      started = true;
      i = Math.min(i, mesh.gather(vertex));
    }
    return started;
  }

  /** Puts a vertex like the probe in the cell of `edge`, if there is room. If not, nothing changes, not even `fan`. */
  private place(edge: number): boolean {
    if (edge === NONE) return false;
    const { mesh, disc } = this;
    const { points, origins, pending, probe } = mesh;
    if (!disc.search(probe, edge)) return false;
    // An old vertex stays if its own metric is much finer: it marks something that the front would step over.
    for (let i = 0; i < disc.count; i++) if (edgeLength(points, probe, disc.vertices[i]) > 1.5 * ROOM) return false;
    for (let side = edge & ~3, end = side + 3; side < end; side++)
      if (!pending[origins[side]] && !areResolved(points, probe, origins[side])) return false;
    let vertex = this.moveOldVertex();
    if (vertex === NONE) vertex = insertProbe(this.work, edge);
    if (vertex === NONE) return false;
    for (let i = 0; i < disc.count; i++) if (disc.vertices[i] !== vertex) removeVertex(this.work, disc.vertices[i]);
    mesh.pending[vertex] = 0;
    this.push(vertex);
    return true;
  }

  /** Moving an old vertex to the probe saves both adding one and removing one. */
  private moveOldVertex(): number {
    const { mesh, disc } = this;
    for (let i = 0; i < disc.count; i++) {
      const old = disc.vertices[i];
      if (qualityAt(mesh, mesh.gather(old), mesh.probe) < 0.05) continue;
      mesh.moveToProbe(old);
      settleSpokes(mesh, old);
      settleAround(mesh, old);
      return old;
    }
    return NONE;
  }
}
