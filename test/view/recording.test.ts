import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { once } from 'node:events';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { box, readMesh, unwrap, writeMesh } from 'rxfem';
import { packedLength, packShot, unpackShot } from '../../src/view/run/packed-frame.js';
import { Reel, REEL_LIMITS } from '../../src/view/run/reel.js';
import { jsonLines, rxfem, scratchFolder } from '../support/commands.js';
import { caseOf, NASTY, served } from './support.js';

const mesh = unwrap(box([1e6, 0], [1e6 + 1e-3, 1], { cells: 1 }));

describe('a packed frame', () => {
  it('keeps coordinates and tags exactly, and values to 2e-7 of their spread or size', () => {
    const tags = fc.int32Array({ minLength: 2, maxLength: 2 });
    const spreads = fc.tuple(fc.constantFrom(0, 300, -1e9), fc.constantFrom(1e-200, 1e-6, 1, 1e200));
    fc.assert(
      fc.property(tags, spreads, (regions, [base, spread]) => {
        const values = Float64Array.from([0, 1 / 3, 0.7, 1], (share) => base + spread * share);
        const fields = [{ name: 'u', degree: 1, components: 1, values }];
        const { frame } = unpackShot(packShot({ frame: { mesh: { ...mesh, regions }, fields, skins: [] } }));
        expect(frame.mesh).toMatchObject({
          regions,
          cells: mesh.cells,
          coordinates: mesh.coordinates,
          labels: mesh.labels,
        });
        frame.fields[0].values.forEach((value, i) =>
          expect(Math.abs(value - values[i])).toBeLessThanOrEqual(2e-7 * (values[3] - values[0])),
        );
      }),
    );
  });

  it('is about as large as the reel is told', () => {
    const shot = { frame: { mesh: unwrap(box([0, 0], [1, 1], { cells: 100 })), fields: [], skins: [] } };
    expect(packShot(shot).length / packedLength(shot)).toBeCloseTo(1, 0);
  });
});

describe('a reel', () => {
  const filled = (count, bytes) => {
    const reel = new Reel();
    for (let iteration = 0; iteration < count; iteration++) reel.add({ iteration }, 'frame', bytes(iteration));
    return { steps: reel.steps, kept: reel.steps.filter(({ frame }) => frame).map(({ index }) => index) };
  };

  it('keeps all of a short run', () => expect(filled(30, () => 1e5).kept).toHaveLength(30));

  it('thins a long run evenly, and keeps its ends', () => {
    const { steps, kept } = filled(5000, () => 1000);
    expect([steps.length, kept.length]).toEqual([REEL_LIMITS.steps, REEL_LIMITS.frames]);
    expect([kept[0], ...kept.slice(-2)]).toEqual([0, 4998, 4999]);
    expect(Math.max(...kept.slice(1).map((index, i) => index - kept[i]))).toBeLessThan((3 * 5000) / REEL_LIMITS.frames);
  });

  it('stays within its bytes, whatever the sizes', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 3e7 }), { minLength: 1, size: 'medium' }), (sizes) => {
        const { kept } = filled(sizes.length, (i) => sizes[i]);
        expect(kept.pop()).toBe(sizes.length - 1);
        expect(kept.reduce((sum, index) => sum + sizes[index], 0)).toBeLessThanOrEqual(2 * REEL_LIMITS.earlier);
      }),
    );
  });
});

it('run --series lists a file for each iteration, and names stay text in XML and CSV', () => {
  const problem = { kind: 'interpolation', functions: { [NASTY]: 'x^2 + y^4', g: 'x*y^2' } };
  const folder = scratchFolder({ 'a.json': caseOf({ problem, adapt: { vertices: 60 } }) });
  const lines = jsonLines(rxfem(folder, 'run', 'a.json', '--series', '--json', '--out', '.').stdout);
  const files = [...readFileSync(join(folder, 'series.pvd'), 'utf8').matchAll(/file="(.*?)"/g)].map(([, path]) =>
    unwrap(readMesh(readFileSync(join(folder, path)))),
  );
  expect(files.map((file) => file.mesh.vertexCount)).toEqual(lines.map(({ vertices }) => vertices));
  expect(files[0].fields[0].name).toBe(NASTY);
  expect(readFileSync(join(folder, 'history.csv'), 'utf8')).toContain(`,"errors.${NASTY.replaceAll('"', '""')}.L2",`);
});

describe('rxfem view', () => {
  it('serves its page on loopback and nothing else, until Ctrl-C', async () => {
    const folder = scratchFolder({ 'a.mesh': unwrap(writeMesh('medit', { mesh })).bytes });
    const { child, url } = await served(folder, 'view', 'a.mesh');
    const { hostname, port } = new URL(url);
    const statusOf = async (options) =>
      (await once(get({ hostname, port, agent: false, ...options }), 'response'))[0].resume().statusCode;
    expect(hostname).toBe('127.0.0.1');
    expect(await statusOf({ path: '/' })).toBe(200);
    for (const path of ['/a.mesh', '/../a.mesh', '//', '/events']) expect(await statusOf({ path })).toBe(404);
    expect(await statusOf({ method: 'POST' })).toBe(405);
    expect(await statusOf({ headers: { host: 'elsewhere.example' } })).toBe(403);
    expect(rxfem(folder, 'view', 'a.mesh', '--port', port)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in use'),
    });
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  it('ends with status 2 on a wrong case', () => {
    const folder = scratchFolder({ 'a.yaml': 'domain: { box: [[0, 0], [1, 1]] }\nproblem: { kind: eliptic }\n' });
    expect(rxfem(folder, 'view', 'a.yaml')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^error: a.yaml, line 2/),
    });
  });
});
