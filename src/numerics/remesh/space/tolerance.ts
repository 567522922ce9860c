import type { Editor } from './editor.js';
import { splitEdge } from './split.js';

/** Each round about halves the edges that are too far from the shape. */
const MAX_ROUNDS = 12;

/** For each line and triangle beyond the tolerance, its longest edge; two vertices each. */
export function edgesBeyondTolerance({ work, shape }: Editor): number[] {
  const edges: number[] = [];
  if (shape.tolerance === Infinity) return edges;
  const { lines, skin } = work;
  for (let line = 0; line < lines.end; line++) {
    const [a, b] = lines.vertices.subarray(4 * line, 4 * line + 2);
    if (a >= 0 && shape.lineMisfit(a, b, shape.curveOf(line)) > 1) edges.push(a, b);
  }
  for (let triangle = 0; triangle < skin.end; triangle++) {
    const [a, b, c] = skin.vertices.subarray(4 * triangle, 4 * triangle + 3);
    if (a < 0 || shape.triangleGap(a, b, c, shape.patchOf(triangle)) <= 1) continue;
    const [ab, bc, ca] = [shape.distance(a, b), shape.distance(b, c), shape.distance(c, a)];
    edges.push(...(ab >= Math.max(bc, ca) ? [a, b] : bc >= ca ? [b, c] : [c, a]));
  }
  return edges;
}

/** Splits what the sizes from curvature have left beyond the tolerance, and holds later changes to it. */
export function meetTolerance(editor: Editor): void {
  for (let round = 0, splits = 1; round < MAX_ROUNDS && splits > 0; round++) {
    const edges = edgesBeyondTolerance(editor);
    splits = 0;
    for (let at = 0; at < edges.length; at += 2) if (splitEdge(editor, edges[at], edges[at + 1], true)) splits++;
  }
  editor.shape.strict = editor.shape.tolerance < Infinity;
}
