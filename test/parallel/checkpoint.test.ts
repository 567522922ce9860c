import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCheckpoint, snapshot, unwrap, validate, writeCheckpoint } from 'rxfem';
import { pack, unpack } from '../../src/io/bytes/packed.js';
import { cli, jsonLines, node, root, rxfem, scratchFolder } from '../support/commands.js';
import { all, lShape, opened, resultDigest, square } from './support.js';

const saved = (start) => unwrap(writeCheckpoint({ fingerprint: 'a', snapshot: start, history: [] }));

const airfoil = (adapt) => ({ domain: { airfoil: 'naca2412' }, problem: { kind: 'potential-flow', mach: 0.3 }, adapt });
// prettier-ignore
const halves = { subdomains: [{ box: [[0, 0], [0.5, 1]], cells: 3 }, { box: [[0.5, 0], [1, 1]], cells: 4 }] };
const cavity = {
  kind: 'stokes',
  boundary: [
    { on: 'top', value: ['x * (1 - x)', 0] },
    { on: 'all', value: 0 },
  ],
};

it.each([
  ['metric, then a polish', lShape({ vertices: 150, polish: 3 })],
  ['move-nodes', lShape({ method: 'move-nodes', iterations: 6, flips: true })],
  ['size-function', airfoil({ method: 'size-function', iterations: 2 })],
  ['bank-holst', lShape({ method: 'bank-holst', parts: 2, vertices: 500 })],
  ['Stokes flow on mortars', { domain: halves, problem: cavity, adapt: { iterations: 2 } }],
])('%s goes on to the same bytes', async (_, data) => {
  const checkpoints = [];
  const unbroken = await all((await opened(data)).run({ onIterationStart: (start) => checkpoints.push(saved(start)) }));
  expect(checkpoints.length).toBe(unbroken.length);
  for (let iteration = checkpoints.length - 1; iteration > 0; iteration -= 2) {
    const from = unwrap(readCheckpoint(checkpoints[iteration], 'a')).snapshot;
    const resumed = await all((await opened(data)).run({ from }));
    expect(resumed.map(resultDigest)).toEqual(unbroken.slice(iteration).map(resultDigest));
  }
});

/** Each reading of the clock is `tick` ms after the last, and the process dies as it prints iteration 2. */
const doomed = (tick) => `
let now = 0;
performance.now = () => (now += ${tick});
process.stdout.write = (text) => text.includes('"iteration":2') && process.kill(process.pid, 'SIGKILL');`;

describe('rxfem run --resume', () => {
  it.each([
    ['slow iterations, each saved', 1000, 2],
    ['iterations too quick to save', 0, 0],
  ])('ends a killed run as an unbroken one ends, after %s', (_, tick, iteration) => {
    const folder = scratchFolder({ 'a.json': JSON.stringify(lShape({ vertices: 1200 })), 'doomed.cjs': doomed(tick) });
    const run = ['run', 'a.json', '--json', '--series', '--out'];
    expect(rxfem(folder, ...run, 'whole', '--resume').stderr).toContain('starts from the beginning');
    expect(node(folder, '-r', './doomed.cjs', cli, ...run, 'broken').signal).toBe('SIGKILL');

    const resumed = rxfem(folder, ...run, 'broken', '--resume');
    expect([resumed.status, resumed.stderr]).toEqual([
      0,
      expect.stringContaining(`resuming at iteration ${iteration}`),
    ]);
    expect(jsonLines(resumed.stdout)[0].iteration).toBe(iteration);
    const text = (path) => readFileSync(join(folder, path), 'latin1');
    for (const name of ['result.mesh', 'result.sol', 'result.vtu', 'series.pvd'])
      expect(text(`broken/${name}`)).toBe(text(`whole/${name}`));
    const withoutSeconds = (path) => text(path).replace(/,[^,]*$/gm, '');
    expect(withoutSeconds('broken/history.csv')).toBe(withoutSeconds('whole/history.csv'));
  });

  it('opens a checkpoint of version 1, unless the case or its mesh has changed', () => {
    const folder = scratchFolder();
    cpSync(join(root, 'test/fixtures/checkpoint-1'), folder, { recursive: true });
    const stored = readFileSync(join(folder, 'checkpoint.rxfem'));
    const resume = () => rxfem(folder, 'run', 'case.yaml', '--out', '.', '--json', '--resume', '--workers', '0');
    const withChange = (name, from, to) => {
      const text = readFileSync(join(folder, name), 'utf8');
      writeFileSync(join(folder, name), text.replace(from, to));
      const outcome = resume();
      writeFileSync(join(folder, name), text);
      return outcome;
    };
    for (const change of [
      ['case.yaml', 'source: 4', 'source: 5'],
      ['disc.mesh', 'End', '\nEnd'],
    ])
      expect(withChange(...change)).toMatchObject({ status: 2, stderr: expect.stringContaining('from another case') });
    expect(readFileSync(join(folder, 'checkpoint.rxfem')).equals(stored)).toBe(true);

    const { status, stdout, stderr } = withChange('case.yaml', /^/, 'title: Neither a title  # nor a comment counts\n');
    expect(status, stderr).toBe(0);
    const lines = jsonLines(stdout);
    expect(lines[0].iteration).toBe(2);
    // u = 1 − r², whose energy is −π, on the circle that the checkpoint holds.
    expect(lines.at(-1).outputs.energy).toBeCloseTo(-Math.PI, 1);
    expect(readFileSync(join(folder, 'history.csv'), 'utf8').trim().split('\n')).toHaveLength(1 + 2 + lines.length);
  });
});

describe('the format', () => {
  const bytes = saved(snapshot(square(2)));
  const refusal = (given) => readCheckpoint(given, 'a').left.message;

  it('keeps plain data exactly', () => {
    const values = fc.anything({ withTypedArray: false, withNullPrototype: false });
    fc.assert(
      fc.property(values, fc.float64Array(), (...data) => void expect(unpack(pack(data), 'data')).toEqual(data)),
    );
  });

  it('keeps shared arrays shared, and a mesh whole', () => {
    const mesh = square(2);
    const previous = { mesh, solution: { fields: [], unknowns: 0, outputs: {} } };
    const read = unwrap(readCheckpoint(saved({ ...snapshot(mesh), previous }), 'a')).snapshot;
    expect(unwrap(validate(read.mesh))).toEqual(mesh);
    expect(read.previous.mesh).toBe(read.mesh);
  });

  it('shows any changed byte, and any cut', () => {
    for (let at = 8; at < bytes.length; at++) {
      expect(refusal(bytes.with(at, bytes[at] ^ 4))).toMatch(/damaged/);
      expect(refusal(bytes.subarray(0, at))).toMatch(/damaged/);
    }
  });

  it('refuses other files, later versions, and memory that is no plain data', () => {
    expect(refusal(new TextEncoder().encode('MeshVersionFormatted 2'))).toMatch(/not a checkpoint/);
    expect(refusal(pack({ format: 'rxfem checkpoint', version: 2 }))).toMatch(/version 2.*upgrade/);
    expect(() => saved({ ...snapshot(square(2)), memory: { seen: new Map() } })).toThrow(/Map is not plain data/);
  });
});
