import { FIXED, FREE, NONE } from '../../src/numerics/remesh/plane/layout';
import { edgeLength, squareFrom } from './measures';
import { removeVertex } from './remove';
import { allocate, freeScratch, zeros } from '../common/tables';
import { edgeAt, fan, gather, kinds, marks, mesh, next, origins, pending } from './triangulation';

/** Vertices closer than this to a neighbor are more than the front needs to find its way. */
const SPARSE = 0.5;

/** Removes `pending` vertices where the mesh is far too fine, doubling its sizes each round so that fans stay small. */
export function thinOut(): void {
  freeScratch();
  const sparedIn = zeros<i32>(mesh.vertexEnd);
  const crowded = allocate<i32>(mesh.vertexEnd);
  for (let vertex = 0; vertex < crowded.length; vertex++) crowded[vertex] = vertex;
  for (let round = 1, size = crowded.length; size > 0; round++) {
    let postponed = 0;
    for (let at = 0; at < size; at++) {
      const vertex = crowded[at];
      if (!pending[vertex] || kinds[vertex] === FIXED || edgeAt[vertex] === NONE) continue;
      if (sparedIn[vertex] === round) {
        crowded[postponed++] = vertex;
        continue;
      }
      const count = gather(vertex);
      let isCrowded = false;
      for (let i = 0; i < count && !isCrowded; i++) {
        if (kinds[vertex] !== FREE && marks[fan[i]] === NONE) continue;
        const neighbor = origins[next(fan[i])];
        isCrowded = squareFrom(vertex, neighbor) < SPARSE * SPARSE && edgeLength(vertex, neighbor) < SPARSE;
      }
      if (!isCrowded) continue;
      for (let i = 0; i < count; i++) sparedIn[origins[next(fan[i])]] = round;
      removeVertex(vertex);
    }
    size = postponed;
  }
}
