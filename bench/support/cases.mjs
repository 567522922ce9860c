// Runs the example cases, and variants of them, in this process.
import { readFileSync } from 'node:fs';
import { lastValueFrom, toArray } from 'rxjs';
import { parse } from 'yaml';
import { openCase, unwrap } from '../../dist/index.js';
import { benchPath } from '../harness.mjs';

export const example = (name) => parse(readFileSync(benchPath(`../examples/cases/${name}.yaml`), 'utf8'));

export const interpolating = (functions) => ({
  // prettier-ignore
  domain: { box: [[-1, -1], [1, 1]], cells: 20 },
  problem: { kind: 'interpolation', functions },
});

/** The last snapshot of a case with another `adapt` section and some keys of `problem` replaced, and the `first`. */
export async function solved(description, adapt, problem = {}) {
  const opened = unwrap(await openCase({ ...description, adapt, problem: { ...description.problem, ...problem } }));
  const all = await lastValueFrom(opened.run().pipe(toArray()));
  return { ...all.at(-1), first: all[0] };
}
