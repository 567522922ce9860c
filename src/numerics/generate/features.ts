import type { Outline } from '../geometry/outline.js';
import { triangleOf } from '../mesh/half-edges.js';
import type { Boundary } from './boundary.js';
import type { Face } from './faces.js';
import type { Sizing } from './sizing.js';
import type { Triangulation } from './triangulation.js';

/** An edge below this share of the size is a feature from which sizes grow; rounding a count alone gives 0.71. */
const SHORT = 0.68;

/** Each piece's largest size: its own, or that of a region beside it. NaN where it does not touch the domain. */
export function pieceCaps(
  outline: Outline,
  boundary: Boundary,
  mesh: Triangulation,
  faces: readonly Face[],
): Float64Array {
  const caps = new Float64Array(outline.pieces.length).fill(NaN);
  for (let edge = 0; edge < 3 * mesh.triangleCount; edge++) {
    const { region, size } = faces[mesh.faces[triangleOf(edge)]];
    if (mesh.walls[edge] < 0 || region === undefined) continue;
    const piece = boundary.pieces[mesh.walls[edge]];
    caps[piece] = Math.min(caps[piece] || Infinity, size, outline.pieces[piece].size ?? Infinity);
  }
  return caps;
}

/** The ends of the edges that short pieces, bends and caps make smaller than the size, and of those where it is steep. */
export function featureTips({ coordinates: p, edges, pieces }: Boundary, caps: Float64Array, sizing: Sizing): number[] {
  const tips: number[] = [];
  const sizes = new Float64Array(p.length / 2).map((_, v) => sizing.guess(p[2 * v], p[2 * v + 1], Infinity));
  const lowered = new Float64Array(sizes.length).fill(Infinity);
  edges.forEach((a, at) => {
    if (Number.isNaN(caps[pieces[at >> 1]])) return;
    const b = edges[at ^ 1];
    const length = Math.hypot(p[2 * b] - p[2 * a], p[2 * b + 1] - p[2 * a + 1]);
    const isFeature = length < SHORT * Math.min(sizes[a], sizes[b]) || caps[pieces[at >> 1]] < sizes[a];
    if (isFeature) lowered[a] = Math.min(lowered[a], length);
    else if (sizes[b] - sizes[a] > 1.1 * sizing.slope * length) lowered[a] = Math.min(lowered[a], sizes[a]);
  });
  lowered.forEach((size, vertex) => size < Infinity && tips.push(p[2 * vertex], p[2 * vertex + 1], size));
  return tips;
}
