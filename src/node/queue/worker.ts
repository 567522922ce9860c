import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import * as t from 'io-ts';
import type { Redis } from 'ioredis';
import {
  ReplaySubject,
  catchError,
  concatMap,
  exhaustMap,
  filter,
  interval,
  lastValueFrom,
  merge,
  of,
  takeUntil,
} from 'rxjs';
import { decode } from '../../io/case/decode.js';
import { encodeError, type Carrier } from '../../io/messages.js';
import { count } from '../../io/plain-types.js';
import { loadRecipes } from '../recipe-module.js';
import { threadPool, type ThreadOptions } from '../threads.js';
import { addressOf, type QueueOptions } from './address.js';
import { LEASE_MS, QUEUE_NAME, connect, keys } from './connection.js';

/** Options of `startWorker`. */
export interface WorkerOptions extends QueueOptions, ThreadOptions {}

/** A worker on a queue. */
export interface QueueWorker {
  /** Hands its unfinished jobs back to the queue, and ends. */
  close(): Promise<void>;
}

const BEAT_MS = 500;
const MISSED_BEATS = 8;
/** Jobs run on threads, so locks are renewed on time and can be short: a dead worker's job is free again in 8 s. */
const STALLING = { lockDuration: 6000, stalledInterval: 1000, maxStalledCount: 5 };
const FAREWELL_MS = 2000;

const ticket = t.type({ input: t.string, part: count });

/** Runs a job for as long as its run wants it, and tells whether that was to the end. */
async function serve(
  { id = '', data }: Job<unknown>,
  redis: Redis,
  carry: Carrier,
  stopping: ReplaySubject<never>,
): Promise<boolean> {
  const { input: inputId, part } = decode(ticket, data);
  const input = (await redis.exists(keys.wanted(id))) ? await redis.getBuffer(keys.input(inputId)) : null;
  if (!input) return false;
  let wanted = true;
  const unwanted = interval(BEAT_MS).pipe(
    exhaustMap(() => redis.exists(keys.wanted(id))),
    filter((exists) => !(wanted = exists > 0)),
  );
  const sent = carry({ input, part }).pipe(
    catchError((error: unknown) => of(encodeError(error))),
    takeUntil(merge(unwanted, stopping)),
    concatMap(async ({ buffer, byteOffset, length }) => {
      await redis.rpush(keys.answers(id), Buffer.from(buffer, byteOffset, length));
      await redis.pexpire(keys.answers(id), LEASE_MS);
    }),
  );
  await lastValueFrom(sent, { defaultValue: undefined });
  return wanted;
}

/**
 * Takes jobs from a queue and runs them on threads, as `rxfem worker` does. Rejects with a `Failure` if Redis cannot be
 * reached or the module cannot be loaded.
 */
export async function startWorker({ url, onNotice, workers, module }: WorkerOptions): Promise<QueueWorker> {
  const address = addressOf(url);
  const recipes = module === undefined ? [] : Object.keys(await loadRecipes(module));
  const pool = threadPool({ workers, module });
  const { redis, bullmq } = await connect(address).catch(async (error: unknown) => {
    await pool.close();
    throw error;
  });
  const stopping = new ReplaySubject<never>();
  const work = async (job: Job<unknown>): Promise<void> => {
    const name = `job ${job.id?.slice(0, 8)}`;
    onNotice?.(`${name}: started`);
    try {
      onNotice?.(`${name}: ${(await serve(job, redis, pool.carry, stopping)) ? 'answered' : 'cancelled by its run'}`);
    } catch (error) {
      const cause = address.describe(error);
      onNotice?.(`${name}: handed back: ${cause}`);
      // The original may hold credentials.
      return Promise.reject(new Error(cause));
    }
  };
  const worker = new bullmq.Worker(QUEUE_NAME, work, { connection: redis, concurrency: pool.size, ...STALLING });

  let complaint: string | undefined;
  const complain = (error: unknown): void => {
    if (complaint === undefined)
      onNotice?.((complaint = `Redis at ${address.shown}: ${address.describe(error)}; trying on`));
  };
  worker.on('error', complain);
  const beat = async (): Promise<void> => {
    await redis.set(keys.workers, 1, 'PX', MISSED_BEATS * BEAT_MS).then(() => (complaint = undefined), complain);
  };
  await beat();
  const beating = interval(BEAT_MS).pipe(exhaustMap(beat)).subscribe();
  const offered = recipes.length > 0 ? `, and the recipes ${recipes.join(', ')}` : '';
  onNotice?.(`ready for jobs from ${address.shown}, with ${pool.size} thread${pool.size > 1 ? 's' : ''}${offered}`);

  const close = async (): Promise<void> => {
    beating.unsubscribe();
    const left = worker.close().catch(() => undefined);
    stopping.error(new Error('the worker was stopped'));
    await Promise.race([left, sleep(FAREWELL_MS, null, { ref: false })]);
    redis.disconnect();
    await pool.close();
  };
  return { close };
}
