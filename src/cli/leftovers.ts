// Some results are written only by some runs. An earlier run's must not pass for this one's.
import { existsSync } from 'node:fs';
import { readFile, readdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { digestOf } from '../io/case/fingerprint.js';
import { listed } from '../io/text.js';
import { writeAtomically } from '../node/files.js';
import { sayNotes } from './messages.js';

const OCCASIONAL = /^(skin\.csv|polar\.csv|polar-skin\.csv|series\.pvd|series\/iteration-\d+\.vtu)$/;
/** A line `DIGEST  NAME` for each such result, as sha256sum prints it: proof that rxfem wrote it and nobody changed it. */
const RECEIPTS = '.rxfem-results';

const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

const succeeds = (work: Promise<unknown>): Promise<boolean> =>
  work.then(
    () => true,
    () => false,
  );

const receiptOf = (folder: string, name: string): Promise<string | undefined> =>
  readFile(join(folder, name)).then(
    async (bytes) => `${await digestOf(bytes)}  ${name}`,
    () => undefined,
  );

/**
 * Removes the occasional results that are not among this run's `written` ones, if they are still as rxfem wrote them
 * and not `isNeeded`. Others stay, with a note.
 */
export async function clearLeftovers(
  folder: string,
  written: readonly string[],
  isNeeded: (name: string) => boolean,
): Promise<void> {
  const inSeries = (await namesIn(join(folder, 'series'))).map((name) => `series/${name}`);
  const present = [...(await namesIn(folder)), ...inSeries].filter((name) => OCCASIONAL.test(name));
  const path = join(folder, RECEIPTS);
  const known = new Set((await readFile(path, 'utf8').catch(() => '')).split('\n'));
  const [receipts, removed, left]: string[][] = [[], [], []];
  for (const name of present) {
    const receipt = await receiptOf(folder, name);
    const isCurrent = written.includes(name);
    const isOurs = receipt !== undefined && (isCurrent || known.has(receipt));
    if (isOurs && !isCurrent && !isNeeded(name) && (await succeeds(rm(join(folder, name))))) {
      removed.push(name);
      continue;
    }
    if (isOurs) receipts.push(`${receipt}\n`);
    if (!isCurrent) left.push(name);
  }
  // This fails, as it should, unless the folder is empty.
  if (removed.some((name) => inSeries.includes(name))) await succeeds(rmdir(join(folder, 'series')));
  if (receipts.length > 0) await writeAtomically(path, receipts.join(''));
  else if (existsSync(path)) await succeeds(rm(path));
  if (removed.length > 0) sayNotes([`removed results of an earlier run from ${folder}: ${listed(removed)}`]);
  if (left.length > 0) sayNotes([`left in ${folder}, but not written by this run: ${listed(left)}`]);
}
