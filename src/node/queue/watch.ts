import type { Redis } from 'ioredis';
import { Observable } from 'rxjs';
import { invalidInput } from '../../numerics/failure.js';
import type { Address } from './address.js';
import { keys } from './connection.js';

const TICK_MS = 250;
/** A worker that is only starting, or a slow answer, deserves no notice. */
const QUIET_TICKS = 6;

/** Never emits. It tells when Redis or all workers are away, and fails once they have been for `wait` seconds. */
export function watchQueue(
  redis: Redis,
  { shown }: Address,
  wait: number,
  notice?: (text: string) => void,
): Observable<never> {
  const lost = `Redis at ${shown} does not answer`;
  const deserted = `the queue has no workers: start "rxfem worker --queue ${shown}" on each machine`;
  return new Observable((subscriber) => {
    // Ticks are counted, not seconds, as this process may itself have been asleep.
    let [ticks, asking, trouble] = [0, false, lost];
    const ask = async (): Promise<void> => {
      asking = true;
      const workers = await redis.exists(keys.workers).catch(() => undefined);
      [asking, trouble] = [false, workers === 0 ? deserted : lost];
      if (workers) ticks = 0;
    };
    const timer = setInterval(() => {
      if (asking) trouble = lost;
      else void ask();
      if (++ticks === QUIET_TICKS) notice?.(`${trouble}; waiting up to ${wait} s`);
      if (ticks > Math.max(2, (1000 * wait) / TICK_MS))
        subscriber.error(invalidInput(`${trouble}; gave up after ${wait} s`));
    }, TICK_MS);
    void ask();
    return () => clearInterval(timer);
  });
}
