import { join } from 'node:path';
import { toCsv } from '../io/csv.js';
import { historyRows } from '../io/history.js';
import { skinRows } from '../io/skin.js';
import { writeAtomically } from '../node/files.js';
import { saveMesh } from '../node/mesh-files.js';
import { isFlow } from '../numerics/problems/potential-flow/solution.js';
import type { Assessed } from '../operators/snapshot.js';
import { frameOf } from '../view/frame.js';
import { failedBy, type Ending, type Heading } from '../view/run/figures.js';
import type { Outcome } from './follow.js';
import { say } from './messages.js';

/** Writes the last snapshot of a run, its history and its report, if it got as far as one. */
export async function writeResults(folder: string, outcome: Outcome<Assessed>, heading: Heading): Promise<void> {
  const { last, records, recording, error, interrupted } = outcome;
  if (!last) return;
  const { mesh, solution } = last;
  await saveMesh(join(folder, 'result.vtu'), frameOf(last));
  await saveMesh(join(folder, 'result.mesh'), { mesh, fields: solution.fields.filter(({ degree }) => degree > 0) });
  await writeAtomically(join(folder, 'history.csv'), toCsv(historyRows(records)));
  if (isFlow(solution)) await writeAtomically(join(folder, 'skin.csv'), toCsv(skinRows(solution)));
  const ending: Ending = error === undefined ? { kind: interrupted ? 'stopped' : 'done' } : failedBy(error);
  const report = join(folder, 'report.html');
  await writeAtomically(report, recording.toHtml(heading, ending));
  say(`wrote iteration ${last.iteration} to ${folder}; open ${report} to see the run`);
}
