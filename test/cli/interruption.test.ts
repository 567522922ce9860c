import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { cli, root, rxfem, scratchFolder } from '../support/commands.js';

/** Passes for a terminal, and stands in for a long stage: after the first line, it computes until there is a file `go`. */
const STALL = `
const { existsSync } = require('node:fs');
if (require('node:worker_threads').isMainThread) {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.isTTY = true;
  process.stdout.write = (text) => { write(text); while (!existsSync('go')); };
} else {
  const wait = Atomics.wait;
  Atomics.wait = (...args) => (require('node:fs').writeFileSync('listening', ''), wait(...args));
}`;

async function stalledRun() {
  const corner = readFileSync(join(root, 'examples/cases/corner.yaml'), 'utf8').replace('error: 0.01', 'iterations: 2');
  const folder = scratchFolder({ 'a.yaml': corner, 'stall.cjs': STALL });
  const child = spawn(process.execPath, ['-r', './stall.cjs', cli, 'run', 'a.yaml', '--json', '--out', 'out'], {
    cwd: folder,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  await once(child.stdout, 'data');
  while (!readdirSync(folder).includes('listening')) await sleep(10);
  return { folder, child, closed, go: () => writeFileSync(join(folder, 'go'), '') };
}

it('ends at a second Ctrl-C within a stage, and leaves only a checkpoint that resumes', async () => {
  const { folder, child, closed } = await stalledRun();
  writeFileSync(join(folder, `out/.result.vtu.${child.pid}-0.tmp`), 'half');
  child.kill('SIGINT');
  await sleep(800);
  expect([child.exitCode, child.signalCode]).toEqual([null, null]);
  child.kill('SIGINT');
  expect(await closed).toEqual([null, 'SIGINT']);
  expect(readdirSync(join(folder, 'out'))).toEqual(['checkpoint.rxfem']);
  expect(rxfem(folder, 'run', 'a.yaml', '--out', 'out', '--resume').stderr).toMatch(/resuming[^]*wrote iteration 2/);
});

it.each([['SIGTERM'], ['SIGINT', 'SIGINT']])('writes the results after %s and any echo', async (...signals) => {
  const { folder, child, closed, go } = await stalledRun();
  for (const signal of signals) await sleep(20, child.kill(signal));
  await sleep(100);
  go();
  expect(await closed).toEqual([130, null]);
  expect(readdirSync(join(folder, 'out'))).toContain('result.vtu');
});
