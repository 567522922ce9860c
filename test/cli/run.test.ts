import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { loadFields, loadMesh } from 'rxfem/node';
import { cli, jsonLines, root, rxfem, scratchFolder } from '../support/commands.js';

const corner = (goal) => readFileSync(join(root, 'examples/cases/corner.yaml'), 'utf8').replace('error: 0.01', goal);

it('prints a line an iteration, writes the last, and gives the same bytes again', async () => {
  const folder = scratchFolder({ 'a.yaml': corner('error: 0.02') });
  const { status, stdout, stderr } = rxfem(folder, 'run', 'a.yaml', '--json', '--out', 'first');
  expect(status, stderr).toBe(0);
  const lines = jsonLines(stdout);
  const last = lines.at(-1);
  expect(lines.map(({ iteration }) => iteration)).toEqual(lines.map((_, i) => i));
  expect(Object.keys(last)).toEqual(
    expect.arrayContaining(['vertices', 'cells', 'unknowns', 'estimate', 'outputs', 'seconds']),
  );
  expect(last.errors.H1).toBeGreaterThan(0.01);
  expect(last.errors.H1).toBeLessThan(0.02);

  const file = await loadMesh(join(folder, 'first/result.mesh'));
  const { fields } = await loadFields(join(folder, 'first/result.sol'), file);
  expect([file.mesh.vertexCount, file.mesh.cellCount]).toEqual([last.vertices, last.cells]);
  // The largest value is 2^(1/3), at (−1, −1).
  expect(Math.max(...fields[0].values)).toBeCloseTo(Math.cbrt(2), 12);
  expect(readFileSync(join(folder, 'first/history.csv'), 'utf8').trim().split('\n')).toHaveLength(lines.length + 1);

  expect(rxfem(folder, 'run', 'a.yaml').stdout).toBe('');
  for (const name of ['result.mesh', 'result.sol', 'result.vtu'])
    expect(readFileSync(join(folder, 'results/a', name)).equals(readFileSync(join(folder, 'first', name)))).toBe(true);
});

it('ends with status 3 and the last result when the goal is not met', () => {
  const folder = scratchFolder({ 'a.yaml': corner('error: 1e-6\n  iterations: 1') });
  const { status, stderr } = rxfem(folder, 'run', 'a.yaml', '--out', '.');
  expect(status).toBe(3);
  expect(stderr).toMatch(/did not converge: .*above the tolerance/);
  expect(readdirSync(folder)).toContain('result.vtu');
});

it.each([
  [['run', 'missing.yaml'], /missing\.yaml: cannot read: no such file/],
  [['run', 'a.yaml'], /a\.yaml, line 14, adapt\.eror: unknown key\. Did you mean "error"/],
  [['run', 'b.yaml', '--out', 'a.yaml/out'], /a part of this path is a file/],
  [['run', 'b.yaml', '--jsno'], /Did you mean --json/],
])('ends with status 2 and one message for %j', (args, message) => {
  const folder = scratchFolder({ 'a.yaml': corner('eror: 1'), 'b.yaml': corner('error: 1') });
  const { status, stdout, stderr } = rxfem(folder, ...args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(readdirSync(folder)).toEqual(['a.yaml', 'b.yaml']);
});

it('stops at Ctrl-C, and writes what it has', async () => {
  const folder = scratchFolder({ 'a.yaml': corner('vertices: 5000000') });
  const child = spawn(process.execPath, [cli, 'run', 'a.yaml', '--json', '--out', '.'], { cwd: folder });
  let stdout = '';
  child.stdout.on('data', (data) => (stdout += data)).once('data', () => child.kill('SIGINT'));
  expect((await once(child, 'close'))[0]).toBe(130);
  expect((await loadMesh(join(folder, 'result.mesh'))).mesh.vertexCount).toBe(jsonLines(stdout).at(-1).vertices);
});

it('runs on a .poly outline or a Triangle mesh, and resumes only while all of their files are as they were', () => {
  const points = (top) => `3 2 0 0\n1 0 0\n2 1 0\n3 0 ${top}\n`;
  const on = (domain) => `domain: ${domain}\nproblem: { kind: elliptic, reaction: 1, source: 1 }`;
  const folder = scratchFolder({
    'a.poly': `${points(1)}3 0\n1 1 2\n2 2 3\n3 3 1\n0\n`,
    'a.yaml': on('{ poly: a.poly, size: 1 }'),
    'b.node': points(1),
    'b.ele': '1 3 0\n1 1 2 3\n',
    'b.yaml': on('{ mesh: b.ele }'),
  });
  // The solution is 1.
  for (const name of ['a.yaml', 'b.yaml'])
    expect(jsonLines(rxfem(folder, 'run', name, '--json').stdout)[0].outputs.max).toBeCloseTo(1, 12);
  writeFileSync(join(folder, 'b.node'), points(2));
  expect(rxfem(folder, 'run', 'b.yaml', '--resume').stderr).toMatch(/one of its files has changed/);
});

it("removes an earlier run's results from a folder that is used again, and nothing of the user's", () => {
  const on = (domain, problem) => `domain: ${domain}\nproblem: ${problem}\n`;
  const heat = '{ kind: elliptic, reaction: 1, source: x }';
  const folder = scratchFolder({
    'polar.csv': 'measured',
    'flow.yaml': `${on('{ airfoil: naca0012 }', '{ kind: potential-flow, mach: 0 }')}adapt: { iterations: 2 }`,
    'again.yaml': on('{ mesh: series/iteration-0002.vtu }', heat),
    'square.yaml': on('{ box: [[0, 0], [1, 1]] }', heat),
  });
  const run = (...args) => rxfem(folder, 'run', ...args, '--out', '.').stderr;
  const occasional = () =>
    readdirSync(folder, { recursive: true })
      .filter((name) => /skin|polar|\.pvd|iteration/.test(name))
      .map((name) => basename(name))
      .sort();
  run('flow.yaml', '--series');
  expect(occasional()).toHaveLength(6);
  appendFileSync(join(folder, 'series/iteration-0001.vtu'), '<!-- mine -->');
  expect(run('again.yaml')).toMatch(/removed .*skin\.csv.*\n.*not written by this run: polar\.csv/);
  expect(occasional()).toEqual(['iteration-0001.vtu', 'iteration-0002.vtu', 'polar.csv']);
  run('square.yaml');
  expect(occasional()).toEqual(['iteration-0001.vtu', 'polar.csv']);
  expect(readFileSync(join(folder, 'polar.csv'), 'utf8')).toBe('measured');
});
