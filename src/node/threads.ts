import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { Observable, catchError, defer, retry, throwError } from 'rxjs';
import { executorOver, type Carrier, type EncodedJob } from '../io/messages.js';
import { invalidInput, limitExceeded, type Failure } from '../numerics/failure.js';
import type { Executor } from '../streams/executor.js';
import type { ThreadTask } from './entries/part-thread.js';
import { moduleUrl } from './recipe-module.js';

/** An executor that holds threads or connections. */
export interface OpenExecutor extends Executor {
  /** Lets go of them. Jobs that still run end with an error. */
  close(): Promise<void>;
}

/** Options of `threadExecutor`. */
export interface ThreadOptions {
  /** The number of threads. Default: one for each core. */
  readonly workers?: number;
  /** The path or URL of a module whose exported functions are the recipes that jobs may name. */
  readonly module?: string | URL;
}

export interface ThreadPool {
  readonly size: number;
  readonly carry: Carrier;
  close(): Promise<void>;
}

const MAX_THREADS = 512;
const TRIES = 3;

export const closed = (): Failure => invalidInput('the executor was closed');

/** Threads run the built file, also when this one is run from its source. */
const entryPath = (name: string): string =>
  join(dirname(createRequire(import.meta.url).resolve('rxfem/package.json')), 'dist', name);

function runOn(pool: Piscina<ThreadTask, Uint8Array>, job: EncodedJob, module?: string): Observable<Uint8Array> {
  return new Observable((subscriber) => {
    const { port1: here, port2: port } = new MessageChannel();
    const cancellation = new AbortController();
    here.on('message', (answer: Uint8Array) => subscriber.next(answer));
    pool.run({ ...job, module, port }, { transferList: [port], signal: cancellation.signal }).then(
      (last) => {
        // Iterations travel on another channel, and may have been overtaken.
        for (let late; (late = receiveMessageOnPort(here));) subscriber.next(late.message);
        subscriber.next(last);
        subscriber.complete();
      },
      (error: unknown) => subscriber.error(error),
    );
    return () => {
      cancellation.abort();
      here.close();
    };
  });
}

/** Starts its threads at once, so that they load while the coarse mesh is made. */
export function threadPool(
  { workers = availableParallelism(), module }: ThreadOptions,
  entry = 'part-thread.js',
): ThreadPool {
  if (!(Number.isInteger(workers) && workers >= 1 && workers <= MAX_THREADS))
    throw invalidInput(`must be a whole number from 1 to ${MAX_THREADS}, not ${workers}`, { key: 'workers' });
  const pool = new Piscina<ThreadTask, Uint8Array>({
    filename: entryPath(entry),
    minThreads: workers,
    maxThreads: workers,
  });
  // A thread that dies in a task fails that task; an idle one is replaced.
  pool.on('error', () => undefined);
  let open = true;
  const carry: Carrier = (job) =>
    defer(() => (open ? runOn(pool, job, module && moduleUrl(module)) : throwError(closed))).pipe(
      retry(TRIES - 1),
      catchError((error: unknown) => {
        if (!open) throw closed();
        const cause = error instanceof Error ? error.message : String(error);
        throw limitExceeded(
          `the thread of part ${job.part} died ${TRIES} times (${cause}); use more parts, or fewer workers`,
        );
      }),
    );
  const close = (): Promise<void> => ((open = false), pool.destroy());
  return { size: workers, carry, close };
}

/**
 * Runs jobs on a pool of threads. To cancel a job ends its thread at once; a job whose thread dies is run again.
 *
 * @example const executor = threadExecutor({ workers: 4, module: './recipes.js' })
 */
export function threadExecutor(options: ThreadOptions = {}): OpenExecutor {
  const { carry, close } = threadPool(options);
  return { ...executorOver(carry), close };
}
