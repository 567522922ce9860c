// npm run bench [-- SUITE...]: runs every suite in this folder, or those named, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const suites = readdirSync(new URL('.', import.meta.url))
  .filter((name) => name.endsWith('.mjs') && name !== 'run.mjs' && name !== 'harness.mjs')
  .map((name) => name.slice(0, -'.mjs'.length))
  .sort();

function refuse(reason) {
  console.error(`${reason}\nUsage: npm run bench -- [--rounds N] [--only TEXT] [${suites.join('|')}]...`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({ allowPositionals: true, options: { rounds: { type: 'string' }, only: { type: 'string' } } });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values, positionals } = readArguments();
for (const name of positionals) if (!suites.includes(name)) refuse(`There is no suite '${name}'.`);
if (values.rounds !== undefined && !/^[1-9]\d*$/.test(values.rounds)) refuse('--rounds takes a whole number above 0.');

console.log(`${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of positionals.length > 0 ? positionals : suites) {
  console.log(`\n# ${name}`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.mjs`, import.meta.url))], {
    stdio: 'inherit',
    env: { ...process.env, BENCH_ROUNDS: values.rounds ?? '', BENCH_ONLY: values.only ?? '' },
  });
  if (status !== 0) process.exitCode = 1;
}
