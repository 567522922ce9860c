import { cpSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { node, root, rxfem, scratchFolder } from '../support/commands.js';

it.each([
  ['missing', rmSync],
  ['not valid', (path) => writeFileSync(path, 'x'.repeat(1000))],
])('the command runs from its source if the bytecode is %s', (_, spoil) => {
  const folder = scratchFolder();
  for (const name of ['package.json', 'dist/cli.js', 'dist/command'])
    cpSync(join(root, name), join(folder, name), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  const saved = readdirSync(join(folder, 'dist/command')).filter((name) => name.endsWith('.bytecode'));
  expect(saved.length).toBeGreaterThan(0);
  for (const name of saved) spoil(join(folder, 'dist/command', name));

  const args = ['mesh', join(root, 'examples/cases/corner.yaml'), '-o', 'corner.mesh'];
  const { status, stdout, stderr } = node(folder, 'dist/cli.js', ...args);
  expect(status, stderr).toBe(0);
  expect(stdout).toBe(rxfem(folder, ...args).stdout);
});

it('a run detaches no buffer, upon which V8 would discard its compiled code', () => {
  const folder = scratchFolder();
  const traced = (...args) => node(folder, '--trace-protector-invalidation', ...args);
  const growth = 'const memory = new WebAssembly.Memory({ initial: 1 }); memory.buffer; memory.grow(1)';
  expect(traced('-e', growth).stdout).toContain('ArrayBufferDetaching');
  const { status, stdout } = traced(join(root, 'dist/cli.js'), 'run', join(root, 'examples/cases/corner.yaml'));
  expect(status).toBe(0);
  expect(stdout).not.toContain('ArrayBufferDetaching');
});

it('the Node of the build accepts the bytecode', () => {
  const folder = scratchFolder();
  const spy = `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(...args) { super(...args); console.log('rejected:', this.cachedDataRejected); }
    };`;
  writeFileSync(join(folder, 'spy.cjs'), spy);
  const { stdout } = node(folder, '--require', './spy.cjs', join(root, 'dist/cli.js'), '--version');
  expect(stdout).toContain('rejected: false');
  expect(stdout).not.toMatch(/rejected: (true|undefined)/);
});
