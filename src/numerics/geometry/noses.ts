import type { Mesh } from '../mesh/mesh.js';
import { chainsOf } from './chains.js';
import { distance, type Point } from './point.js';
import { polylineOf } from './polyline.js';

/** A trailing edge turns by more than this within `TAIL` chords; a nose, at any one vertex, by less. */
const SHARP = (130 * Math.PI) / 180;
const TAIL = 0.03;
const NOSE = 0.15;

/**
 * The vertices at the round noses of airfoils, which are no corners however coarse they are. An airfoil is a loop of one
 * label with a sharp end, and a far end where several vertices in a row share the turn. Declared corners stay corners.
 */
export function airfoilNoses(mesh: Mesh): number[] {
  const declared = new Set(mesh.corners);
  const pointOf = (vertex: number): Point => [mesh.coordinates[2 * vertex], mesh.coordinates[2 * vertex + 1]];
  return chainsOf(mesh, new Uint8Array(mesh.vertexCount)).flatMap((chain) => {
    const { periodic, facets } = chain;
    if (!periodic || facets.length < 12 || facets.some((facet) => mesh.labels[facet] !== mesh.labels[facets[0]]))
      return [];
    const line = polylineOf(mesh.coordinates, chain);
    const points = facets.map((_, i) => pointOf(chain.vertices[i]));
    const all = [...points.keys()];
    const farthestFrom = (from: number): number =>
      all.reduce((best, i) => (distance(points[from], points[i]) > distance(points[from], points[best]) ? i : best));
    const one = farthestFrom(0);
    const other = farthestFrom(one);
    const chord = distance(points[one], points[other]);
    const around = (end: number, reach: number): number[] =>
      all.filter((i) => distance(points[end], points[i]) <= reach * chord);
    const sense = Math.sign(all.reduce((sum, i) => sum + line.turn(i), 0));
    const turn = (i: number): number => sense * line.turn(i);
    const isTail = (end: number): boolean => {
      const turns = around(end, TAIL)
        .map(turn)
        .sort((a, b) => b - a);
      return turns[0] + (turns[1] > SHARP / 3 ? turns[1] : 0) > SHARP;
    };
    if (isTail(one) === isTail(other)) return [];
    const nose = around(isTail(one) ? other : one, NOSE);
    const isShared = (i: number): boolean => turn(i) > 0 && Math.min(turn(i - 1), turn(i + 1)) > turn(i) / 8;
    return nose
      .filter(isShared)
      .map((i) => chain.vertices[i])
      .filter((vertex) => !declared.has(vertex));
  });
}
