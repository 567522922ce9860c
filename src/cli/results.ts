import { join } from 'node:path';
import { toCsv } from '../io/csv.js';
import { historyRows } from '../io/history.js';
import { skinRows } from '../io/skin.js';
import { writeAtomically } from '../node/files.js';
import { saveMesh } from '../node/mesh-files.js';
import { isFlow } from '../numerics/problems/potential-flow/solution.js';
import type { Assessed } from '../operators/snapshot.js';
import type { Outcome } from './follow.js';
import { say } from './messages.js';

/** Writes the last snapshot of a run and its history, if it got as far as one. */
export async function writeResults(folder: string, { last, records }: Outcome<Assessed>): Promise<void> {
  if (!last) return;
  const { mesh, solution, estimate } = last;
  const indicator = { name: 'indicator', degree: 0, components: 1, values: estimate.indicators } as const;
  await saveMesh(join(folder, 'result.vtu'), { mesh, fields: [...solution.fields, indicator] });
  await saveMesh(join(folder, 'result.mesh'), { mesh, fields: solution.fields.filter(({ degree }) => degree > 0) });
  await writeAtomically(join(folder, 'history.csv'), toCsv(historyRows(records)));
  if (isFlow(solution)) await writeAtomically(join(folder, 'skin.csv'), toCsv(skinRows(solution)));
  say(`wrote iteration ${last.iteration} to ${folder}`);
}
