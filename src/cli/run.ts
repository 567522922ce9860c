import { join, parse } from 'node:path';
import { loadCase } from '../node/case-file.js';
import { makeFolder } from '../node/files.js';
import { resumeFrom, saverIn } from './checkpoints.js';
import { openExecutor, type ExecutorFlags } from './executors.js';
import { conclude, follow } from './follow.js';
import { writeResults } from './results.js';

export interface RunFlags extends ExecutorFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly resume?: boolean;
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const { out = join('results', parse(path).name) } = flags;
  const opened = await loadCase(path);
  const fingerprint = await opened.fingerprint();
  const resumed = flags.resume ? await resumeFrom(out, fingerprint) : undefined;
  await makeFolder(out);
  const executor = await openExecutor(opened.parts, flags);
  const outcome = await follow(
    (options, following) =>
      opened.run({
        ...options,
        from: resumed?.snapshot,
        executor,
        onIterationStart: saverIn(out, fingerprint, following),
        onPartIteration: following.display.part,
      }),
    flags,
    resumed?.history,
  ).finally(() => executor?.close());
  await writeResults(out, outcome);
  conclude(outcome);
}
