import { availableParallelism } from 'node:os';
import type { OpenExecutor } from '../node/threads.js';
import { sayNotes } from './messages.js';

export interface ExecutorFlags {
  readonly workers?: number;
  readonly queue?: string;
  readonly wait?: number;
}

/** The executor that the flags ask for, or none where the parts run in this thread or there are no parts. */
export async function openExecutor(
  parts: number,
  { workers, queue, wait }: ExecutorFlags,
): Promise<OpenExecutor | undefined> {
  const onNotice = (text: string): void => sayNotes([text]);
  if (parts === 0) {
    if ((workers ?? queue) !== undefined)
      onNotice('--workers and --queue serve only "method: bank-holst"; this case runs in one thread');
    return undefined;
  }
  if (queue !== undefined) {
    if (workers !== undefined) onNotice('with --queue, give --workers to "rxfem worker"; here it does nothing');
    return (await import('../node/queue/executor.js')).queueExecutor({ url: queue, wait, onNotice });
  }
  if (workers === 0 || parts === 1) return undefined;
  return (await import('./local-executor.js')).localExecutor(parts, workers ?? availableParallelism());
}
