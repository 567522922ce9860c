// Tries changes of topology at a faulty cell, each followed by smoothing and flips in a patch around it.
import { FIXED, FREE, NONE } from '../../src/numerics/remesh/plane/layout';
import { LONG, SHORT } from '../../src/numerics/remesh/thresholds';
import { canFlip } from './delaunay';
import { flip } from './edits';
import { POOR, lowestQuality } from './energy';
import { edgeAhead, edgeBehind, followsCurve, lineAt, probeBetween } from './lines';
import { edgeLength, fractionAt, qualityFrom, squareFrom } from './measures';
import { flipSpokes } from './relax';
import { removeVertex } from './remove';
import { searchVertex, smoothVertex } from './smooth';
import { canSplit, splitAtProbe } from './split';
import { NO_INTEGERS, allocate, freeScratch } from '../common/tables';
import { allocateTrial, beginTrial, endTrial, gainOfTrial, undoTrial } from './trial';
import { fan, gather, kinds, marks, mesh, next, origins, previous, probe, twins } from './triangulation';

/** A cell of this quality in one corner's metric is not looked at in the others'. */
const SOUND = 0.9;
const SMALLEST_GAIN = 0.01;
/** No vertex leaves a line whose edge would then be longer. */
const LONGEST_MERGE = 1.7;

let patch = NO_INTEGERS;
let patchSize: i32;

export function beginRepair(): void {
  freeScratch();
  patch = allocate<i32>(kinds.length);
  allocateTrial();
}

function isNearUnit(a: i32, b: i32): bool {
  return abs(squareFrom(a, b) - 1.1) < 0.45;
}

export function isFaulty(first: i32): bool {
  if (origins[first] === NONE || (marks[first] | marks[first + 1] | marks[first + 2]) !== NONE) return false;
  const a = origins[first];
  const b = origins[first + 1];
  const c = origins[first + 2];
  // Most cells are plainly sound. The cell beyond a side measures it from its other end.
  if (isNearUnit(a, b) && isNearUnit(b, c) && isNearUnit(c, a) && qualityFrom(a, a, b, c) > SOUND) return false;
  for (let edge = first; edge < first + 3; edge++) {
    const length = lengthOf(edge);
    if (length > LONG || length < SHORT) return true;
  }
  return lowestQuality(a, b, c) < POOR;
}

/** The first faulty cell from the half-edge `from` on, or `NONE`. */
export function nextFault(from: i32): i32 {
  for (let first = from; first < mesh.edgeEnd; first += 4) if (isFaulty(first)) return first;
  return NONE;
}

function lengthOf(edge: i32): f64 {
  return edgeLength(origins[edge], origins[next(edge)]);
}

/** Whether anything changed. */
export function mend(first: i32): bool {
  patchSize = 0;
  for (let k = 0; k < 3; k++) addToPatch(origins[first + k]);
  const moved = settle(true);
  if (!isFaulty(first)) return true;
  let longest = first;
  let shortest = first;
  for (let edge = first + 1; edge < first + 3; edge++) {
    if (lengthOf(edge) > lengthOf(longest)) longest = edge;
    if (lengthOf(edge) < lengthOf(shortest)) shortest = edge;
  }
  const a = origins[shortest];
  const b = origins[next(shortest)];
  const resized = lengthOf(longest) * lengthOf(shortest) > 1 ? trySplit(longest) : tryRemoval(a) || tryRemoval(b);
  return resized || tryFlip(longest) || moved;
}

function trySplit(edge: i32): bool {
  const line = marks[edge] >> 1;
  if (line !== NONE && !lineAt(line).isLoose) return false;
  const along = line !== NONE && marks[edge] & 1 ? twins[edge] : edge;
  const a = origins[along];
  const b = origins[next(along)];
  probeBetween(a, b, fractionAt(a, b, 0.5), line);
  if (!canSplit(along)) return false;
  if (line !== NONE && !(followsCurve(line, a, probe) && followsCurve(line, probe, b))) return false;
  beginTrial();
  const vertex = splitAtProbe(along);
  patchSize = 0;
  addToPatch(vertex);
  addNeighbors(vertex);
  const kept = conclude();
  if (!kept && line !== NONE) lineAt(line).edgeCount--;
  return kept;
}

function tryRemoval(vertex: i32): bool {
  if (kinds[vertex] === FIXED) return false;
  const line = kinds[vertex] === FREE ? NONE : marks[edgeAhead(vertex)] >> 1;
  // In a narrow gap all cells are poor, and would be traded for ever longer edges.
  if (line !== NONE && lengthWithout(vertex) > LONGEST_MERGE) return false;
  patchSize = 0;
  addNeighbors(vertex);
  beginTrial();
  const removed = removeVertex(vertex);
  const kept = conclude();
  if (removed && !kept && line !== NONE) lineAt(line).edgeCount++;
  return kept;
}

function lengthWithout(sliding: i32): f64 {
  return edgeLength(origins[edgeBehind(sliding)], origins[next(edgeAhead(sliding))]);
}

function tryFlip(edge: i32): bool {
  if (!canFlip(edge)) return false;
  patchSize = 0;
  addToPatch(origins[previous(edge)]);
  addToPatch(origins[previous(twins[edge])]);
  addToPatch(origins[edge]);
  addToPatch(origins[next(edge)]);
  beginTrial();
  flip(edge);
  for (let i = 0; i < patchSize; i++) if (kinds[patch[i]] === FREE) smoothVertex(patch[i]);
  return conclude();
}

function addToPatch(vertex: i32): void {
  patch[patchSize++] = vertex;
}

function addNeighbors(vertex: i32): void {
  for (let i = gather(vertex) - 1; i >= 0; i--) addToPatch(origins[next(fan[i])]);
}

function settle(thoroughly: bool): bool {
  let moved = false;
  for (let i = 0; i < patchSize; i++) {
    const vertex = patch[i];
    const kind = kinds[vertex];
    if (kind === FREE && thoroughly ? searchVertex(vertex) : kind !== FIXED && smoothVertex(vertex)) moved = true;
    flipSpokes(vertex);
  }
  return moved;
}

/** Ends the trial, and says whether it is kept. */
function conclude(): bool {
  settle(false);
  settle(false);
  const isBetter = gainOfTrial() > SMALLEST_GAIN;
  if (isBetter) endTrial();
  else undoTrial();
  return isBetter;
}
