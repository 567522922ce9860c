import { basename, join } from 'node:path';
import { toCsv, type Table } from '../io/csv.js';
import { historyRows } from '../io/history.js';
import { skinRows } from '../io/skin.js';
import { writeAtomically } from '../node/files.js';
import { saveMesh } from '../node/mesh-files.js';
import { isFlow } from '../numerics/problems/potential-flow/solution.js';
import type { Assessed } from '../operators/snapshot.js';
import { frameOf } from '../view/frame.js';
import { failedBy, type Ending, type Heading } from '../view/run/figures.js';
import type { Outcome } from './follow.js';
import { clearLeftovers } from './leftovers.js';
import { say } from './messages.js';
import { checkPaths, type Use } from './paths.js';
import type { Series } from './series.js';

/** What only some runs have. */
interface Extras {
  /** By the names of their files. */
  readonly tables?: Readonly<Record<string, Table>>;
  readonly series?: Series;
  /** Whether the folder's results are from the earlier iterations of this run. */
  readonly isResumed?: boolean;
}

const RESULTS = ['result.vtu', 'result.mesh', 'result.sol', 'history.csv', 'skin.csv', 'report.html'];

/** Refuses a folder in which a result, or one of `more` files, would replace an input of another sort. */
export function checkResults(folder: string, inputs: readonly Use[], more: readonly string[]): void {
  const outputs = [...new Set([...RESULTS, ...more])].map((name): Use => ({
    path: join(folder, name),
    role: 'a result',
    // A case may go on from the mesh of an earlier result.
    sort: /\.(vtu|mesh)$/.test(name) ? 'mesh' : undefined,
  }));
  checkPaths(inputs, outputs, 'choose another folder with --out, or move the input');
}

/** Writes the last snapshot of a run, its history and its report, if it got as far as one. */
export async function writeResults(
  folder: string,
  outcome: Outcome<Assessed>,
  heading: Heading,
  { tables, series, isResumed = false }: Extras = {},
): Promise<void> {
  const { last, records, recording, error, interrupted } = outcome;
  if (!last) return;
  const { mesh, solution } = last;
  await saveMesh(join(folder, 'result.vtu'), frameOf(last));
  await saveMesh(join(folder, 'result.mesh'), { mesh, fields: solution.fields.filter(({ degree }) => degree > 0) });
  const csv = {
    'history.csv': historyRows(records),
    ...(isFlow(solution) && { 'skin.csv': skinRows(solution) }),
    ...tables,
  };
  for (const [name, rows] of Object.entries(csv)) await writeAtomically(join(folder, name), toCsv(rows));
  const ending: Ending = error === undefined ? { kind: interrupted ? 'stopped' : 'done' } : failedBy(error);
  const report = join(folder, 'report.html');
  await writeAtomically(report, recording.toHtml(heading, ending));
  // A case may start from a mesh of the series.
  const isNeeded = (name: string): boolean =>
    (isResumed && !series) || (heading.source?.includes(basename(name)) ?? false);
  await clearLeftovers(folder, [...Object.keys(csv), ...((await series?.finish()) ?? [])], isNeeded);
  say(`wrote iteration ${last.iteration} to ${folder}; open ${report} to see the run`);
  if (series?.failure) throw series.failure;
}
