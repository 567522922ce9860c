// solve-system.mjs FILE SOLVER [without-points]: times one solve in a fresh process, and prints its figures as JSON.
import * as rxfem from '../../dist/index.js';
import { readSystem } from './system-file.mjs';

const [path, solver, withoutPoints] = process.argv.slice(2);
const system = readSystem(path);
const { rowStarts, columns, values, rightSide } = system;

const times = [performance.now()];
const lap = (value) => (times.push(performance.now()), value);
const shape = { pattern: system, kind: 'positive-definite', points: withoutPoints ? undefined : system };
const analysis = lap(rxfem[solver].analyze(shape));
const solution = lap(lap(analysis.factor(values)).solve(rightSide));
const [order, factor, solve] = times.slice(1).map((time, at) => (time - times[at]) / 1000);

const residual = rightSide.reduce((worst, remainder, row) => {
  for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) remainder -= values[at] * solution[columns[at]];
  return Math.max(worst, Math.abs(remainder));
}, 0);
if (!(residual < 1e-6)) throw new Error(`The solution is wrong: its residual is ${residual}.`);
console.log(JSON.stringify({ seconds: order + factor + solve, order, factor, solve, residual }));
