import { edgeLength, squareFrom } from './measures.js';
import { removeVertex } from './remove.js';
import { FIXED, FREE, NONE, next } from './triangulation.js';
import type { Work } from './work.js';

/** Vertices closer than this to a neighbor are more than the front needs to find its way. */
const SPARSE = 0.5;

/** Removes `pending` vertices where the mesh is far too fine, doubling its sizes each round so that fans stay small. */
export function thinOut(work: Work): void {
  const { mesh } = work;
  const sparedIn = new Int32Array(mesh.vertexEnd);
  let crowded = new Int32Array(mesh.vertexEnd);
  for (let vertex = 0; vertex < crowded.length; vertex++) crowded[vertex] = vertex;
  for (let round = 1; crowded.length > 0; round++) {
    let postponed = 0;
    for (let at = 0; at < crowded.length; at++) {
      const vertex = crowded[at];
      if (!mesh.pending[vertex] || mesh.kinds[vertex] === FIXED || mesh.edgeAt[vertex] === NONE) continue;
      if (sparedIn[vertex] === round) {
        crowded[postponed++] = vertex;
        continue;
      }
      const count = mesh.gather(vertex);
      const { points, origins, fan } = mesh;
      let isCrowded = false;
      for (let i = 0; i < count && !isCrowded; i++) {
        if (mesh.kinds[vertex] !== FREE && mesh.marks[fan[i]] === NONE) continue;
        const neighbor = origins[next(fan[i])];
        isCrowded =
          squareFrom(points, vertex, neighbor) < SPARSE * SPARSE && edgeLength(points, vertex, neighbor) < SPARSE;
      }
      if (!isCrowded) continue;
      for (let i = 0; i < count; i++) sparedIn[origins[next(fan[i])]] = round;
      removeVertex(work, vertex);
    }
    crowded = crowded.subarray(0, postponed);
  }
}
