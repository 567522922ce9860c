import type { Editor } from './editor.js';
import { costOfQuality, fourthPower, INVALID } from './measures.js';
import { NEXT, PREVIOUS } from './simplices.js';
import { FIXED, INSIDE, type Workspace } from './workspace.js';

const GROW_ABOVE = costOfQuality(0.5);
const POOREST = costOfQuality(0.35);
const WORSENING = 2;
const LENGTHENING = 1.2;
const LONGEST = 1.6;

/** The link condition: merging a and b must not glue triangles or lines together, or pinch the surface. */
function keepsTopology(work: Workspace, a: number, b: number): boolean {
  const { skin, lines, keptEdges } = work;
  if (work.ranks[a] === INSIDE) return true;
  for (let i = 0, count = work.gatherAt(a, skin); i < count; i++) {
    const c = work.neighbors[i];
    if (
      c !== b &&
      (skin.find(b, c, c) >= 0 || lines.find(b, c, c) >= 0 || keptEdges.find(b, c, c) >= 0) &&
      skin.find(a, b, c) < 0
    )
      return false;
  }
  for (let i = 0, count = work.gatherAt(a, lines); i < count; i++) {
    const c = work.neighbors[i];
    if (
      c !== b &&
      (lines.find(b, c, c) >= 0 || keptEdges.find(b, c, c) >= 0 || (skin.find(b, c, c) >= 0 && skin.find(a, b, c) < 0))
    )
      return false;
  }
  for (let i = skin.starts[a], end = i + skin.sizes[a]; i < end; i++) {
    const corner = skin.corners[i];
    const c = skin.vertices[corner + NEXT[corner & 3]];
    const d = skin.vertices[corner + PREVIOUS[corner & 3]];
    if (c !== b && d !== b && work.isWall(b, c, d)) return false;
  }
  return true;
}

/** Whether a may be moved onto b: only along its own patch or line. */
export function mayMerge(work: Workspace, a: number, b: number): boolean {
  const rank = work.ranks[a];
  return rank !== FIXED && (rank === INSIDE || work.edgeRank(a, b) === rank) && keepsTopology(work, a, b);
}

/** Opens the cavity of a new vertex in the middle of an edge, in place of both its ends. */
export function planMerge(editor: Editor, a: number, b: number): void {
  editor.cavity.openEnds(a, b, editor.work.trialVertex(a, b, 0.5, editor.work.ranks[a]));
  editor.settleApex();
}

/** The largest `fourthPower` of the edges from a vertex to the workspace's first `count` neighbors. */
function longestFrom({ points, neighbors }: Workspace, vertex: number, count: number): number {
  let longest = 0;
  for (let i = 0; i < count; i++) longest = Math.max(longest, fourthPower(points, vertex, neighbors[i]));
  return longest;
}

function commitIfSound(editor: Editor, a: number, b: number, movable: boolean): boolean {
  const { work, cavity } = editor;
  const count = cavity.gather();
  const longest = longestFrom(work, cavity.apex, count);
  const allowed =
    longest <= LONGEST ** 4
      ? LONGEST ** 4
      : Math.max(
          LONGEST ** 4,
          LENGTHENING *
            Math.max(longestFrom(work, a, work.gatherAt(a)), movable ? longestFrom(work, b, work.gatherAt(b)) : 0),
        );
  if (longest > allowed) return false;
  cavity.price();
  cavity.grow(GROW_ABOVE);
  const worst = cavity.worstNew();
  if (worst === INVALID || worst === 0 || worst > Math.max(POOREST, WORSENING * cavity.worstOld())) return false;
  if (longestFrom(work, cavity.apex, cavity.gather()) > allowed || !editor.keepsShape(false)) return false;
  cavity.commit();
  return true;
}

/** Merges the ends of a short edge, in its middle or else at one end, unless that makes a long edge or a poor cell. */
export function collapseEdge(editor: Editor, a: number, b: number): boolean {
  const { work, cavity } = editor;
  if (work.cells.find(a, b, b) < 0) return false;
  const aMayGo = mayMerge(work, a, b);
  const bMayGo = mayMerge(work, b, a);
  if (aMayGo && bMayGo) {
    planMerge(editor, a, b);
    if (commitIfSound(editor, a, b, true)) return true;
  }
  if (aMayGo) cavity.openVertex(a, b);
  if (aMayGo && commitIfSound(editor, a, b, false)) return true;
  if (bMayGo) cavity.openVertex(b, a);
  return bMayGo && commitIfSound(editor, b, a, false);
}
