// Runs the case of `rxfem view`, so that the server answers while a stage computes.
import { basename } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { eventsOf, type RunEvent } from '../../view/run/events.js';
import { failedBy } from '../../view/run/figures.js';
import { loadCase } from '../case-file.js';

const post = (event: RunEvent): void => parentPort?.postMessage(event);
const path = String(workerData);

try {
  eventsOf(await loadCase(path), basename(path)).subscribe(post);
} catch (error) {
  post({ kind: 'end', ending: failedBy(error) });
}
