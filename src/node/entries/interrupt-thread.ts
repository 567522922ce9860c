// Hears Ctrl-C while the main thread computes. Node gives a thread no signal events, but `breakOnSigint` works in any:
// it takes SIGINT from the process's listeners while its script runs, and leaves it to end the process afterwards.
import { types } from 'node:util';
import { runInNewContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';
import { ECHO_MILLISECONDS, quit } from '../quit.js';

const sleep = (milliseconds?: number): unknown =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

function untilCtrlC(work: () => unknown): void {
  try {
    runInNewContext('work()', { work }, { breakOnSigint: true });
  } catch (error) {
    // The error is of the script's context, and so no instance of this one's Error.
    if (!(types.isNativeError(error) && 'code' in error && error.code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED'))
      throw error;
  }
}

const tell = (): void => parentPort?.postMessage('SIGINT');

// The outer call keeps the signal from ending the process between the first Ctrl-C and its echo.
untilCtrlC(() => {
  untilCtrlC(sleep);
  tell();
  sleep(ECHO_MILLISECONDS);
});
// The echo may have come before the first message was sent.
tell();
untilCtrlC(sleep);
quit('SIGINT', workerData);
