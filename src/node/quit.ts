import { readdirSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { isOwnTemporary } from './temporaries.js';

/** Signals this close are one: a terminal sends Ctrl-C to npx and to its child, and npx passes it on as well. */
export const ECHO_MILLISECONDS = 250;

function removeTemporaries(folder: string): void {
  try {
    for (const name of readdirSync(folder).filter(isOwnTemporary)) rmSync(join(folder, name), { force: true });
  } catch {
    // The folder is missing or locked, and the process must end all the same.
  }
}

/** Ends the process by a signal that nothing listens for, from any thread. No temporary stays among the `results`. */
export function quit(signal: NodeJS.Signals, results: string): void {
  try {
    writeSync(2, '\nstopped at once, without waiting for the results\n');
  } finally {
    for (const folder of [join(results, 'series'), results]) removeTemporaries(folder);
    process.kill(process.pid, signal);
  }
}
