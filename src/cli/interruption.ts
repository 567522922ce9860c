import { isatty } from 'node:tty';
import { ReplaySubject, type Observable } from 'rxjs';
import { ECHO_MILLISECONDS, quit } from '../node/quit.js';

/**
 * Emits at the first Ctrl-C or SIGTERM. A second, until the process ends, quits without the `results`.
 *
 * Listeners wait for the stage in hand, so a thread listens for Ctrl-C too. Ctrl-C comes from a terminal, so runs
 * without one are spared the thread's start.
 */
export async function watchInterruption(results: string): Promise<Observable<void>> {
  const interruption = new ReplaySubject<void>(1);
  let first: number | undefined;
  const stop = (): void => {
    first ??= performance.now();
    interruption.next();
  };
  const hear = (signal: NodeJS.Signals): void => {
    if (first === undefined || performance.now() - first < ECHO_MILLISECONDS) return stop();
    process.removeAllListeners(signal);
    quit(signal, results);
  };
  process.on('SIGINT', hear).on('SIGTERM', hear);
  if (isatty(0) || process.stdout.isTTY || process.stderr.isTTY) {
    const { Worker } = await import('node:worker_threads');
    new Worker(new URL('interrupt-thread.js', import.meta.url), { workerData: results })
      .on('message', stop)
      // Without the thread, the listeners above still serve.
      .on('error', () => undefined)
      .unref();
  }
  return interruption;
}
