import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { cellQualities, createMesh, unwrap } from 'rxfem';
import { loadFields, loadMesh } from 'rxfem/node';
import { convertCommand } from '../../src/cli/convert.js';
import { infoCommand } from '../../src/cli/info.js';
import { LENS, rowsOf, SQUARE_ELE, SQUARE_MESH, SQUARE_NODE, SQUARE_POLY, SQUARE_SOL } from './samples.js';

const folder = mkdtempSync(join(tmpdir(), 'rxfem-formats-'));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const saved = (name, text) => (writeFileSync(at(name), text), at(name));

async function printed(stream, command) {
  const write = vi.spyOn(stream, 'write').mockReturnValue(true);
  try {
    await command();
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    write.mockRestore();
  }
}
const info = async (path) => JSON.parse(await printed(process.stdout, () => infoCommand(path, { json: true })));
const convert = (input, output, options = {}) =>
  printed(process.stderr, () => convertCommand(input, at(output), options));

it('measures quality as 1 for regular cells, and as the mean ratio for others', () => {
  const quality = (input) => cellQualities(unwrap(createMesh(input)).mesh)[0];
  expect(quality({ coordinates: [0, 0, 2, 0, 1, Math.sqrt(3)], cells: [0, 1, 2] })).toBeCloseTo(1, 14);
  expect(quality({ coordinates: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2] })).toBeCloseTo(Math.sqrt(3) / 2, 14);
  expect(quality({ dimension: 3, coordinates: [0, 0, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1], cells: [0, 1, 2, 3] })).toBeCloseTo(
    1,
    14,
  );
});

it('info gives counts, measures and the histogram', async () => {
  const path = saved('a.mesh', SQUARE_MESH);
  expect(await info(path)).toMatchObject({
    vertices: 4,
    cells: 2,
    regions: [{ tag: 7, count: 2, measure: 1.5 }],
    labels: [1.5, 1, 1.5, 1].map((measure, side) => ({ tag: side + 1, count: 1, measure })),
    // 4√3 · 0.75 / 6.5 = 0.7994
    quality: { histogram: [0, 0, 0, 0, 0, 0, 0, 2, 0, 0] },
    defects: [],
  });
  expect(await printed(process.stdout, () => infoCommand(path, {}))).toMatch(
    /^Plane mesh: 4 vertices, 2 triangles, area 1.5\n/,
  );
});

it('info lists what was mended, an unmerged seam and flat cells', async () => {
  const text = 'Dimension 2 Vertices 6 0 0 0 1 0 0 0 1 0 0 0 0 1 0 0 0.5 -0.001 0 Triangles 2 1 2 3 0 4 5 6 0 End';
  expect((await info(saved('seam.mesh', text))).defects.join('\n')).toMatch(
    /1 clockwise cell.*\n.*2 parts.*\n2 vertices lie on another.*\n1 cell has quality below/,
  );
});

it('info describes airfoils, outlines, solutions and .node files', async () => {
  expect(await info(saved('lens.dat', rowsOf(LENS)))).toMatchObject({ points: 11, chord: 1, trailingEdgeGap: 0.004 });
  expect(await info(saved('b.poly', SQUARE_POLY))).toMatchObject({ points: 4, segments: 4, holes: [[0.5, 0.5]] });
  expect(await info(saved('b.sol', SQUARE_SOL))).toMatchObject({
    rows: 4,
    fields: [{ components: 3, min: 0, max: 4 }],
  });
  saved('c.ele', SQUARE_ELE);
  expect(await info(saved('c.node', SQUARE_NODE))).toMatchObject({ cells: 2, measure: 1 });
});

it('convert carries a mesh and its solution through a chain of formats', async () => {
  const [mesh, fields] = [saved('d.mesh', SQUARE_MESH), saved('d.sol', SQUARE_SOL)];
  await convert(mesh, 'e.vtu', { fields });
  await convert(at('e.vtu'), 'f.msh', { format: 'gmsh2-binary' });
  expect(await convert(at('f.msh'), 'g.meshb')).toMatch(/g.meshb and .*g.solb/);
  const [first, last] = [await loadMesh(mesh), await loadMesh(at('g.meshb'))];
  expect(last.mesh).toEqual(first.mesh);
  for (const name of ['e.vtu', 'g.solb'])
    expect(await loadFields(at(name), last)).toEqual(await loadFields(fields, first));
  expect(await convert(at('e.vtu'), 'h.su2')).toMatch(/note: the SU2 file does not keep: fields \(field1\)/);
});

it('convert writes nothing when it refuses', async () => {
  const mesh = saved('i.mesh', SQUARE_MESH);
  const cut = saved('j.mesh', SQUARE_MESH.slice(0, -12));
  const before = readdirSync(folder);
  await expect(convert(mesh, 'k.xyz')).rejects.toThrow(/k.xyz: cannot tell the format/);
  await expect(convert(cut, 'k.vtu')).rejects.toThrow(/j.mesh, line \d+/);
  await expect(convert(at('none.msh'), 'k.vtu')).rejects.toThrow(/none.msh: cannot read/);
  expect(readdirSync(folder)).toEqual(before);
});
