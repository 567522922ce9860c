import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { either as E } from 'fp-ts';
import { readCheckpoint, writeCheckpoint, type Checkpoint } from '../io/checkpoint.js';
import { readBytes, replaceNow } from '../node/files.js';
import { attempt, invalidInput, unwrap } from '../numerics/failure.js';
import type { Snapshot } from '../operators/snapshot.js';
import type { Following } from './follow.js';
import { say } from './messages.js';

export const CHECKPOINT = 'checkpoint.rxfem';

const pathIn = (folder: string): string => join(folder, CHECKPOINT);

/** The checkpoint in a folder of results. A run that was killed early has left none. */
export async function resumeFrom(folder: string, fingerprint: string): Promise<Checkpoint | undefined> {
  const file = pathIn(folder);
  if (!existsSync(file)) return void say(`note: there is no ${file}, so the run starts from the beginning`);
  const read = readCheckpoint(await readBytes(file), fingerprint);
  if (E.isLeft(read)) throw invalidInput(`${read.left.message}; run without --resume to start again`, { file });
  say(`resuming at iteration ${read.right.snapshot.iteration}`);
  return read.right;
}

/** Iterations that follow a checkpoint sooner are quicker to repeat than to save. */
const LEAST_MILLISECONDS = 40;

/** Saves the snapshots that it is given. A run that cannot do so says it once, and goes on. */
export function saverIn(
  folder: string,
  fingerprint: string,
  { records, display }: Following,
): (snapshot: Snapshot) => void {
  let told = false;
  let latest = -Infinity;
  return (snapshot) => {
    if (performance.now() - latest < LEAST_MILLISECONDS) return;
    latest = performance.now();
    const saved = attempt(() =>
      replaceNow(pathIn(folder), unwrap(writeCheckpoint({ fingerprint, snapshot, history: records }))),
    );
    if (E.isLeft(saved) && !told)
      display.note(`no checkpoint for iteration ${snapshot.iteration}: ${saved.left.message}`);
    told ||= E.isLeft(saved);
  };
}
