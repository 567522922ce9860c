import { join, parse } from 'node:path';
import { loadCase } from '../node/case-file.js';
import { makeFolder } from '../node/files.js';
import { conclude, follow } from './follow.js';
import { writeResults } from './results.js';

export interface RunFlags {
  readonly out?: string;
  readonly json?: boolean;
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const { out = join('results', parse(path).name) } = flags;
  const opened = await loadCase(path);
  await makeFolder(out);
  const outcome = await follow((options) => opened.run(options), flags);
  await writeResults(out, outcome);
  conclude(outcome);
}
