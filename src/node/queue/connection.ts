// What a run and its workers share: the connection, and the keys under which they meet.
import type { Redis } from 'ioredis';
import { invalidInput } from '../../numerics/failure.js';
import type { Address } from './address.js';

export const QUEUE_NAME = 'rxfem';

/** All of them expire unless they are renewed, so a killed run or worker leaves nothing behind. */
export const keys = {
  /** Exists while any worker lives. */
  workers: 'rxfem:workers',
  input: (id: string): string => `rxfem:input:${id}`,
  /** Exists while a run wants the job done. */
  wanted: (job: string): string => `rxfem:wanted:${job}`,
  answers: (job: string): string => `rxfem:answers:${job}`,
};

/** How long a run's keys outlive it. */
export const LEASE_MS = 60_000;
const CONNECT_MS = 5000;
const RECONNECT_MS = 500;

export interface Connection {
  readonly redis: Redis;
  readonly bullmq: typeof import('bullmq');
}

async function loadPeers(): Promise<[typeof import('bullmq'), { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && error.code === 'ERR_MODULE_NOT_FOUND')) throw error;
    throw invalidInput('a queue needs two more packages; run "npm install bullmq ioredis" beside rxfem');
  }
}

/** The first attempt must succeed. After that the client reconnects for ever, and its commands wait. */
export async function connect({ url, shown, serverName, describe }: Address): Promise<Connection> {
  const [bullmq, { Redis }] = await loadPeers();
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
    ...(serverName && { tls: { servername: serverName } }),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, CONNECT_MS, `no answer in ${CONNECT_MS / 1000} s`);
      redis.on('error', reject);
      redis
        .connect()
        .then(() => redis.exists(keys.workers))
        .then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    const cause = describe(error);
    const advice = /self.signed|(verify|issuer).* certificate/.test(cause)
      ? "to trust a private authority, name its certificate's file in NODE_EXTRA_CA_CERTS"
      : 'check that it runs, and the URL and password';
    throw invalidInput(`cannot reach Redis at ${shown} (${cause}); ${advice}`);
  } finally {
    clearTimeout(timer);
  }
  return { redis, bullmq };
}
