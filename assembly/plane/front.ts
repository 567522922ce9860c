// Replaces the `pending` free vertices by others at unit spacing, row by row from the lines and the vertices that stay:
// each edge of the front proposes the apex of its ideal cell. The old vertices keep the mesh valid ahead of the front,
// and go as it passes.
import { FREE, NONE } from '../../src/numerics/remesh/plane/layout';
import { guessApex, refineApex } from './apex';
import { settleAround, settleSpokes } from './delaunay';
import { allocateDisc, discCount, findProbe, inDisc, searchDisc } from './disc';
import { probeBetween } from './lines';
import { areResolved, edgeLength, fractionAt, squareFrom, strainOf } from './measures';
import { qualityAt, removeVertex } from './remove';
import { insertProbe } from './split';
import { NO_FLAGS, NO_INTEGERS, NO_REALS, allocate, freeScratch, zeros } from '../common/tables';
import {
  edgeAt,
  fan,
  gather,
  isRequired,
  kinds,
  marks,
  mesh,
  moveToProbe,
  next,
  origins,
  pending,
  previous,
  probe,
} from './triangulation';

/** No vertex is placed closer than this to another; `steer` moves the bound within its range. */
const ROOM = 0.68;
const LEAST_ROOM = 0.6;
const MOST_ROOM = 0.74;
/** The longest edge on which a cell is built. */
const LONGEST_BASE = 1.6;
/** A cell whose sides are all below this is finished. */
const FINISHED = 1.3;
/** An edge this long that no front has come to starts one. */
const SEED: f64 = 2;
/** How far the room moves for each finished vertex, over the mean strain of its edges. */
const GAIN = 0.02;

const MOST_BASES = 32;

/** 1 for the corners of each cell that had a `pending` one; and for those of them that stay, until they join the front. */
let zone = NO_FLAGS;
let waiting = NO_FLAGS;
let queue = NO_INTEGERS;
let size: i32;
let bases = NO_INTEGERS;
let misfits = NO_REALS;
let baseCount: i32;
let radius: f64;

export function beginFront(): void {
  freeScratch();
  zone = zeros<u8>(mesh.vertexEnd);
  waiting = allocate<u8>(mesh.vertexEnd);
  queue = allocate<i32>(kinds.length);
  bases = allocate<i32>(MOST_BASES);
  misfits = allocate<f64>(MOST_BASES);
  allocateDisc();
  size = 0;
  radius = ROOM;
  for (let first = 0; first < mesh.edgeEnd; first += 4) {
    const a = origins[first];
    const b = origins[first + 1];
    const c = origins[first + 2];
    if (a !== NONE && pending[a] | pending[b] | pending[c]) zone[a] = zone[b] = zone[c] = 1;
  }
  for (let vertex = 0; vertex < mesh.vertexEnd; vertex++) {
    if (kinds[vertex] !== FREE) pending[vertex] = 0;
    waiting[vertex] = zone[vertex] & ~pending[vertex];
  }
}

export function startFrontAt(vertex: i32): void {
  if (waiting[vertex]) keep(vertex);
  waiting[vertex] = 0;
}

export function finishFront(): void {
  for (let vertex = 0; vertex < waiting.length; vertex++) startFrontAt(vertex);
  drain();
  fillGaps();
}

/** Starts fronts where none has come, or one has gone round a fine spot in a coarse mesh. */
function fillGaps(): void {
  for (let vertex = 0; vertex < mesh.vertexEnd; vertex++) {
    if (edgeAt[vertex] === NONE || (vertex < zone.length && !zone[vertex])) continue;
    if (pending[vertex]) keep(vertex);
    drain();
    while (seedFrom(vertex));
  }
}

/** Makes a vertex part of the front, and clears the old ones from around it. */
function keep(vertex: i32): void {
  pending[vertex] = 0;
  for (let i = gather(vertex) - 1; i >= 0; i--) {
    const neighbor = origins[next(fan[i])];
    if (!pending[neighbor] || edgeLength(vertex, neighbor) >= ROOM) continue;
    if (!removeVertex(neighbor)) pending[neighbor] = 0;
    i = gather(vertex);
  }
  push(vertex);
}

function push(vertex: i32): void {
  queue[size++] = vertex;
}

