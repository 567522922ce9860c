import { Observable } from 'rxjs';
import type { RunEvent } from '../src/view/run/events.js';

type Runner = (name: string, text: string) => Observable<RunEvent>;

/**
 * Runs cases in Web Workers with this script. Unsubscribing terminates the worker, even in the middle of a stage.
 * One that has finished is used again, as its code is compiled by then.
 */
export function runnerOf(script: string): Runner {
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  let idle: Worker | undefined;
  return (name, text) =>
    new Observable((subscriber) => {
      const worker = idle ?? new Worker(url);
      idle = undefined;
      worker.onmessage = ({ data }: MessageEvent<RunEvent>) => {
        subscriber.next(data);
        if (data.kind !== 'end') return;
        idle = worker;
        subscriber.complete();
      };
      worker.onerror = ({ message = 'the worker could not start' }) => {
        subscriber.next({ kind: 'end', ending: { kind: 'failed', message } });
        subscriber.complete();
      };
      worker.postMessage({ name, text });
      return () => void (worker === idle || worker.terminate());
    });
}
