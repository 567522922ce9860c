import { tryMerges } from './collapse.js';
import type { Editor } from './editor.js';
import { strain, USUAL_COST } from './energy.js';
import { costOfQuality, fourthPower, INVALID } from './measures.js';
import { relaxApex } from './smooth.js';
import { planSplit } from './split.js';
import { mayFlip, tipOf } from './swap.js';
import { FIXED, INSIDE, ON_PATCH, type Workspace } from './workspace.js';

const POOR = costOfQuality(0.6);
const GROW_ABOVE = costOfQuality(0.7);
/** A repair must lower the worst cost by this factor, so that repairs come to an end. */
const GAIN = 0.95;
const RELAXATIONS = 4;
const FORCED_STEPS = 3;
const MAX_RING = 12;
/** A sweep works on about this share of the cells at most. */
const SWEEP_SHARE = 0.01;

const corners = new Int32Array(4);
const ring = new Int32Array(MAX_RING + 2);

/** A cell's share of the strain of its edges, with `apex` at one corner. */
function strainOf({ cells, points, isVolume }: Workspace, corner: number, apex: number): number {
  const at = corner & ~3;
  let sum = 0;
  for (let i = at; i < at + cells.width; i++)
    for (let j = at; j < i; j++)
      sum += strain(
        fourthPower(points, i === corner ? apex : cells.vertices[i], j === corner ? apex : cells.vertices[j]),
      );
  return sum / (isVolume ? 5 : 2);
}

/** Commits the priced cavity if it betters both the worst cell and the energy. */
function commitIfBetter(editor: Editor): boolean {
  const { work, cavity } = editor;
  const { cones, costs, coneCount, removed, removedCount } = cavity.cells;
  if (coneCount === 0 || !(cavity.worstNew() < GAIN * cavity.worstOld())) return false;
  let gain = USUAL_COST * (coneCount - removedCount);
  for (let i = 0; i < coneCount; i++) gain -= costs[i] + strainOf(work, cones[i], cavity.apex);
  for (let i = 0; i < removedCount; i++)
    gain += work.cells.costs[removed[i]] + strainOf(work, 4 * removed[i], work.cells.vertices[4 * removed[i]]);
  if (gain <= 0 || !editor.keepsShape(false)) return false;
  cavity.commit();
  return true;
}

/** Grows the open cavity, moves its apex if that is new, and digs on behind its worst cone, until that is a gain. */
function tryCavity(editor: Editor): boolean {
  const { work, cavity } = editor;
  const { cells } = cavity;
  const movable = cavity.apex === work.vertexEnd;
  cavity.price();
  cavity.grow(GROW_ABOVE);
  for (let step = 0; movable && step < RELAXATIONS && cavity.worstNew() < INVALID; step++) {
    const moved = relaxApex(editor);
    if (moved === 0) {
      cavity.price();
      break;
    }
    cavity.grow(GROW_ABOVE);
  }
  for (let step = 0; !commitIfBetter(editor); step++) {
    if (step === FORCED_STEPS || !work.isVolume || cells.coneCount === 0) return false;
    if (!cavity.absorb(cells.costs.indexOf(cavity.worstNew()), true)) return false;
  }
  return true;
}

function trySwaps(editor: Editor, a: number, b: number): boolean {
  const { work, cavity } = editor;
  const rank = work.edgeRank(a, b);
  if (rank > ON_PATCH) return false;
  const layer = rank === INSIDE ? work.cells : work.skin;
  let count = layer.around(a, b);
  if (rank === ON_PATCH) {
    for (let i = 0; i < 2; i++) ring[i] = tipOf(work, layer.found[i], a, b);
    if (!mayFlip(work, ring[0], ring[1])) return false;
  } else {
    if (count > MAX_RING) return false;
    count = work.gather(layer, layer.found, 0, count);
    for (let i = 0; i < count; i++) ring[i] = work.neighbors[i];
  }
  for (let i = 0; i < count; i++) {
    if (ring[i] === b) continue;
    cavity.openEdge(a, b, rank, ring[i]);
    if (tryCavity(editor)) return true;
  }
  return false;
}

const tryCollapses = (editor: Editor, a: number, b: number): boolean =>
  fourthPower(editor.work.points, a, b) < 2 && tryMerges(editor, a, b, tryCavity);

const trySplit = (editor: Editor, a: number, b: number): boolean =>
  fourthPower(editor.work.points, a, b) > 0.5 && planSplit(editor, a, b, 0.5) && tryCavity(editor);

function tryMove(editor: Editor, vertex: number): boolean {
  const { work, cavity } = editor;
  if (work.ranks[vertex] === FIXED) return false;
  cavity.openStar(vertex, work.trialCopy(vertex));
  return tryCavity(editor);
}

const EDGE_REPAIRS = [trySwaps, tryCollapses, trySplit];

/** Tries every operation around one cell, cheap ones first, and keeps the first that is a gain. */
function repairCell(editor: Editor, cell: number): boolean {
  const { work, cavity } = editor;
  const { width, vertices } = work.cells;
  for (let k = 0; k < width; k++) corners[k] = vertices[4 * cell + k];
  for (let k = 0; k < width; k++) {
    if (tryMove(editor, corners[k])) return true;
    if (!work.isVolume) continue;
    cavity.openCell(4 * cell + k);
    if (tryCavity(editor)) return true;
  }
  for (const repair of EDGE_REPAIRS)
    for (let i = 1; i < width; i++) for (let j = 0; j < i; j++) if (repair(editor, corners[i], corners[j])) return true;
  return false;
}

/** Works on the poorest cells that have a vertex stamped at or after `since`, and counts the repairs. */
export function repairCells(editor: Editor, since: number): number {
  const { cells } = editor.work;
  const poor: number[] = [];
  for (let cell = 0; cell < cells.end; cell++)
    if (cells.costs[cell] > POOR && cells.vertices[4 * cell] >= 0) poor.push(cell);
  poor.sort((a, b) => cells.costs[b] - cells.costs[a]);
  poor.length = Math.min(poor.length, 50 + Math.floor(SWEEP_SHARE * cells.count));
  const least = cells.costs[poor[poor.length - 1]];
  let count = 0;
  for (const cell of poor) {
    if (cells.vertices[4 * cell] < 0 || cells.costs[cell] < least) continue;
    let latest = 0;
    for (let k = 0; k < cells.width; k++) latest = Math.max(latest, editor.work.stamps[cells.vertices[4 * cell + k]]);
    if (latest >= since && repairCell(editor, cell)) count++;
  }
  return count;
}
