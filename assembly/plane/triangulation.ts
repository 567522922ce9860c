// The mesh while it is being changed: half-edges in flat tables.
import { FREE, NONE, STRIDE, VERTEX_BYTES } from '../../src/numerics/remesh/plane/layout';
import { tooManyCells } from './host';
import { NO_FLAGS, NO_INTEGERS, NO_REALS, allocate, freeBytes, keepTables, outOfRoom } from '../common/tables';
import { endTrial, saveCell, saveVertex } from './trial';

// Cell t owns the half-edges 4t, 4t + 1 and 4t + 2, counterclockwise. Slot 4t + 3 holds facts about the cell.
export function next(edge: i32): i32 {
  return (edge & 3) === 2 ? edge - 2 : edge + 1;
}

export function previous(edge: i32): i32 {
  return (edge & 3) === 0 ? edge + 2 : edge - 1;
}

export let points = NO_REALS;
/** A half-edge that leaves each vertex; `NONE` once the vertex is removed. */
export let edgeAt = NO_INTEGERS;
export let kinds = NO_FLAGS;
/** A cell of the background mesh at or near each vertex. */
export let hints = NO_INTEGERS;
/** 1 where a stage still has to deal with the vertex. */
export let pending = NO_FLAGS;

/** Each half-edge's first vertex, `NONE` in a removed cell. The cell's slot: its region. */
export let origins = NO_INTEGERS;
/** The opposite half-edge, `NONE` on the boundary. The cell's slot: 1 if the cell is required. */
export let twins = NO_INTEGERS;
/** 2 × the half-edge's line, plus 1 if it runs against the line; or `NONE`. The cell's slot: its latest visit. */
export let marks = NO_INTEGERS;

/** The result of `gather`. */
export let fan = NO_INTEGERS;
/** A vertex in no cell, on which new positions are tried. */
export let probe: i32;

@unmanaged
export class Counts {
  vertexEnd: i32;
  edgeEnd: i32;
  cellCount: i32;
  /** The removed cells form a list through their first `twins`. */
  freeCell: i32;
  /** How often a vertex was added, moved or removed. */
  changes: i32;
}

export const mesh = changetype<Counts>(memory.data(offsetof<Counts>()));

let visit = 0;
let mostCells = 0;

/** Takes the rest of the memory, but for the passes' scratch. */
export function allocateTriangulation(vertexCount: i32, cellCount: i32, cellLimit: i32): void {
  const room = i32(freeBytes() / VERTEX_BYTES);
  if (room <= max(vertexCount, cellCount >> 1)) outOfRoom();
  points = allocate<f64>(STRIDE * room);
  edgeAt = allocate<i32>(room);
  kinds = allocate<u8>(room).clear(vertexCount + 1);
  hints = allocate<i32>(room);
  pending = allocate<u8>(room).clear(vertexCount + 1);
  fan = allocate<i32>(room);
  origins = allocate<i32>(8 * room);
  twins = allocate<i32>(8 * room);
  marks = allocate<i32>(8 * room);
  keepTables();
  probe = vertexCount;
  edgeAt[probe] = NONE;
  mesh.vertexEnd = vertexCount + 1;
  mesh.edgeEnd = 4 * cellCount;
  mesh.cellCount = cellCount;
  mesh.freeCell = NONE;
  mesh.changes = visit = 0;
  mostCells = cellLimit;
  endTrial();
}

/** Numbers the searches, so that none has to clear its traces. */
export function nextVisit(): i32 {
  return ++visit;
}

/** A new vertex with the place and metric of `model`. */
export function addVertex(model: i32, kind: i32): i32 {
  const vertex = mesh.vertexEnd++;
  kinds.require(mesh.vertexEnd);
  copyVertex(model, vertex);
  kinds[vertex] = u8(kind);
  pending[vertex] = 1;
  mesh.changes++;
  return vertex;
}

function copyVertex(from: i32, to: i32): void {
  for (let k = 0; k < STRIDE; k++) points[STRIDE * to + k] = points[STRIDE * from + k];
  hints[to] = hints[from];
}

/** Gives a vertex the probe's place and metric. */
export function moveToProbe(vertex: i32): void {
  saveVertex(vertex);
  copyVertex(probe, vertex);
  mesh.changes++;
}

/** The first half-edge of a new cell, whose half-edges are still to be set. */
export function addCell(region: i32): i32 {
  let edge = mesh.freeCell;
  if (edge !== NONE) mesh.freeCell = twins[edge];
  else {
    if (mesh.cellCount > mostCells) tooManyCells();
    edge = mesh.edgeEnd;
    mesh.edgeEnd += 4;
    origins.require(mesh.edgeEnd);
    origins[edge] = NONE;
    twins[edge + 3] = marks[edge + 3] = 0;
  }
  saveCell(edge);
  origins[edge + 3] = region;
  mesh.cellCount++;
  return edge;
}

export function removeCell(edge: i32): void {
  const first = edge & ~3;
  origins[first] = origins[first + 1] = origins[first + 2] = NONE;
  twins[first] = mesh.freeCell;
  mesh.freeCell = first;
  mesh.cellCount--;
}

/** Sets a half-edge, and points its twin and its origin at it. */
export function setEdge(edge: i32, origin: i32, twin: i32, mark: i32): void {
  origins[edge] = origin;
  twins[edge] = twin;
  marks[edge] = mark;
  edgeAt[origin] = edge;
  if (twin !== NONE) twins[twin] = edge;
}

/** Puts the half-edges that leave a vertex in `fan`, counterclockwise from the boundary if any, and counts them. */
export function gather(vertex: i32): i32 {
  const start = edgeAt[vertex];
  let first = start;
  if (kinds[vertex] !== FREE) {
    while (twins[first] !== NONE) {
      first = next(twins[first]);
      if (first === start) break;
    }
  }
  let count = 0;
  let edge = first;
  do {
    fan[count++] = edge;
    edge = twins[previous(edge)];
  } while (edge !== first && edge !== NONE);
  return count;
}

/** The half-edge from one vertex to another, or `NONE`. Overwrites `fan`. */
export function edgeBetween(from: i32, to: i32): i32 {
  const count = gather(from);
  for (let i = 0; i < count; i++) if (origins[next(fan[i])] === to) return fan[i];
  return NONE;
}

export function isRequired(edge: i32): bool {
  return twins[edge | 3] === 1;
}
