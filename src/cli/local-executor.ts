import { inProcessExecutor } from '../io/in-process.js';
import { executorOver } from '../io/messages.js';
import { threadPool, type OpenExecutor } from '../node/threads.js';

/**
 * Runs a case's parts on this machine. Where all can run at once, this thread takes the first: it has compiled much of
 * the code already. Otherwise it stays free to hand out the next job as soon as a thread is done.
 */
export function localExecutor(parts: number, workers: number): OpenExecutor {
  const partsHere = parts <= workers ? 1 : 0;
  const { carry, close } = threadPool({ workers: Math.min(workers, parts) - partsHere }, 'command-thread.js');
  const [here, threads] = [inProcessExecutor(), executorOver(carry)];
  return { run: (job) => (job.part < partsHere ? here : threads).run(job), close };
}
