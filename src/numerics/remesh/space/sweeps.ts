import { SHORT } from '../thresholds.js';
import { collapseEdge } from './collapse.js';
import { edgesBetween } from './edges.js';
import type { Editor } from './editor.js';
import { edgeLength } from './measures.js';
import { repairCells } from './repair.js';
import type { Rules } from './rules.js';
import { smoothVertices } from './smooth.js';
import { splitEdge } from './split.js';
import { swapEdges } from './swap.js';

/** To steer the vertex count, unit edges beyond these lengths may be collapsed or split too. */
const RATHER_SHORT = 0.85;
const RATHER_LONG = 1.2;

type Kind = 'collapse' | 'split' | 'swap' | 'smooth' | 'repair';

/** Sweeps over a mesh. Each kind revisits only what has changed since it last ran, and returns its count of changes. */
export class Sweeps {
  /** Of the latest sweeps: the longest edge that was split, and the shortest that was collapsed. */
  longestSplit = 0;
  shortestCollapsed = Infinity;
  private readonly lastRun = new Map<Kind, number>();
  private sortedCount: number;

  constructor(private readonly editor: Editor) {
    editor.work.renumber();
    this.sortedCount = editor.work.vertexCount;
  }

  follow(rules: Rules): void {
    this.editor.rules = rules;
    this.lastRun.clear();
  }

  /** Collapses short edges, and then rather short ones until `wanted` are gone. */
  collapse(wanted: number): number {
    const { editor } = this;
    const since = this.begin('collapse');
    const edges =
      wanted > 0 ? edgesBetween(editor.work, 0, RATHER_SHORT, 0) : edgesBetween(editor.work, 0, SHORT, since);
    let count = 0;
    this.shortestCollapsed = Infinity;
    for (let at = 0, spare = wanted; at < edges.length; at += 2) {
      const length = edgeLength(editor.work.points, edges[at], edges[at + 1]);
      if ((length >= SHORT && spare <= 0) || !collapseEdge(editor, edges[at], edges[at + 1])) continue;
      this.shortestCollapsed = Math.min(this.shortestCollapsed, length);
      if (length >= SHORT) spare--;
      count++;
    }
    return count;
  }

  /** Splits long edges, though only `most` of those below 2, and then rather long ones until `wanted` are added. */
  split(wanted: number, most: number): number {
    const { editor } = this;
    const { work, rules } = editor;
    const since = this.begin('split');
    const edges =
      wanted > 0 ? edgesBetween(work, RATHER_LONG, Infinity, 0) : edgesBetween(work, rules.long, Infinity, since);
    let count = 0;
    this.longestSplit = 0;
    for (let at = 0; at < edges.length; at += 2) {
      const length = edgeLength(work.points, edges[at], edges[at + 1]);
      if (length <= rules.long && count >= wanted) continue;
      if (length < 2 && count >= most) work.stamps[edges[at]] = work.clock;
      else if (splitEdge(editor, edges[at], edges[at + 1])) {
        this.longestSplit = Math.max(this.longestSplit, length);
        count++;
      }
    }
    if (work.vertexEnd > 1.5 * Math.min(this.sortedCount, work.vertexCount)) {
      work.renumber();
      this.sortedCount = work.vertexCount;
    }
    return count;
  }

  swap(): number {
    return swapEdges(this.editor, this.begin('swap'));
  }

  smooth(): number {
    return smoothVertices(this.editor, this.begin('smooth'));
  }

  repair(): number {
    return repairCells(this.editor, this.begin('repair'));
  }

  /** The time when this kind of sweep last began. */
  private begin(kind: Kind): number {
    const since = this.lastRun.get(kind) ?? 0;
    this.lastRun.set(kind, ++this.editor.work.clock);
    return since;
  }
}
