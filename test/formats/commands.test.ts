import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cellQualities, createMesh, unwrap } from 'rxfem';
import { loadFields, loadMesh } from 'rxfem/node';
import { rxfem, scratchFolder } from '../support/commands.js';
import { LENS, rowsOf, SQUARE_ELE, SQUARE_MESH, SQUARE_NODE, SQUARE_POLY, SQUARE_SOL } from './samples.js';

/** What `info --json` says of the first of these files. */
const info = (files) => JSON.parse(rxfem(scratchFolder(files), 'info', Object.keys(files)[0], '--json').stdout);

it('measures quality as 1 for regular cells, and as the mean ratio for others', () => {
  const quality = (input) => cellQualities(unwrap(createMesh(input)).mesh)[0];
  expect(quality({ coordinates: [0, 0, 2, 0, 1, Math.sqrt(3)], cells: [0, 1, 2] })).toBeCloseTo(1, 14);
  expect(quality({ coordinates: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2] })).toBeCloseTo(Math.sqrt(3) / 2, 14);
  expect(quality({ dimension: 3, coordinates: [0, 0, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1], cells: [0, 1, 2, 3] })).toBeCloseTo(
    1,
    14,
  );
});

it('info gives counts, measures and the histogram', () => {
  const files = { 'a.mesh': SQUARE_MESH };
  expect(info(files)).toMatchObject({
    vertices: 4,
    cells: 2,
    regions: [{ tag: 7, count: 2, measure: 1.5 }],
    labels: [1.5, 1, 1.5, 1].map((measure, side) => ({ tag: side + 1, count: 1, measure })),
    // 4√3 · 0.75 / 6.5 = 0.7994
    quality: { histogram: [0, 0, 0, 0, 0, 0, 0, 2, 0, 0] },
    defects: [],
  });
  expect(rxfem(scratchFolder(files), 'info', 'a.mesh').stdout).toMatch(
    /^Plane mesh: 4 vertices, 2 triangles, area 1.5\n/,
  );
});

it('info lists what was mended, an unmerged seam and flat cells', () => {
  const text = 'Dimension 2 Vertices 6 0 0 0 1 0 0 0 1 0 0 0 0 1 0 0 0.5 -0.001 0 Triangles 2 1 2 3 0 4 5 6 0 End';
  expect(info({ 'seam.mesh': text }).defects.join('\n')).toMatch(
    /1 clockwise cell.*\n.*2 parts.*\n2 vertices lie on another.*\n1 cell has quality below/,
  );
});

it('info describes airfoils, outlines, solutions and .node files', () => {
  expect(info({ 'a.dat': rowsOf(LENS) })).toMatchObject({ points: 11, chord: 1, trailingEdgeGap: 0.004 });
  expect(info({ 'a.poly': SQUARE_POLY })).toMatchObject({ points: 4, segments: 4, holes: [[0.5, 0.5]] });
  expect(info({ 'a.sol': SQUARE_SOL })).toMatchObject({ rows: 4, fields: [{ components: 3, min: 0, max: 4 }] });
  expect(info({ 'a.node': SQUARE_NODE, 'a.ele': SQUARE_ELE })).toMatchObject({ cells: 2, measure: 1 });
});

it('convert carries a mesh and its solution through a chain of formats', async () => {
  const folder = scratchFolder({ 'a.mesh': SQUARE_MESH, 'a.sol': SQUARE_SOL });
  const convert = (...args) => rxfem(folder, 'convert', ...args).stderr;
  convert('a.mesh', 'b.vtu', '--fields', 'a.sol');
  convert('b.vtu', 'c.msh', '--format', 'gmsh2-binary');
  expect(convert('c.msh', 'd.meshb')).toMatch(/d.meshb and d.solb/);
  const [first, last] = [await loadMesh(join(folder, 'a.mesh')), await loadMesh(join(folder, 'd.meshb'))];
  expect(last.mesh).toEqual(first.mesh);
  for (const name of ['b.vtu', 'd.solb'])
    expect(await loadFields(join(folder, name), last)).toEqual(await loadFields(join(folder, 'a.sol'), first));
  expect(convert('b.vtu', 'e.su2')).toMatch(/wrote e\.su2 and e\.sol/);
});

it.each([
  ['a.mesh', 'b.xyz', /b.xyz: cannot tell the format/],
  ['cut.mesh', 'b.vtu', /cut.mesh, line \d+/],
  ['none.msh', 'b.vtu', /none.msh: cannot read/],
])('convert refuses %s to %s, and writes nothing', (input, output, message) => {
  const folder = scratchFolder({ 'a.mesh': SQUARE_MESH, 'cut.mesh': SQUARE_MESH.slice(0, -12) });
  expect(rxfem(folder, 'convert', input, output)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(folder)).toEqual(['a.mesh', 'cut.mesh']);
});
