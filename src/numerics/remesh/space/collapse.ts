import type { Editor } from './editor.js';
import { costOfQuality, fourthPower, INVALID } from './measures.js';
import { NEXT, PREVIOUS } from './simplices.js';
import { FIXED, INSIDE, type Workspace } from './workspace.js';

const GROW_ABOVE = costOfQuality(0.5);
const BARELY_VALID = costOfQuality(1e-6);
/** Edges that are long already may grow by this factor in their `fourthPower`. */
const LENGTHENING = 1.2;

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
function mayMerge(work: Workspace, a: number, b: number): boolean {
  const rank = work.ranks[a];
  return rank !== FIXED && (rank === INSIDE || work.edgeRank(a, b) === rank) && keepsTopology(work, a, b);
}

/** The largest `fourthPower` of the edges from a vertex to the workspace's first `count` neighbors. */
function longestFrom({ points, neighbors }: Workspace, vertex: number, count: number): number {
  let longest = 0;
  for (let i = 0; i < count; i++) longest = Math.max(longest, fourthPower(points, vertex, neighbors[i]));
  return longest;
}

/** Commits the open cavity that merges a and b, unless it has a poor cell, or a long edge where they had none. */
function commitIfSound(editor: Editor, a: number, b: number): boolean {
  const { work, cavity, rules } = editor;
  const longest = longestFrom(work, cavity.apex, cavity.gather());
  let allowed = rules.furthest ** 4;
  if (longest > allowed) {
    const atB = cavity.apex === b ? 0 : longestFrom(work, b, work.gatherAt(b));
    allowed = Math.max(allowed, LENGTHENING * Math.max(atB, longestFrom(work, a, work.gatherAt(a))));
    if (longest > allowed) return false;
  }
  if (cavity.cells.coneCount === 0) return false;
  cavity.price();
  cavity.grow(GROW_ABOVE);
  const worst = cavity.worstNew();
  if (worst === INVALID || worst > Math.max(rules.poorest, rules.worsening * cavity.worstOld())) return false;
  if (longestFrom(work, cavity.apex, cavity.gather()) > allowed || !editor.keepsShape(false)) return false;
  cavity.commit();
  return true;
}

/** Opens each cavity that merges the ends of an edge, in its middle and then at either end, until one is committed. */
export function tryMerges(editor: Editor, a: number, b: number, commit: typeof commitIfSound): boolean {
  const { work, cavity } = editor;
  if (work.cells.find(a, b, b) < 0) return false;
  const aMayGo = mayMerge(work, a, b);
  const bMayGo = mayMerge(work, b, a);
  if (aMayGo && bMayGo) {
    cavity.openEnds(a, b, work.trialVertex(a, b, 0.5, work.ranks[a]));
    if (cavity.cells.coneCount === 0) return false;
    editor.settleApex();
    if (commit(editor, a, b)) return true;
  }
  if (aMayGo) cavity.openVertex(a, b);
  if (aMayGo && commit(editor, a, b)) return true;
  if (bMayGo) cavity.openVertex(b, a);
  return bMayGo && commit(editor, b, a);
}

/** Merges the ends of a short edge, unless that makes a long edge or a poor cell. */
export const collapseEdge = (editor: Editor, a: number, b: number): boolean => tryMerges(editor, a, b, commitIfSound);

/** Removes a vertex inside a region, by the merge that leaves the best cells, whatever their lengths. */
export function evictVertex({ work, cavity }: Editor, vertex: number): boolean {
  let best = -1;
  let least = BARELY_VALID;
  const priceOf = (neighbor: number): number => {
    cavity.openVertex(vertex, neighbor);
    cavity.price();
    cavity.grow(GROW_ABOVE);
    return cavity.worstNew();
  };
  for (let i = 0, count = work.gatherAt(vertex); i < count; i++) {
    const price = priceOf(work.neighbors[i]);
    if (price < least) [best, least] = [work.neighbors[i], price];
  }
  if (best < 0) return false;
  priceOf(best);
  cavity.commit();
  return true;
}
