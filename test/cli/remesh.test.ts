import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { box, labelMeasures, unwrap, vertexField } from 'rxfem';
import { loadFields, loadMesh, saveMesh } from 'rxfem/node';
import { rxfem, scratchFolder } from '../support/commands.js';

const UNIT_AREA = Math.sqrt(3) / 4;
const solution = (type, rows) =>
  `MeshVersionFormatted 2\nDimension 2\nSolAtVertices\n${rows.length}\n1 ${type}\n${rows.join('\n')}\nEnd\n`;

/** Runs `rxfem remesh` on a square of 2 × 2 steps, and so 9 vertices. */
async function remeshed(files, ...flags) {
  const folder = scratchFolder(files);
  await saveMesh(join(folder, 'in.mesh'), { mesh: unwrap(box([0, 0], [1, 1], { cells: 2 })) });
  const out = join(folder, 'out.mesh');
  const { status, stderr } = rxfem(folder, 'remesh', 'in.mesh', '-o', out, ...flags);
  return { status, stderr, mesh: existsSync(out) ? (await loadMesh(out)).mesh : undefined };
}

it.each([
  ['sizes', solution(1, Array(9).fill(0.04)), 1 / 0.04 ** 2],
  ['tensors', solution(3, Array(9).fill('10000 0 100')), 1000],
])('follows a file of %s', async (_, text, complexity) => {
  const { mesh } = await remeshed({ 'm.sol': text }, '--metric', 'm.sol');
  expect(mesh.cellCount / (complexity / UNIT_AREA)).toBeCloseTo(1, 1);
  for (const length of labelMeasures(mesh).values()) expect(length).toBeCloseTo(1, 12);
});

it('resolves a formula whose details the first mesh misses', async () => {
  const { mesh } = await remeshed({}, '--size', '0.005 + 0.2 * abs(x - 0.3)', '--gradation', 'off');
  // ∫ dx / h² = (2/0.005 − 1/0.065 − 1/0.145) / 0.2
  expect(Math.abs((mesh.cellCount * UNIT_AREA) / 1888.6 - 1)).toBeLessThan(0.08);
});

it("adapts to another solver's field within the budget, and carries every field over", async () => {
  const folder = scratchFolder();
  const mesh = unwrap(box([0, 0], [1, 1], { cells: 30 }));
  const heights = (of) => of.coordinates.filter((_, i) => i % 2 === 1);
  const fields = [
    vertexField(
      'u',
      heights(mesh).map((y) => Math.tanh(20 * (y - 0.5))),
    ),
    vertexField('y', heights(mesh)),
  ];
  await saveMesh(join(folder, 'in.mesh'), { mesh, fields });
  rxfem(folder, 'remesh', 'in.mesh', '--field', 'in.sol', '--vertices', '500', '-o', 'out.mesh');
  const file = await loadMesh(join(folder, 'out.mesh'));
  const carried = (await loadFields(join(folder, 'out.sol'), file)).fields;
  expect(Math.abs(file.mesh.vertexCount / 500 - 1)).toBeLessThan(0.05);
  expect(heights(file.mesh).filter((y) => Math.abs(y - 0.5) < 0.15).length).toBeGreaterThan(300);
  heights(file.mesh).forEach((y, vertex) => expect(carried[1].values[vertex]).toBeCloseTo(y, 12));
});

it('writes carried fields beside an SU2 mesh, but never over those that it read', async () => {
  const given = solution(1, [0, 1, 4, 0, 1, 4, 0, 1, 4]);
  const folder = scratchFolder({ 'flow.sol': given });
  await saveMesh(join(folder, 'in.su2'), { mesh: unwrap(box([0, 0], [1, 1], { cells: 2 })) });
  const to = (out) => rxfem(folder, 'remesh', 'in.su2', '--field', 'flow.sol', '--vertices', '30', '-o', out);
  expect(to('flow.mesh')).toMatchObject({ status: 2, stderr: expect.stringMatching(/would replace flow\.sol/) });
  expect(readFileSync(join(folder, 'flow.sol'), 'utf8')).toBe(given);
  to('out.su2');
  const file = await loadMesh(join(folder, 'out.su2'));
  const [{ values }] = (await loadFields(join(folder, 'out.sol'), file)).fields;
  const xs = file.mesh.coordinates.filter((_, i) => i % 2 === 0);
  xs.forEach((x, vertex) => expect(values[vertex]).toBeCloseTo(Math.max(2 * x, 6 * x - 2), 12));
});

const eight = Array(8).fill('1 0 1');
it.each([
  [['--metric', 'm.sol'], [...eight, 'NaN 0 1'], /m\.sol: .*vertex 9/],
  [['--metric', 'm.sol'], ['1 2 1', ...eight], /m\.sol: .*vertex 1 /],
  [['--metric', 'm.sol'], eight, /8 rows, but the mesh has 9/],
  [['--size', '1e-9'], eight, /2\.31e\+18 cells.*--max-cells/],
  [['--size', 'x - 0.5'], eight, /size: .*\(0, 0\)/],
  [['--field', 'm.sol'], eight, /needs --vertices/],
  [['--size', '1', '--norm', 'H1'], eight, /--norm go with --field/],
  [[], eight, /exactly one of/],
])('refuses %j with a reason, and writes nothing', async (flags, rows, message) => {
  const { status, stderr, mesh } = await remeshed({ 'm.sol': solution(3, rows) }, ...flags);
  expect([status, mesh]).toEqual([2, undefined]);
  expect(stderr).toMatch(message);
});
