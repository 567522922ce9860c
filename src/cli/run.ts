import { basename, dirname, join, parse } from 'node:path';
import { tap } from 'rxjs';
import { openCase } from '../io/case/case.js';
import { makeFolder, readBytes } from '../node/files.js';
import { unwrap } from '../numerics/failure.js';
import type { Assessed } from '../operators/snapshot.js';
import { CHECKPOINT, resumeFrom, saverIn } from './checkpoints.js';
import { openExecutor, type ExecutorFlags } from './executors.js';
import { conclude, follow } from './follow.js';
import { tuneOptimizer } from './optimizer.js';
import { trackedFilesIn } from './paths.js';
import { checkResults, writeResults } from './results.js';
import { LIST, Series } from './series.js';

export interface RunFlags extends ExecutorFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly resume?: boolean;
  readonly series?: boolean;
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const { out = join('results', parse(path).name) } = flags;
  const files = trackedFilesIn(dirname(path));
  const opened = unwrap(await openCase(await readBytes(path), { name: path, files }));
  checkResults(out, [{ path, role: 'the case' }, ...files.inputs], [CHECKPOINT, ...(flags.series ? [LIST] : [])]);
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
    { ...flags, out },
    resumed?.history,
  ).finally(() => executor?.close());
  const heading = { title: opened.title ?? basename(path), source: opened.source };
  await writeResults(out, outcome, heading, { series, isResumed: resumed !== undefined });
  conclude(outcome);
}
