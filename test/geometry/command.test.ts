import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { labelMeasures, readMesh, unwrap, validate, writeMesh } from 'rxfem';
import { root, rxfem, scratchFolder } from '../support/commands.js';
import { areaOf, bare, evenAngles, largest, meshed, nacaTable, onCircle, pointsOn } from './support.js';

describe('rxfem mesh', () => {
  const run = (files, ...args) => {
    const folder = scratchFolder(files);
    const { status, stderr } = rxfem(folder, 'mesh', ...args, '-o', 'out.mesh');
    const mesh =
      status === 0 ? unwrap(validate(unwrap(readMesh(readFileSync(join(folder, 'out.mesh')))).mesh)) : undefined;
    return { status, stderr, mesh };
  };

  it("meshes a case's curves at the size that is given", () => {
    const { mesh } = run({}, join(root, 'examples/cases/bracket.yaml'), '--size', 'bore / 10');
    expect(areaOf(mesh)).toBeCloseTo(8 + Math.PI / 2 - Math.PI * 0.4 ** 2, 2);
    expect(mesh.cellCount / (areaOf(mesh) / (Math.sqrt(3) / 4) / 0.04 ** 2)).toBeCloseTo(1, 1);
  });

  it('meshes a .poly file whose points are in a .node file', () => {
    const files = {
      'a.node': '3 2 0 0\n0 0 0\n1 4 0\n2 0 3\n',
      'a.poly': '0 2 0 0\n3 1\n0 0 1 5\n1 1 2 6\n2 2 0 5\n0\n',
    };
    const { mesh } = run(files, 'a.poly', '--size', '0.2 + x/10');
    expect([...labelMeasures(mesh)]).toEqual([
      [5, expect.closeTo(7, 12)],
      [6, expect.closeTo(5, 12)],
    ]);
  });

  it('meshes around a table, with its notes', () => {
    const table = nacaTable(60, 0.1015).map((point) => point.map((value) => value.toFixed(6)).join(' '));
    const { mesh, stderr } = run({ 'wing.dat': table.join('\n') }, 'wing.dat', '--farfield', '5');
    expect(stderr).toMatch(/note: .*blunt trailing edge/);
    expect(largest(pointsOn(mesh, 2).map(([x, y]) => Math.hypot(x - 0.5, y) - 5))).toBeLessThan(1e-12);
  });

  it("meshes a mesh's outline", () => {
    const disc = meshed({ boundary: { polygon: onCircle(evenAngles(12)), label: 3 } }, { size: 1 });
    const { mesh } = run(
      { 'disc.su2': unwrap(writeMesh('su2', { mesh: bare(disc) })).bytes },
      'disc.su2',
      '--size',
      '0.05',
    );
    expect(areaOf(mesh)).toBeCloseTo(Math.PI, 2);
  });

  it('names the file, line and key of a fault', () => {
    const text =
      'curves:\n  boundary: { circle: { center: [0, 0], radius: 1 } }\n  holes:\n    - line: [[0, 0], [0.5, 0]]\n';
    const { status, stderr } = run({ 'g.yaml': text }, 'g.yaml');
    expect(status).toBe(2);
    expect(stderr).toMatch(/g\.yaml, line 4, curves\.holes\.0: this loop is not closed/);
  });

  it("blames a bad --size on the flag, not on the case's own size", () => {
    expect(run({}, join(root, 'examples/cases/bracket.yaml'), '--size', '0.3 - x').stderr).toMatch(
      /^[^\n/]*--size: is /,
    );
  });
});
