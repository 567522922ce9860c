import { missingVertices, takeCensus } from './census.js';
import type { Editor } from './editor.js';
import { BOLD, CAREFUL, STEADY, type Rules } from './rules.js';
import { Sweeps } from './sweeps.js';
import { meetTolerance } from './tolerance.js';

/** With a larger share of edges below 1/2 or above 2, a mesh is far from its metric. */
const FAR = 0.02;
/** Passes that may go by without progress, before splits and collapses count as undoing each other. */
const PATIENCE = 2;
const MAX_PASSES = 200;
/** Near the metric, a pass overshoots the predicted vertices by at most this share. */
const OVERSHOOT = 0.03;
const CAREFUL_PASSES = 3;
const POLISHES = 2;

/** Takes a mesh to its metric: boldly while it is far from that, and then with more and more care. */
export class Schedule {
  private readonly sweeps: Sweeps;

  constructor(
    private readonly editor: Editor,
    private readonly predictedVertices: number,
    private readonly afterPass: (changedShare: number) => void,
  ) {
    this.sweeps = new Sweeps(editor);
  }

  approach(): void {
    if (takeCensus(this.editor.work).farShare > FAR) this.phase(BOLD);
    this.phase(STEADY);
  }

  finish(): void {
    const { sweeps } = this;
    meetTolerance(this.editor);
    sweeps.follow(CAREFUL);
    for (let i = 0; i < CAREFUL_PASSES; i++) if (this.pass() < CAREFUL.settled) break;
    for (let i = 0; i < POLISHES; i++) if (sweeps.swap() + sweeps.smooth() + sweeps.repair() === 0) break;
  }

  /** Returns its splits and collapses, as a share of the vertices. */
  private pass(): number {
    const { sweeps } = this;
    const { work, rules } = this.editor;
    const missing = rules === BOLD ? 0 : missingVertices(work, this.predictedVertices);
    const collapses = sweeps.collapse(-missing);
    const wanted = missing > 0 ? missing + collapses : 0;
    const most = rules === BOLD ? Infinity : Math.max(wanted, collapses) + OVERSHOOT * work.vertexCount + 20;
    const share = (collapses + sweeps.split(wanted, most)) / work.vertexCount;
    sweeps.swap();
    sweeps.smooth();
    if (rules === CAREFUL) sweeps.repair();
    this.afterPass(share);
    return share;
  }

  /** Goes on while much changes, or a small part is far from done, for as long as that leads somewhere. */
  private phase(rules: Rules): void {
    const { sweeps } = this;
    const { work } = this.editor;
    sweeps.follow(rules);
    const records: number[] = [];
    for (let i = 0, idle = 0; i < MAX_PASSES && idle < PATIENCE; i++) {
      const share = this.pass();
      const { longestSplit, shortestCollapsed } = sweeps;
      if (share < rules.settled && (rules === BOLD || (longestSplit < 2 && shortestCollapsed > 0.5))) return;
      idle++;
      // Progress is a new low, by 15%, in what is left to do; or a new high or low, by 2%, in the vertex count.
      [share, longestSplit, 1 / shortestCollapsed, work.vertexCount ** 8, work.vertexCount ** -8].forEach(
        (value, k) => {
          if (value < 0.85 * (records[k] ?? Infinity)) [records[k], idle] = [value, 0];
        },
      );
    }
  }
}
