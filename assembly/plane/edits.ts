// The changes of topology. None checks the geometry: the callers do.
import { NONE } from '../../src/numerics/remesh/plane/layout';
import { saveCell, saveVertex } from './trial';
import {
  addCell,
  edgeAt,
  fan,
  gather,
  marks,
  mesh,
  next,
  origins,
  previous,
  removeCell,
  setEdge,
  twins,
} from './triangulation';

/**
 * Turns an inner edge a→b to join the opposite vertices. Afterwards `edge` runs d→c, and both cells keep their numbers.
 *
 *       c             c
 *      / \           /|\
 *     a - b   →     a | b
 *      \ /           \|/
 *       d             d
 */
export function flip(edge: i32): void {
  const twin = twins[edge];
  saveCell(edge);
  saveCell(twin);
  const bc = next(edge);
  const ca = previous(edge);
  const ad = next(twin);
  const db = previous(twin);
  const b = origins[bc];
  const c = origins[ca];
  const d = origins[db];
  const beyondBc = twins[bc];
  const markBc = marks[bc];
  setEdge(bc, c, twins[ca], marks[ca]);
  setEdge(ca, origins[ad], twins[ad], marks[ad]);
  setEdge(ad, d, twins[db], marks[db]);
  setEdge(db, b, beyondBc, markBc);
  origins[edge] = d;
  origins[twin] = c;
}

/** Cuts the cell of a→b in two at `vertex`. `edge` then ends at the vertex; returns the half-edge from it to b. */
function cutSide(edge: i32, vertex: i32): i32 {
  const added = addCell(origins[edge | 3]);
  const bc = next(edge);
  setEdge(added + 1, origins[bc], twins[bc], marks[bc]);
  setEdge(bc, vertex, NONE, NONE);
  setEdge(added + 2, origins[previous(edge)], bc, NONE);
  setEdge(added, vertex, NONE, marks[edge]);
  return added;
}

/** Puts a new vertex on an edge, which cuts the cells on both sides in two. */
export function splitEdge(edge: i32, vertex: i32): void {
  const twin = twins[edge];
  saveCell(edge);
  if (twin !== NONE) saveCell(twin);
  const rest = cutSide(edge, vertex);
  if (twin === NONE) return;
  const twinRest = cutSide(twin, vertex);
  twins[edge] = twinRest;
  twins[twinRest] = edge;
  twins[twin] = rest;
  twins[rest] = twin;
}

/** Puts a new vertex inside the cell of `edge`, which becomes three. */
export function splitCell(edge: i32, vertex: i32): void {
  saveCell(edge);
  const second = addCell(origins[edge | 3]);
  const third = addCell(origins[edge | 3]);
  const bc = next(edge);
  const ca = previous(edge);
  const b = origins[bc];
  const c = origins[ca];
  setEdge(second, b, twins[bc], marks[bc]);
  setEdge(third, c, twins[ca], marks[ca]);
  setEdge(bc, b, NONE, NONE);
  setEdge(second + 1, c, NONE, NONE);
  setEdge(third + 1, origins[edge], NONE, NONE);
  setEdge(second + 2, vertex, bc, NONE);
  setEdge(third + 2, vertex, second + 1, NONE);
  setEdge(ca, vertex, third + 1, NONE);
}

/**
 * Merges the vertex at one end of an edge into the other; the cells beside the edge vanish.
 * Leaves the removed vertex's half-edges in `fan`, and returns their number.
 */
export function collapse(edge: i32, removed: i32): i32 {
  const kept = origins[edge] + origins[next(edge)] - removed;
  const twin = twins[edge];
  saveVertex(removed);
  const count = gather(removed);
  for (let i = 0; i < count; i++) origins[fan[i]] = kept;
  closeUp(edge);
  if (twin !== NONE) closeUp(twin);
  edgeAt[removed] = NONE;
  mesh.changes++;
  return count;
}

/** Removes the cell whose side `edge` has shrunk to a point, and joins its two other neighbors. */
function closeUp(edge: i32): void {
  const outward = next(edge);
  const inward = previous(edge);
  const newInward = twins[outward];
  const newOutward = twins[inward];
  if (newInward !== NONE) {
    saveCell(newInward);
    setEdge(newInward, origins[inward], newOutward, max(marks[newInward], marks[inward]));
    edgeAt[origins[edge]] = next(newInward);
  }
  if (newOutward !== NONE) {
    saveCell(newOutward);
    setEdge(newOutward, origins[edge], newInward, max(marks[newOutward], marks[outward]));
    edgeAt[origins[inward]] = next(newOutward);
  }
  removeCell(edge);
}
