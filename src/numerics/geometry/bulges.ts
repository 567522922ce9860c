import type { Mesh } from '../mesh/mesh.js';
import { evaluatorOf } from './curve.js';
import { STRAIGHT, type PlaneGeometry } from './geometry.js';
import { forNearbyPairs, segmentsCross, segmentsMeet, sideOf } from './segments.js';

/** Each facet's curve is followed by this many chords. */
const CHORDS = 8;

/** The curved facets whose curves cross another facet's, or pass over its ends, though the facets do not meet. */
export function trespassingFacets(mesh: Mesh, { curves, facetCurves, facetParameters }: PlaneGeometry): number[] {
  if (curves.length === 0) return [];
  const { facets } = mesh;
  const evaluators = curves.map(evaluatorOf);
  const p = new Float64Array(2 * CHORDS * facets.length);
  const paths = new Int32Array((CHORDS + 1) * facetCurves.length);
  const copies = new Map<number, number>();
  const out = new Float64Array(4);
  let count = 0;
  const add = (point: ArrayLike<number>, at: number): number => {
    p[2 * count] = point[at];
    p[2 * count + 1] = point[at + 1];
    return count++;
  };
  facetCurves.forEach((curve, facet) => {
    const [a, b] = [facets[2 * facet], facets[2 * facet + 1]].map((vertex) => {
      const copy = copies.get(vertex) ?? add(mesh.coordinates, 2 * vertex);
      copies.set(vertex, copy);
      return copy;
    });
    const path = paths.subarray((CHORDS + 1) * facet, (CHORDS + 1) * (facet + 1)).fill(b);
    path[0] = a;
    const [start, end] = [facetParameters[2 * facet], facetParameters[2 * facet + 1]];
    for (let k = 1; k < CHORDS && curve !== STRAIGHT; k++) {
      evaluators[curve](start + (k * (end - start)) / CHORDS, out);
      path[k] = add(out, 0);
    }
  });

  const at = (facet: number, k: number): number => paths[(CHORDS + 1) * facet + k];
  /** Whether a vertex is between a facet and its curve, by the parity of the crossings to its right. */
  const covers = (facet: number, vertex: number): boolean => {
    if (vertex === at(facet, 0) || vertex === at(facet, CHORDS)) return false;
    let isInside = false;
    for (let k = 0; k <= CHORDS; k++) {
      const [a, b] = [at(facet, k), at(facet, (k + 1) % (CHORDS + 1))];
      const rises = p[2 * b + 1] > p[2 * vertex + 1];
      if (p[2 * a + 1] > p[2 * vertex + 1] !== rises && sideOf(p, a, b, vertex) === (rises ? 1 : -1))
        isInside = !isInside;
    }
    return isInside;
  };
  const cross = (one: number, other: number): boolean => {
    const [a, b, c, d] = [at(one, 0), at(one, CHORDS), at(other, 0), at(other, CHORDS)];
    const away = (end: number, far: number, axis: number): number => p[2 * far + axis] - p[2 * end + axis];
    const opensWide = (end: number, u: number, v: number): boolean =>
      away(end, u, 0) * away(end, v, 0) + away(end, u, 1) * away(end, v, 1) < 0;
    // Most pairs are neighbors on one line.
    if ((a === c || a === d) && opensWide(a, b, c + d - a)) return false;
    if ((b === c || b === d) && opensWide(b, a, c + d - b)) return false;
    // The lips of a slit, and subdomains that touch, are each fitted on their own.
    if (segmentsMeet(p, a, b, c, d)) return false;
    for (let i = 0; i < CHORDS; i++)
      for (let j = 0; j < CHORDS; j++)
        if (segmentsCross(p, at(one, i), at(one, i + 1), at(other, j), at(other, j + 1))) return true;
    return covers(one, c) || covers(one, d) || covers(other, a) || covers(other, b);
  };
  const found = new Set<number>();
  forNearbyPairs(p, paths, CHORDS + 1, (one, other) => {
    const curved = [one, other].filter((facet) => facetCurves[facet] !== STRAIGHT);
    if (curved.length > 0 && cross(one, other)) for (const facet of curved) found.add(facet);
  });
  return [...found];
}
