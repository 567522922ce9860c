import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { Observable, ReplaySubject, merge, share } from 'rxjs';
import { executorOver, type EncodedJob } from '../../io/messages.js';
import { Failure, invalidInput, limitExceeded } from '../../numerics/failure.js';
import { closed, type OpenExecutor } from '../threads.js';
import { addressOf, type QueueOptions } from './address.js';
import { LEASE_MS, QUEUE_NAME, connect, keys } from './connection.js';
import { watchQueue } from './watch.js';

/** Options of `queueExecutor`. */
export interface QueueExecutorOptions extends QueueOptions {
  /** The seconds for which jobs do without any worker, or without Redis, before they fail. Default 20. */
  readonly wait?: number;
}

/** Each job asks for its answers this often, or less where all together would ask over 500 times a second. */
const POLL_MS = 40;
const POLL_MS_A_JOB = 2;
/** Every so many polls, it also looks at its place in the queue. */
const POLLS_A_CHECK = 25;
const FAREWELL_MS = 1000;
const ATTEMPTS = 10;

/** The bytes that some jobs share, in Redis for as long as one of them runs. */
interface Input {
  readonly id: string;
  users: number;
  storing?: Promise<unknown>;
}

class Dispatcher {
  private readonly inputs = new Map<Uint8Array, Input>();
  /** The jobs that run or are being withdrawn. */
  readonly pending = new Set<Promise<void>>();

  constructor(
    private readonly redis: Redis,
    private readonly queue: Queue,
  ) {}

  /** Passes on the job's answers until `signal` ends it, then takes it off the queue. */
  async run(job: EncodedJob, answer: (bytes: Uint8Array) => void, signal: AbortSignal): Promise<void> {
    const input = this.inputs.get(job.input) ?? { id: randomUUID(), users: 0 };
    this.inputs.set(job.input, input);
    input.users++;
    try {
      while (!signal.aborted) {
        const id = randomUUID();
        try {
          await this.submit(id, job, input);
          await this.collect(id, job, input, answer, signal);
        } finally {
          await this.redis.del(keys.wanted(id), keys.answers(id));
          await this.queue.remove(id);
        }
      }
    } finally {
      if (--input.users === 0 && this.inputs.delete(job.input)) await this.redis.del(keys.input(input.id));
    }
  }

  private async submit(id: string, { input: bytes, part }: EncodedJob, input: Input): Promise<void> {
    const { redis, queue } = this;
    const key = keys.input(input.id);
    const value = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    await (input.storing ??= redis
      .pexpire(key, LEASE_MS)
      .then((kept) => (kept ? null : redis.set(key, value, 'PX', LEASE_MS)))
      .finally(() => (input.storing = undefined)));
    await redis.set(keys.wanted(id), 1, 'PX', LEASE_MS);
    const kept = { removeOnComplete: true, removeOnFail: { count: 10_000, age: 3600 } };
    await queue.add('part', { input: input.id, part }, { jobId: id, attempts: ATTEMPTS, ...kept });
  }

  /** Also returns if the job is gone without a result, as when Redis has restarted. */
  private async collect(
    id: string,
    { part }: EncodedJob,
    input: Input,
    answer: (bytes: Uint8Array) => void,
    signal: AbortSignal,
  ): Promise<void> {
    const { redis, queue } = this;
    for (let polls = 1, read = 0; !signal.aborted; polls++) {
      const state = polls % POLLS_A_CHECK === 0 ? await queue.getJobState(id) : 'active';
      const [answers] = await Promise.all([
        redis.lrangeBuffer(keys.answers(id), read, -1),
        ...[keys.wanted(id), keys.answers(id), keys.input(input.id)].map((key) => redis.pexpire(key, LEASE_MS)),
      ]);
      read += answers.length;
      answers.forEach(answer);
      if (state === 'unknown' || signal.aborted) return;
      if (state === 'failed') {
        const cause = (await queue.getJob(id))?.failedReason;
        throw limitExceeded(`no worker could finish part ${part} (${cause}); if they lack memory, use more parts`);
      }
      await sleep(Math.max(POLL_MS, POLL_MS_A_JOB * this.pending.size), null, { signal }).catch(() => undefined);
    }
  }
}

/**
 * Sends jobs through a BullMQ queue on Redis to workers on any machine. Rejects with a `Failure` if Redis cannot be
 * reached. A job whose worker dies goes to another. Needs the packages bullmq and ioredis.
 *
 * @example const executor = await queueExecutor({ url: 'redis://10.0.0.5:6379' })
 */
export async function queueExecutor({ url, wait = 20, onNotice }: QueueExecutorOptions): Promise<OpenExecutor> {
  if (!(wait > 0)) throw invalidInput(`must be a number above 0, not ${wait}`, { key: 'wait' });
  const address = addressOf(url);
  const { redis, bullmq } = await connect(address);
  const queue = new bullmq.Queue(QUEUE_NAME, { connection: redis }).on('error', () => undefined);
  const dispatcher = new Dispatcher(redis, queue);
  const closing = new ReplaySubject<never>();
  const trouble = merge(closing, watchQueue(redis, address, wait, onNotice)).pipe(share());
  const failureOf = (error: unknown): Failure =>
    error instanceof Failure
      ? error
      : invalidInput(`Redis at ${address.shown} refused a job: ${address.describe(error)}`);

  const answersTo = (job: EncodedJob): Observable<Uint8Array> =>
    new Observable((subscriber) => {
      const cancellation = new AbortController();
      const running: Promise<void> = dispatcher
        .run(job, (bytes) => subscriber.next(bytes), cancellation.signal)
        .catch((error: unknown) => subscriber.error(failureOf(error)))
        .finally(() => dispatcher.pending.delete(running));
      dispatcher.pending.add(running);
      return () => cancellation.abort();
    });
  const close = async (): Promise<void> => {
    closing.error(closed());
    const withdrawn = Promise.all(dispatcher.pending).then(() => queue.close());
    await Promise.race([withdrawn.catch(() => undefined), sleep(FAREWELL_MS, null, { ref: false })]);
    redis.disconnect();
  };
  return { ...executorOver((job) => merge(trouble, answersTo(job))), close };
}
