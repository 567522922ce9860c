import { basename, join, parse } from 'node:path';
import { tap } from 'rxjs';
import { loadCase } from '../node/case-file.js';
import { makeFolder } from '../node/files.js';
import type { Assessed } from '../operators/snapshot.js';
import { resumeFrom, saverIn } from './checkpoints.js';
import { openExecutor, type ExecutorFlags } from './executors.js';
import { conclude, follow } from './follow.js';
import { tuneOptimizer } from './optimizer.js';
import { writeResults } from './results.js';
import { Series } from './series.js';

export interface RunFlags extends ExecutorFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly resume?: boolean;
  readonly series?: boolean;
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const { out = join('results', parse(path).name) } = flags;
  const opened = await loadCase(path);
  if (opened.mesh.spaceDimension === 3) tuneOptimizer('space');
  const fingerprint = await opened.fingerprint();
  const resumed = flags.resume ? await resumeFrom(out, fingerprint) : undefined;
  await makeFolder(out);
  const executor = await openExecutor(opened.parts, flags);
  const series = flags.series ? new Series(out, resumed?.history) : undefined;
  const outcome = await follow(
    (options, following) =>
      opened
        .run({
          ...options,
          from: resumed?.snapshot,
          executor,
          onIterationStart: saverIn(out, fingerprint, following),
          onPartIteration: following.display.part,
        })
        .pipe(tap<Assessed>(series?.add)),
    flags,
    resumed?.history,
  ).finally(() => executor?.close());
  const heading = { title: opened.title ?? basename(path), source: opened.source };
  await writeResults(out, outcome, heading, { series, isResumed: resumed !== undefined });
  conclude(outcome);
}
