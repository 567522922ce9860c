import { fractionOfEdge } from '../thresholds.js';
import type { Editor } from './editor.js';
import { costOfQuality, edgeLength, fourthPower, INVALID, squareFrom } from './measures.js';
import { relaxApex } from './smooth.js';
import { FIXED, INSIDE, ON_LINE } from './workspace.js';

const GROW_ABOVE = costOfQuality(0.7);
const POOREST = costOfQuality(0.3);
const WORSENING = 8;
const NEAREST = 0.55;

/** Whether the apex is so near a vertex of its own region or patch that the two would have to merge again. */
function isCrowded({ work, cavity }: Editor, nearest: number): boolean {
  const rank = work.ranks[cavity.apex];
  if (rank === ON_LINE) return false;
  for (let i = 0, count = cavity.gather(rank === INSIDE ? cavity.cells : cavity.skin); i < count; i++)
    if (fourthPower(work.points, cavity.apex, work.neighbors[i]) < nearest ** 4) return true;
  return false;
}

/** Opens and prices the cavity of a new vertex `share` of the way along an edge, unless the edge must stay. */
export function planSplit(editor: Editor, a: number, b: number, share: number): boolean {
  const { work, cavity } = editor;
  const rank = work.edgeRank(a, b);
  if (rank === FIXED) return false;
  const ratio = Math.sqrt(squareFrom(work.points, b, a) / squareFrom(work.points, a, b));
  cavity.openEdge(a, b, rank, work.trialVertex(a, b, fractionOfEdge(ratio, share), rank));
  if (cavity.cells.coneCount === 0) return false;
  editor.settleApex();
  return true;
}

/** Puts a vertex on or near a long edge, so that both parts hold a whole number of unit edges. */
export function splitEdge(editor: Editor, a: number, b: number): boolean {
  const { work, cavity } = editor;
  const length = edgeLength(work.points, a, b);
  const parts = Math.max(2, Math.round(length));
  if (!planSplit(editor, a, b, Math.floor(parts / 2) / parts)) return false;
  if (isCrowded(editor, NEAREST)) return false;
  cavity.price();
  cavity.grow(GROW_ABOVE);
  if (length < 2 && cavity.worstNew() < INVALID) if (relaxApex(editor) === 0) cavity.price();
  const worst = cavity.worstNew();
  if (worst === INVALID || worst > Math.max(POOREST, WORSENING * cavity.worstOld())) return false;
  if (isCrowded(editor, NEAREST) || !editor.keepsShape(true)) return false;
  cavity.commit();
  return true;
}
