// Runs the case of `rxfem view`, so that the server answers while a stage computes.
import { basename } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { eventsOf } from '../../view/run/events.js';
import { loadCase } from '../case-file.js';

const path = String(workerData);
eventsOf(loadCase(path), basename(path)).subscribe((event) => parentPort?.postMessage(event));
