// Installs the package in empty folders, from `npm pack` and from the committed state of this repository, and uses it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { build } from 'vite';

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const program = ts.transpile(readFileSync('examples/first-program.ts', 'utf8'), { module: 'esnext', target: 'es2023' });

function use(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', source);
  const rxfem = (...args) => run(folder, join(folder, 'node_modules/.bin/rxfem'), ...args);
  rxfem('init', 'plate');
  appendFileSync(join(folder, 'plate.yaml'), '  method: bank-holst\n  parts: 2\n');
  const last = JSON.parse(rxfem('run', 'plate.yaml', '--json', '--workers', '2').trim().split('\n').at(-1));
  assert.equal(last.status, 'converged');
  assert.ok(existsSync(join(folder, 'results/plate/report.html')));
  writeFileSync(join(folder, 'main.js'), program);
  const printed = run(folder, process.execPath, 'main.js');
  assert.ok(Number(printed.trim().split(' ').at(-1)) <= 0.01, 'the first program did not reach its tolerance');
  return printed;
}

const scratch = mkdtempSync(join(tmpdir(), 'rxfem-'));
try {
  run('.', 'npm', 'pack', '--ignore-scripts', '--loglevel=error', '--pack-destination', scratch);
  const packed = join(scratch, 'packed');
  const printed = use(packed, join(scratch, readdirSync(scratch)[0]));
  use(join(scratch, 'cloned'), `git+${pathToFileURL('.')}`);

  // Bundled for a browser, the root entry must need nothing of Node's, and still give the same numbers.
  const rolldownOptions = {
    input: join(packed, 'main.js'),
    output: { entryFileNames: 'bundle.js' },
    onwarn: ({ message }) => assert.fail(message),
  };
  await build({ root: packed, configFile: false, logLevel: 'error', build: { rolldownOptions } });
  assert.equal(run(packed, process.execPath, 'dist/bundle.js'), printed);
  console.log('the package works when installed from a tarball and from git, and when bundled by vite');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
