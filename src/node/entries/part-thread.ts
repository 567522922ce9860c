// What each thread of a pool runs.
import type { MessagePort } from 'node:worker_threads';
import { inProcessExecutor } from '../../io/in-process.js';
import { decodeJob, encodeError, encodeEvent, type EncodedJob } from '../../io/messages.js';
import { loadRecipes } from '../recipe-module.js';

export interface ThreadTask extends EncodedJob {
  readonly module?: string;
  /** Takes the iterations. The last answer is returned instead, so that the task is over when it arrives. */
  readonly port: MessagePort;
}

export default async function runTask({ module, port, ...job }: ThreadTask): Promise<Uint8Array | undefined> {
  try {
    const recipes = module === undefined ? {} : await loadRecipes(module);
    let result: Uint8Array | undefined;
    await inProcessExecutor({ recipes })
      .run(decodeJob(job))
      .forEach((event) => {
        if (event.kind === 'result') result = encodeEvent(event);
        else port.postMessage(encodeEvent(event));
      });
    return result;
  } catch (error) {
    return encodeError(error);
  }
}
