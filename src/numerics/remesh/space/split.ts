import { fractionOfEdge } from '../thresholds.js';
import { evictVertex } from './collapse.js';
import type { Editor } from './editor.js';
import { costOfQuality, edgeLength, fourthPower, INVALID, squareFrom } from './measures.js';
import { relaxApex } from './smooth.js';
import { mayFlip, tipOf } from './swap.js';
import { FIXED, INSIDE, ON_LINE, ON_PATCH } from './workspace.js';

const GROW_ABOVE = costOfQuality(0.6);
/** The limits on a split give way by no more than this, or a long required edge would attract vertices for ever. */
const MAX_URGENCY = 4;
const MAX_EVICTIONS = 12;

/** Whether the apex is so near a vertex of its own region or patch that the two would have to merge again. */
function isCrowded({ work, cavity }: Editor, nearest: number): boolean {
  const rank = work.ranks[cavity.apex];
  if (rank === ON_LINE) return false;
  const least = (nearest * nearest) ** 2;
  for (let i = 0, count = cavity.gather(rank === INSIDE ? cavity.cells : cavity.skin); i < count; i++)
    if (fourthPower(work.points, cavity.apex, work.neighbors[i]) < least) return true;
  return false;
}

/** Opens the cavity of a new vertex where an edge has `share` of its length, unless the edge is gone or must stay. */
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

/** A curved surface can pass beyond the thin cells on its chord. Removes one of their inner vertices, if it can. */
function clearWay(editor: Editor): boolean {
  const { work, cavity } = editor;
  const { cones, costs, coneCount } = cavity.cells;
  const blockers: number[] = [];
  for (let i = 0; i < coneCount; i++)
    for (let k = 1; k < 4 && costs[i] === INVALID; k++) blockers.push(work.cells.vertices[cones[i] ^ k]);
  return blockers.some((vertex) => work.ranks[vertex] === INSIDE && evictVertex(editor, vertex));
}

/** Prices and grows the cavity that `open` plans, and tells whether it is valid. `insists` clears the way for it. */
function makeValid(editor: Editor, insists: boolean, open: () => boolean): boolean {
  const { cavity } = editor;
  for (let evictions = 0; open(); evictions++) {
    cavity.price();
    cavity.grow(GROW_ABOVE);
    if (cavity.worstNew() < INVALID) return true;
    if (!insists || !editor.work.isVolume || evictions === MAX_EVICTIONS || !clearWay(editor)) break;
  }
  return false;
}

/** A long edge that runs close by the tip of its triangle cannot be split on a curved patch, but it can be flipped. */
function flipEdge(editor: Editor, a: number, b: number): boolean {
  const { work, cavity } = editor;
  if (work.edgeRank(a, b) !== ON_PATCH || work.skin.around(a, b) !== 2) return false;
  const tips = [tipOf(work, work.skin.found[0], a, b), tipOf(work, work.skin.found[1], a, b)];
  if (edgeLength(work.points, tips[0], tips[1]) > 0.8 * edgeLength(work.points, a, b)) return false;
  if (!mayFlip(work, tips[0], tips[1])) return false;
  const isSound = (apex: number): boolean =>
    makeValid(editor, true, () => {
      cavity.openEdge(a, b, ON_PATCH, apex);
      return cavity.cells.coneCount > 0 && editor.keepsShape(false);
    }) && cavity.worstNew() < MAX_URGENCY ** 3 * Math.max(editor.rules.poorest, cavity.worstOld());
  if (!tips.some(isSound)) return false;
  cavity.commit();
  return true;
}

function insertVertex(editor: Editor, a: number, b: number, length: number, forced: boolean): boolean {
  const { work, cavity, rules } = editor;
  const parts = Math.max(2, Math.round(length));
  const urgency = forced ? MAX_URGENCY : Math.min(MAX_URGENCY, Math.max(1, length / rules.urgent));
  const nearest = forced ? 0 : rules.nearest / urgency;
  const insists = forced || (length > 2 && work.edgeRank(a, b) !== INSIDE);
  const open = (): boolean => planSplit(editor, a, b, Math.floor(parts / 2) / parts) && !isCrowded(editor, nearest);
  if (!makeValid(editor, insists, open)) return false;
  if (length < 2 && !forced && relaxApex(editor) === 0) cavity.price();
  if (cavity.worstNew() > urgency ** 3 * Math.max(rules.poorest, rules.worsening * cavity.worstOld())) return false;
  if (isCrowded(editor, nearest) || !editor.keepsShape(true)) return false;
  cavity.commit();
  return true;
}

/**
 * Puts a vertex on or near an edge, so that both parts hold a whole number of unit edges.
 * An edge that is `forced` counts as very long.
 */
export function splitEdge(editor: Editor, a: number, b: number, forced = false): boolean {
  const length = edgeLength(editor.work.points, a, b);
  return (
    insertVertex(editor, a, b, length, forced) || ((forced || length > editor.rules.urgent) && flipEdge(editor, a, b))
  );
}
