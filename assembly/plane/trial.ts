// Records a run of changes, so that they can be kept if they lower the energy and taken back if not.
import { NONE, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { cellEnergy } from './energy';
import { NO_INTEGERS, NO_REALS, allocate } from '../common/tables';
import { Counts, fan, gather, hints, kinds, marks, mesh, origins, points, setEdge, twins } from './triangulation';

/** A saved cell: its first half-edge, then 4 origins, 3 twins and 3 marks. */
const CELL = 11;
/** A saved vertex: its number, its hint and its point. */
const VERTEX = 2 + STRIDE;

let isRecording = false;
let cells = NO_INTEGERS;
let cellsEnd: i32;
let vertices = NO_REALS;
let verticesEnd: i32;
let energyBefore: f64;
const COUNTS_BEFORE = memory.data(offsetof<Counts>());

export function allocateTrial(): void {
  cells = allocate<i32>(kinds.length);
  vertices = allocate<f64>(kinds.length >> 1);
}

export function beginTrial(): void {
  cellsEnd = verticesEnd = 0;
  energyBefore = 0;
  memory.copy(COUNTS_BEFORE, changetype<usize>(mesh), offsetof<Counts>());
  isRecording = true;
}

/** Each cell and vertex is passed to these two before it changes. */
export function saveCell(edge: i32): void {
  if (isRecording) recordCell(edge);
}

export function saveVertex(vertex: i32): void {
  if (isRecording) recordVertex(vertex);
}

function recordCell(edge: i32): void {
  const first = edge & ~3;
  for (let at = 0; at < cellsEnd; at += CELL) if (cells[at] === first) return;
  const at = cellsEnd;
  cells.require(at + CELL);
  cells[at] = first;
  cells[at + 4] = origins[first + 3];
  for (let k = 0; k < 3; k++) {
    cells[at + 1 + k] = origins[first + k];
    cells[at + 5 + k] = twins[first + k];
    cells[at + 8 + k] = marks[first + k];
  }
  cellsEnd += CELL;
  energyBefore += energyOf(first);
}

function recordVertex(vertex: i32): void {
  for (let i = gather(vertex) - 1; i >= 0; i--) recordCell(fan[i]);
  const at = verticesEnd;
  vertices.require(at + VERTEX);
  vertices[at] = vertex;
  vertices[at + 1] = hints[vertex];
  for (let k = 0; k < STRIDE; k++) vertices[at + 2 + k] = points[STRIDE * vertex + k];
  verticesEnd += VERTEX;
}

/** How far the changes so far have lowered the energy. */
export function gainOfTrial(): f64 {
  let gain = energyBefore;
  for (let at = 0; at < cellsEnd; at += CELL) gain -= energyOf(cells[at]);
  return gain;
}

export function endTrial(): void {
  isRecording = false;
}

export function undoTrial(): void {
  endTrial();
  for (let at = verticesEnd - VERTEX; at >= 0; at -= VERTEX) {
    const vertex = i32(vertices[at]);
    hints[vertex] = i32(vertices[at + 1]);
    for (let k = 0; k < STRIDE; k++) points[STRIDE * vertex + k] = vertices[at + 2 + k];
  }
  // Latest first: a cell saved late may point at a neighbor's new side, which that neighbor's record then corrects.
  for (let at = cellsEnd - CELL; at >= 0; at -= CELL) {
    const first = cells[at];
    for (let k = 0; k < 4; k++) origins[first + k] = cells[at + 1 + k];
    if (cells[at + 1] === NONE) twins[first] = cells[at + 5];
    else for (let k = 0; k < 3; k++) setEdge(first + k, cells[at + 1 + k], cells[at + 5 + k], cells[at + 8 + k]);
  }
  memory.copy(changetype<usize>(mesh), COUNTS_BEFORE, offsetof<Counts>());
}

export function energyOf(first: i32): f64 {
  return origins[first] === NONE ? 0 : cellEnergy(origins[first], origins[first + 1], origins[first + 2]);
}
