// The changes of topology. None checks the geometry: the callers do.
import { NONE, next, previous, type Triangulation } from './triangulation.js';

/**
 * Turns an inner edge a→b to join the opposite vertices. Afterwards `edge` runs d→c, and both cells keep their numbers.
 *
 *       c             c
 *      / \           /|\
 *     a - b   →     a | b
 *      \ /           \|/
 *       d             d
 */
export function flip(mesh: Triangulation, edge: number): void {
  const { origins, twins, marks } = mesh;
  const twin = twins[edge];
  mesh.recorder?.saveCell(edge);
  mesh.recorder?.saveCell(twin);
  const bc = next(edge);
  const ca = previous(edge);
  const ad = next(twin);
  const db = previous(twin);
  const b = origins[bc];
  const c = origins[ca];
  const d = origins[db];
  const beyondBc = twins[bc];
  const markBc = marks[bc];
  mesh.setEdge(bc, c, twins[ca], marks[ca]);
  mesh.setEdge(ca, origins[ad], twins[ad], marks[ad]);
  mesh.setEdge(ad, d, twins[db], marks[db]);
  mesh.setEdge(db, b, beyondBc, markBc);
  origins[edge] = d;
  origins[twin] = c;
}

/** Cuts the cell of a→b in two at `vertex`. `edge` then ends at the vertex; returns the half-edge from it to b. */
function cutSide(mesh: Triangulation, edge: number, vertex: number): number {
  const added = mesh.addCell(mesh.origins[edge | 3]);
  const { origins, twins, marks } = mesh;
  const bc = next(edge);
  mesh.setEdge(added + 1, origins[bc], twins[bc], marks[bc]);
  mesh.setEdge(bc, vertex, NONE, NONE);
  mesh.setEdge(added + 2, origins[previous(edge)], bc, NONE);
  mesh.setEdge(added, vertex, NONE, marks[edge]);
  return added;
}

/** Puts a new vertex on an edge, which cuts the cells on both sides in two. */
export function splitEdge(mesh: Triangulation, edge: number, vertex: number): void {
  const twin = mesh.twins[edge];
  mesh.recorder?.saveCell(edge);
  if (twin !== NONE) mesh.recorder?.saveCell(twin);
  const rest = cutSide(mesh, edge, vertex);
  if (twin === NONE) return;
  const twinRest = cutSide(mesh, twin, vertex);
  const { twins } = mesh;
  twins[edge] = twinRest;
  twins[twinRest] = edge;
  twins[twin] = rest;
  twins[rest] = twin;
}

/** Puts a new vertex inside the cell of `edge`, which becomes three. */
export function splitCell(mesh: Triangulation, edge: number, vertex: number): void {
  mesh.recorder?.saveCell(edge);
  const second = mesh.addCell(mesh.origins[edge | 3]);
  const third = mesh.addCell(mesh.origins[edge | 3]);
  const { origins, twins, marks } = mesh;
  const bc = next(edge);
  const ca = previous(edge);
  const b = origins[bc];
  const c = origins[ca];
  mesh.setEdge(second, b, twins[bc], marks[bc]);
  mesh.setEdge(third, c, twins[ca], marks[ca]);
  mesh.setEdge(bc, b, NONE, NONE);
  mesh.setEdge(second + 1, c, NONE, NONE);
  mesh.setEdge(third + 1, origins[edge], NONE, NONE);
  mesh.setEdge(second + 2, vertex, bc, NONE);
  mesh.setEdge(third + 2, vertex, second + 1, NONE);
  mesh.setEdge(ca, vertex, third + 1, NONE);
}

/**
 * Merges the vertex at one end of an edge into the other; the cells beside the edge vanish.
 * Leaves the removed vertex's half-edges in `fan`, and returns their number.
 */
export function collapse(mesh: Triangulation, edge: number, removed: number): number {
  const { origins } = mesh;
  const kept = origins[edge] + origins[next(edge)] - removed;
  const twin = mesh.twins[edge];
  mesh.recorder?.saveVertex(removed);
  const count = mesh.gather(removed);
  for (let i = 0; i < count; i++) origins[mesh.fan[i]] = kept;
  closeUp(mesh, edge);
  if (twin !== NONE) closeUp(mesh, twin);
  mesh.edgeAt[removed] = NONE;
  mesh.changes++;
  return count;
}

/** Removes the cell whose side `edge` has shrunk to a point, and joins its two other neighbors. */
function closeUp(mesh: Triangulation, edge: number): void {
  const { origins, twins, marks, edgeAt } = mesh;
  const outward = next(edge);
  const inward = previous(edge);
  const newInward = twins[outward];
  const newOutward = twins[inward];
  if (newInward !== NONE) {
    mesh.recorder?.saveCell(newInward);
    mesh.setEdge(newInward, origins[inward], newOutward, Math.max(marks[newInward], marks[inward]));
    edgeAt[origins[edge]] = next(newInward);
  }
  if (newOutward !== NONE) {
    mesh.recorder?.saveCell(newOutward);
    mesh.setEdge(newOutward, origins[edge], newInward, Math.max(marks[newOutward], marks[outward]));
    edgeAt[origins[inward]] = next(newOutward);
  }
  mesh.removeCell(edge);
}
