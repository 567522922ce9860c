import { flip } from './edits.js';
import { lengthEnergy, shapeEnergy } from './energy.js';
import { qualityFrom, squareFrom } from './measures.js';
import { smoothVertex } from './smooth.js';
import { FIXED, NONE, next, previous, type Triangulation } from './triangulation.js';
import type { Work } from './work.js';

const SWEEPS = 3;
/** A vertex among cells this good has no move worth making. */
const PERFECT = 0.997;

/** Flips and smooths around the cells whose quality is not good enough, going back only to where something changed. */
export function relax(work: Work, goodEnough = PERFECT): void {
  const { mesh } = work;
  const { pending, edgeAt, kinds, vertexEnd } = mesh;
  wakeBelow(mesh, Math.min(goodEnough, PERFECT));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let vertex = 0; vertex < vertexEnd; vertex++) {
      if (!pending[vertex] || edgeAt[vertex] === NONE) continue;
      pending[vertex] = 0;
      flipSpokes(mesh, vertex, true);
      if (kinds[vertex] !== FIXED && smoothVertex(work, vertex)) wake(mesh, vertex);
    }
  }
}

function wakeBelow({ points, origins, pending, edgeEnd, vertexEnd }: Triangulation, quality: number): void {
  pending.fill(0, 0, vertexEnd);
  for (let first = 0; first < edgeEnd; first += 4) {
    const a = origins[first];
    const b = origins[first + 1];
    const c = origins[first + 2];
    if (a !== NONE && qualityFrom(points, a, a, b, c) < quality) pending[a] = pending[b] = pending[c] = 1;
  }
}

function wake(mesh: Triangulation, vertex: number): void {
  const count = mesh.gather(vertex);
  const { pending, origins, fan } = mesh;
  pending[vertex] = pending[origins[next(fan[0])]] = 1;
  for (let i = 0; i < count; i++) pending[origins[previous(fan[i])]] = 1;
}

/** Flips those edges of a vertex where that lowers the energy. A sweep leaves an edge to its later end, if that is due. */
export function flipSpokes(mesh: Triangulation, vertex: number, sweeping = false): void {
  const { origins, pending } = mesh;
  for (let i = mesh.gather(vertex) - 1; i >= 0; i--) {
    const far = origins[next(mesh.fan[i])];
    if (sweeping && far > vertex && pending[far]) continue;
    if (flipIfBetter(mesh, mesh.fan[i])) i = Math.min(i, mesh.gather(vertex));
  }
}

function flipIfBetter(mesh: Triangulation, edge: number): boolean {
  const { points, origins, pending } = mesh;
  if (mesh.marks[edge] !== NONE) return false;
  const a = origins[edge];
  const b = origins[next(edge)];
  const c = origins[previous(edge)];
  const d = origins[previous(mesh.twins[edge])];
  // Most edges are far shorter than the other diagonal, and need no closer look.
  if (squareFrom(points, c, d) > 1.5 * squareFrom(points, a, b)) return false;
  const after = shapeEnergy(points, a, d, c) + shapeEnergy(points, b, c, d) + lengthEnergy(points, c, d);
  const before = shapeEnergy(points, a, b, c) + shapeEnergy(points, b, a, d) + lengthEnergy(points, a, b);
  if (!(after < 0.999 * before)) return false;
  flip(mesh, edge);
  pending[a] = pending[b] = pending[c] = pending[d] = 1;
  return true;
}
