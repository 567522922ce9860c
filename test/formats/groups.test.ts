import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { createMesh, labelMeasures, openCase, regionMeasures, unwrap, writeMesh } from 'rxfem';
import { selectLabels, selectRegions } from '../../src/numerics/mesh/tags.js';
import { jsonLines, rxfem, scratchFolder } from '../support/commands.js';
import { fixture, fixtureNames, read } from './samples.js';

const total = (measures, tags) => Number([...tags].reduce((sum, tag) => sum + measures.get(tag), 0).toFixed(9));
const length = (mesh, on) => total(labelMeasures(mesh), selectLabels(mesh, on));
const area = (mesh, on) => total(regionMeasures(mesh), selectRegions(mesh, on));

/** A 2 × 1 strip. `ends` holds `left`, and shares the right side with `bend`, which has the bottom too. */
const STRIP = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n5\n1 1 "left"\n1 2 "ends"\n1 3 "bend"\n2 1 "plate"\n2 2 "core"\n$EndPhysicalNames
$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 2 1 0\n4 0 1 0\n$EndNodes
$Elements\n9
1 1 2 1 1 4 1\n2 1 2 2 1 4 1\n3 1 2 2 2 2 3\n4 1 2 3 3 1 2\n5 1 2 3 2 2 3\n6 1 2 7 2 2 3
7 2 2 1 1 1 2 3\n8 2 2 1 2 1 3 4\n9 2 2 2 2 1 3 4\n$EndElements\n`;

function expectWholeGroups(mesh) {
  expect(['left', 'ends', 'bend', 2, 3, 7].map((on) => length(mesh, on))).toEqual([1, 2, 3, 2, 3, 1]);
  expect(['plate', 'core', 1].map((on) => area(mesh, on))).toEqual([2, 1, 2]);
}

async function opened(data, meshes = { a: STRIP }) {
  return unwrap(await openCase(data, { files: { mesh: async (path) => read(meshes[path]), bytes: null } }));
}

describe('sets that overlap', () => {
  it.each(fixtureNames(/^plate.*\.(msh|su2)$/))('are whole in %s', (name) => {
    const { mesh } = read(fixture(name));
    expect([length(mesh, 'rim'), length(mesh, 'inlet')]).toEqual([6, 1]);
  });

  it('are selected by name and by tag', () => expectWholeGroups(read(STRIP).mesh));

  it('come of a facet that is given twice', () => {
    const triangle = { coordinates: [0, 0, 3, 0, 0, 4], cells: [0, 1, 2] };
    const { mesh } = unwrap(createMesh({ ...triangle, facets: [0, 1, 1, 2, 2, 0, 2, 1], labels: [1, 1, 2, 2] }));
    expect([length(mesh, 1), length(mesh, 2)]).toEqual([8, 9]);
  });

  it.each(['gmsh', 'gmsh-binary', 'gmsh2', 'gmsh2-binary', 'vtu'])('survive %s, with fields on cells', (format) => {
    const field = { name: 'k', degree: 0, components: 1, values: Float64Array.of(5, 6) };
    const { mesh, fields } = read(unwrap(writeMesh(format, { mesh: read(STRIP).mesh, fields: [field] })).bytes);
    expectWholeGroups(mesh);
    expect(fields[0].values[mesh.regions.indexOf(2)]).toBe(6);
  });

  it.each([
    ['su2', 'ends'],
    ['medit', 2],
    ['freefem', 2],
  ])('are unknown, never partial, after %s', (format, on) => {
    const { bytes, notes } = unwrap(writeMesh(format, { mesh: read(STRIP).mesh }));
    expect(notes.join()).toMatch(/does not keep.*groups \(plate, ends, bend\)/);
    const { mesh } = read(bytes);
    expect(() => length(mesh, on)).toThrow(/has no label/);
  });

  // −2u″ = 2 with u = 0 at both ends gives x(2 − x)/2.
  const problem = { kind: 'elliptic', conductivity: { plate: 2 }, source: 2, boundary: [{ on: 'ends', value: 0 }] };

  it.each(['metric', 'size-function', 'bank-holst'])('last through the %s method', async (method) => {
    const adapt = { method, vertices: 400, ...(method === 'bank-holst' && { parts: 2 }) };
    const start = { domain: { mesh: 'a' }, problem: { ...problem, degree: 1 }, adapt };
    const { mesh, solution } = await lastValueFrom((await opened(start)).run());
    expectWholeGroups(mesh);
    expect(solution.outputs.max).toBeCloseTo(0.5, 2);
  });

  it('last through a checkpoint', () => {
    const text = JSON.stringify({ domain: { mesh: 'a.msh' }, problem: { ...problem, degree: 2 } });
    const folder = scratchFolder({ 'a.msh': STRIP, 'a.json': text });
    rxfem(folder, 'run', 'a.json');
    const { stdout, stderr } = rxfem(folder, 'run', 'a.json', '--resume', '--json');
    expect(stderr).toMatch(/resuming/);
    expect(jsonLines(stdout)[0].outputs.max).toBeCloseTo(0.5, 10);
    expectWholeGroups(read(readFileSync(join(folder, 'results/a/result.vtu'))).mesh);
  });

  it('keep to their own subdomain', async () => {
    const subdomains = [
      { mesh: 'a' },
      {
        box: [
          [0, 1],
          [2, 2],
        ],
      },
    ];
    const { mesh } = await opened({ domain: { subdomains }, problem: { kind: 'stokes' } });
    expect(['left', 'ends', 'interface'].map((on) => length(mesh, on))).toEqual([2, 2, 4]);
  });

  const solved = async (terms) =>
    lastValueFrom((await opened({ domain: { mesh: 'a' }, problem: { kind: 'elliptic', ...terms } })).run());

  it('yield to a set within them', async () => {
    const boundary = [...problem.boundary, { on: 'left', value: 2 }];
    const { solution } = await solved({ boundary, conductivity: { plate: 1, core: 5 } });
    // Every vertex is prescribed, so u = 2 − x, on two cells of area 1.
    expect(solution.outputs).toMatchObject({ min: 0, max: 2 });
    expect(solution.outputs.energy).toBeCloseTo((1 + 5) / 2, 12);
  });

  it.each([
    [{ boundary: [...problem.boundary, { on: 'bend', value: 1 }] }, /already has a condition/],
    [{ ...problem, conductivity: { core: 1, 2: 2 } }, /region core is given twice/],
  ])('cannot give a common part two values otherwise: %j', (terms, message) =>
    expect(solved(terms)).rejects.toThrow(message),
  );
});
