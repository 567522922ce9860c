import { firstValueFrom, fromEvent, merge } from 'rxjs';
import { startWorker } from '../node/queue/worker.js';
import { say } from './messages.js';

interface WorkerFlags {
  readonly queue: string;
  readonly workers?: number;
  readonly module?: string;
}

export async function workerCommand({ queue, workers, module }: WorkerFlags): Promise<void> {
  const worker = await startWorker({ url: queue, workers, module, onNotice: say });
  await firstValueFrom(merge(fromEvent(process, 'SIGINT'), fromEvent(process, 'SIGTERM')));
  await worker.close();
  // While Redis is away, BullMQ goes on knocking at it.
  process.exit();
}
