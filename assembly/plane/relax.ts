import { FIXED, NONE } from '../../src/numerics/remesh/plane/layout';
import { flip } from './edits';
import { lengthEnergy, shapeEnergy } from './energy';
import { qualityFrom, squareFrom } from './measures';
import { smoothVertex } from './smooth';
import { edgeAt, fan, gather, kinds, marks, mesh, next, origins, pending, previous, twins } from './triangulation';

const SWEEPS = 3;
/** A vertex among cells this good has no move worth making. */
const PERFECT = 0.997;

/** Flips and smooths around the cells whose quality is not good enough, going back only to where something changed. */
export function relax(goodEnough: f64): void {
  wakeBelow(min(goodEnough, PERFECT));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let vertex = 0; vertex < mesh.vertexEnd; vertex++) {
      if (!pending[vertex] || edgeAt[vertex] === NONE) continue;
      pending[vertex] = 0;
      flipSpokes(vertex, true);
      if (kinds[vertex] !== FIXED && smoothVertex(vertex)) wake(vertex);
    }
  }
}

function wakeBelow(quality: f64): void {
  pending.clear(mesh.vertexEnd);
  for (let first = 0; first < mesh.edgeEnd; first += 4) {
    const a = origins[first];
    const b = origins[first + 1];
    const c = origins[first + 2];
    if (a !== NONE && qualityFrom(a, a, b, c) < quality) pending[a] = pending[b] = pending[c] = 1;
  }
}

function wake(vertex: i32): void {
  const count = gather(vertex);
  pending[vertex] = pending[origins[next(fan[0])]] = 1;
  for (let i = 0; i < count; i++) pending[origins[previous(fan[i])]] = 1;
}

/** Flips those edges of a vertex where that lowers the energy. A sweep leaves an edge to its later end, if that is due. */
export function flipSpokes(vertex: i32, sweeping: bool = false): void {
  for (let i = gather(vertex) - 1; i >= 0; i--) {
    const far = origins[next(fan[i])];
    if (sweeping && far > vertex && pending[far]) continue;
    if (flipIfBetter(fan[i])) i = min(i, gather(vertex));
  }
}

function flipIfBetter(edge: i32): bool {
  if (marks[edge] !== NONE) return false;
  const a = origins[edge];
  const b = origins[next(edge)];
  const c = origins[previous(edge)];
  const d = origins[previous(twins[edge])];
  // Most edges are far shorter than the other diagonal, and need no closer look.
  if (squareFrom(c, d) > 1.5 * squareFrom(a, b)) return false;
  const after = shapeEnergy(a, d, c) + shapeEnergy(b, c, d) + lengthEnergy(c, d);
  const before = shapeEnergy(a, b, c) + shapeEnergy(b, a, d) + lengthEnergy(a, b);
  if (!(after < 0.999 * before)) return false;
  flip(edge);
  pending[a] = pending[b] = pending[c] = pending[d] = 1;
  return true;
}
