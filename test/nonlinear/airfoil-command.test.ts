import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, of, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { angles } from '../../src/cli/angles.js';
import {
  adaptFlow,
  airfoil,
  openCase,
  potentialFlow,
  readAirfoil,
  snapshot,
  unwrap,
  writeMesh,
} from '../../src/index.js';
import { jsonLines, rxfem, scratchFolder } from '../support/commands.js';

/** The upper side of NACA 0012 from the nose; the usual last coefficient, 0.1015, leaves it blunt. */
const side = (last) =>
  Array.from({ length: 41 }, (_, i) => (1 - Math.cos((Math.PI * i) / 40)) / 2).map((x) => [
    x,
    0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - last * x ** 4),
  ]);
const mirrored = (points) => points.map(([x, y]) => [x, -y]);
const selig = (last) => [...side(last).toReversed(), ...mirrored(side(last)).slice(1)];
const table = (points, separator = ' ') =>
  points.map((point) => point.map((value) => value.toFixed(7)).join(separator)).join('\n');
const csv = (folder, name) => {
  const [names, ...rows] = readFileSync(join(folder, name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((key, i) => [key, row[i]])));
};

describe('airfoil tables', () => {
  it('give no lift at zero incidence with a blunt trailing edge, whose closing is announced', () => {
    const folder = scratchFolder({ 'wing.dat': `wing\n${table(selig(0.1015))}\n` });
    const { status, stdout, stderr } = rxfem(
      folder,
      'airfoil',
      'wing.dat',
      '--mach',
      '0.3',
      '--alpha',
      '0',
      '--vertices',
      '1500',
      '--json',
    );
    expect(status).toBe(0);
    expect(Math.abs(jsonLines(stdout).at(-1).outputs.lift)).toBeLessThan(1e-3);
    expect(stderr).toMatch(/trailing edge.*closed/);
  });

  it('give no lift at zero incidence with a sharp trailing edge, and no note', async () => {
    const { mesh, notes } = unwrap(airfoil(selig(0.1036)));
    const { solution } = await lastValueFrom(of(snapshot(mesh)).pipe(adaptFlow({ mach: 0, vertices: 1500 })));
    expect(Math.abs(solution.outputs.lift)).toBeLessThan(1e-3);
    expect(notes).toEqual([]);
  });

  it('give the same lift in any order and layout', () => {
    const points = selig(0.1015);
    const lifts = [
      `wing\n${table(points)}`,
      `wing\n41. 41.\n\n${table(side(0.1015))}\n\n${table(mirrored(side(0.1015)))}`,
      `wing\n${table(points.toReversed())}`,
      `wing\n${table(points.toSpliced(20, 0, points[20]))}`,
      `x,y\n${table(points, ',')}`,
    ].map((text) => {
      const { mesh } = unwrap(airfoil(unwrap(readAirfoil(new TextEncoder().encode(text))).points));
      return unwrap(potentialFlow({ mach: 0, alpha: 5 }).solve(mesh)).outputs.lift;
    });
    expect(lifts[0] / 0.6028).toBeCloseTo(1, 1);
    for (const lift of lifts) expect(lift).toBeCloseTo(lifts[0], 9);
  });
});

describe('rxfem airfoil', () => {
  it('writes a polar and the skin, from a mesh file', () => {
    const mesh = unwrap(writeMesh('su2', unwrap(airfoil('naca0012')))).bytes;
    const folder = scratchFolder({ 'wing.su2': mesh });
    const { status, stdout } = rxfem(
      folder,
      'airfoil',
      'wing.su2',
      '--mach',
      '0.1',
      '--alpha',
      '-5:5:5',
      '--vertices',
      '1500',
      '--out',
      '.',
    );
    expect(status).toBe(0);
    expect(stdout.trim().split('\n')).toHaveLength(4);
    const points = csv(folder, 'polar.csv');
    expect(points.map(({ alpha }) => Number(alpha))).toEqual([-5, 0, 5]);
    for (const { alpha, lift } of points) expect(Math.abs(lift - (0.6063 * alpha) / 5)).toBeLessThan(0.008);
    const skin = csv(folder, 'skin.csv');
    const peak = skin.reduce((a, b) => (Number(a.cp) < Number(b.cp) ? a : b));
    expect(peak.side).toBe('upper');
    expect(peak.mach / 0.176).toBeCloseTo(1, 1);
  });

  it('refuses a supersonic stream with status 2, and writes nothing', () => {
    const folder = scratchFolder();
    const { status, stderr } = rxfem(folder, 'airfoil', 'naca0012', '--mach', '1.2', '--alpha', '0');
    expect([status, existsSync(join(folder, 'results'))]).toEqual([2, false]);
    expect(stderr).toMatch(/subsonic/);
  });

  it('ends with status 3 and the reason where there is no flow', () => {
    const { status, stdout, stderr } = rxfem(
      scratchFolder(),
      'airfoil',
      'naca0012',
      '--mach',
      '0.7',
      '--alpha',
      '25',
      '--json',
    );
    expect(status).toBe(3);
    expect(stderr).toMatch(/lower mach or alpha/);
    expect(stdout + stderr).not.toMatch(/NaN|null/);
  });

  it('reads ranges of angles', () => {
    expect(['2.5', '-1:1', '0.3:0:0.1', '0:1:0.4'].map(angles)).toEqual([
      [2.5],
      [-1, 0, 1],
      [0.3, 0.2, 0.1, 0],
      [0, 0.4, 0.8],
    ]);
    for (const text of ['0:1:0', '0:80:0.001', '2,5', '1:2:3:4', 'a', '1:', '90'])
      expect(() => angles(text)).toThrow(/must/);
  });
});

describe('the size-function method', () => {
  it.each(['normal-jump', 'gradient-spread'])(
    'finds the lift within a percent by the %s indicator',
    async (indicator) => {
      const problem = { kind: 'potential-flow', mach: 0.1, alpha: 5, kutta: 'secant' };
      const adapt = { method: 'size-function', indicator, vertices: 3000 };
      const opened = unwrap(await openCase({ domain: { airfoil: 'naca0012' }, problem, adapt }));
      const run = await lastValueFrom(opened.run().pipe(toArray()));
      const {
        iteration,
        mesh,
        solution: { outputs },
      } = run.at(-1);
      expect(iteration).toBeLessThanOrEqual(7);
      expect(Math.abs(mesh.vertexCount / 3000 - 1)).toBeLessThan(0.05);
      expect(Math.abs(outputs.lift / 0.6063 - 1)).toBeLessThan(0.01);
      for (const { solution } of run) {
        expect(solution.outputs.newtonSteps).toBeLessThanOrEqual(15);
        expect(solution.outputs.secantSteps).toBeLessThanOrEqual(10);
      }
    },
  );
});