function drain(): void {
  for (let head = 0; head < size; head++) while (buildBeside(queue[head]));
  size = 0;
}

/** Places one vertex next to this one. False once every cell around it is finished or has no room. */
function buildBeside(vertex: i32): bool {
  const count = gather(vertex);
  baseCount = 0;
  let strain: f64 = 0;
  for (let i = 0; i < count; i++) {
    const edge = fan[i];
    const b = origins[next(edge)];
    const c = origins[previous(edge)];
    const toB = pending[b] ? Infinity : squareFrom(vertex, b);
    const toC = pending[c] ? Infinity : squareFrom(vertex, c);
    if (toB < SEED * SEED) strain += strainOf(toB);
    if (toB < FINISHED * FINISHED && toC < FINISHED * FINISHED && squareFrom(b, c) < FINISHED * FINISHED) continue;
    if (toB < LONGEST_BASE * LONGEST_BASE) addBase(edge, toB);
    if (toC < LONGEST_BASE * LONGEST_BASE) addBase(previous(edge), toC);
  }
  for (let i = 0; i < baseCount; i++) if (buildOn(bases[i])) return true;
  steer(strain / f64(count));
  return false;
}

/** Fronts that close in leave short edges, and those that spread out long ones. This holds the mean length at 1. */
function steer(strain: f64): void {
  radius = max(LEAST_ROOM, min(MOST_ROOM, radius - GAIN * strain));
}

/** Keeps the bases in order, the nearest to unit length first: a row built on too short ones would stay too dense. */
function addBase(edge: i32, square: f64): void {
  if (baseCount === MOST_BASES) return;
  const misfit = square + 1 / square;
  let at = baseCount++;
  for (; at > 0 && misfits[at - 1] > misfit; at--) {
    bases[at] = bases[at - 1];
    misfits[at] = misfits[at - 1];
  }
  bases[at] = edge;
  misfits[at] = misfit;
}

function buildOn(edge: i32): bool {
  const apex = origins[previous(edge)];
  if (isRequired(edge)) return false;
  guessApex(edge);
  if (!pending[apex] && squareFrom(apex, probe) < LEAST_ROOM * LEAST_ROOM) return false;
  return place(refineApex(edge));
}

/** Starts a front on each edge of a vertex that is far too long, one unit along it. True if any started. */
function seedFrom(vertex: i32): bool {
  let started = false;
  for (let i = gather(vertex) - 1; i >= 0; i--) {
    const edge = fan[i];
    const far = origins[next(edge)];
    if (squareFrom(vertex, far) < SEED || marks[edge] !== NONE) continue;
    const length = edgeLength(vertex, far);
    if (length < SEED) continue;
    probeBetween(vertex, far, fractionAt(vertex, far, 1 / length), NONE);
    if (!place(findProbe(edge))) continue;
    drain();
    started = true;
    i = min(i, gather(vertex));
  }
  return started;
}

/** Puts a vertex like the probe in the cell of `edge`, if there is room. If not, nothing changes, not even `fan`. */
function place(edge: i32): bool {
  if (edge === NONE) return false;
  if (!searchDisc(probe, edge, radius)) return false;
  // An old vertex stays if its own metric is much finer: it marks something that the front would step over.
  for (let i = 0; i < discCount; i++) if (edgeLength(probe, inDisc[i]) > 1.5 * ROOM) return false;
  for (let side = edge & ~3, end = side + 3; side < end; side++)
    if (!pending[origins[side]] && !areResolved(probe, origins[side])) return false;
  let vertex = moveOldVertex();
  if (vertex === NONE) vertex = insertProbe(edge);
  if (vertex === NONE) return false;
  for (let i = 0; i < discCount; i++) if (inDisc[i] !== vertex) removeVertex(inDisc[i]);
  pending[vertex] = 0;
  push(vertex);
  return true;
}

/** Moving an old vertex to the probe saves both adding one and removing one. */
function moveOldVertex(): i32 {
  for (let i = 0; i < discCount; i++) {
    const old = inDisc[i];
    if (qualityAt(gather(old), probe) < 0.05) continue;
    moveToProbe(old);
    settleSpokes(old);
    settleAround(old);
    return old;
  }
  return NONE;
}
