// What the suites share: timing whole processes, and comparing rxfem with a peer in alternating runs.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The absolute path of a file, given from this folder. */
export const benchPath = (path) => fileURLToPath(new URL(path, import.meta.url));

export const isInstalled = (command) =>
  process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, command)));

/** Whether `--only` lets this row run. */
export const isSelected = (title) => title.includes(process.env.BENCH_ONLY ?? '');

let scratchFolder;

/** A path in a folder that is removed when the suite ends. */
export function scratch(name) {
  if (!scratchFolder) {
    scratchFolder = mkdtempSync(join(tmpdir(), 'rxfem-bench-'));
    process.on('exit', () => rmSync(scratchFolder, { recursive: true, force: true }));
  }
  return join(scratchFolder, name);
}

const ONE_THREAD = { OMP_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1', OPENBLAS_NUM_THREADS: '1' };

/** Runs a program to its end, and returns its wall time and its output. Throws if it fails. */
export function timeProcess(command, args, { env, ...options } = {}) {
  const start = performance.now();
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, ...ONE_THREAD, ...env },
    ...options,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error) throw error;
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${signal ?? status}\n${stderr || stdout}`);
  return { seconds, stdout };
}

/** `timeProcess` for the built command line. */
export const timeRxfem = (args, options) =>
  timeProcess(process.execPath, [benchPath('../dist/cli.js'), ...args], options);

/** The JSON object on the last line of a program's output. */
export const lastJson = (stdout) => JSON.parse(stdout.trimEnd().split('\n').at(-1));

const format = (value) => (typeof value !== 'number' || Number.isInteger(value) ? value : Number(value.toPrecision(3)));

/** Prints a figure, and how it stands to its target: `{ atMost }`, `{ atLeast }` or none. */
export function report(name, value, { atMost, atLeast } = {}) {
  const verdict = (sign, bound, met) =>
    bound === undefined ? '' : ` (target ${sign} ${bound}: ${met ? 'met' : 'MISSED'})`;
  console.log(
    `  ${name}: ${format(value)}${verdict('≤', atMost, value <= atMost)}${verdict('≥', atLeast, value >= atLeast)}`,
  );
}

function medianRun(name, runs) {
  const median = runs.toSorted((a, b) => a.seconds - b.seconds)[(runs.length - 1) >> 1];
  const figures = Object.entries(median).filter(([, value]) => typeof value === 'number');
  console.log(`  ${name}: ${figures.map(([key, value]) => `${key} ${format(value)}`).join(', ')}`);
  return median;
}

/**
 * Runs `ours` and `peer.run` in turn, and prints the median run of each and the ratio of their times, against `atMost`.
 * Both return `{ seconds, ...figures }`. A peer is `{ name, installed, run }`, and may be left out; a `second` one takes
 * its turn too, with no target. Resolves to the median runs `{ ours, peer, second }`, without those that were skipped.
 */
export async function compare(title, { ours, peer, second, rounds = 3, atMost }) {
  if (!isSelected(title)) return {};
  console.log(title);
  const ourRuns = [];
  const peers = Object.entries({ peer, second }).flatMap(([role, given]) =>
    given ? { ...given, role, runs: [] } : [],
  );
  for (let round = Number(process.env.BENCH_ROUNDS) || rounds; round > 0; round--) {
    ourRuns.push(await ours());
    for (const { installed, run, runs } of peers) if (installed) runs.push(await run());
  }
  const medians = { ours: medianRun('rxfem', ourRuns) };
  for (const { name, installed, role, runs } of peers) {
    if (!installed) {
      console.log(`  ${name} is not installed: skipped`);
      continue;
    }
    medians[role] = medianRun(name, runs);
    report(`time ÷ ${name}'s`, medians.ours.seconds / medians[role].seconds, role === 'peer' ? { atMost } : {});
  }
  return medians;
}
