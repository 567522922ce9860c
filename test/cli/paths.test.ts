import { readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { box, unwrap, vertexField, writeFields, writeMesh } from 'rxfem';
import { rxfem, scratchFolder } from '../support/commands.js';

const mesh = unwrap(box([0, 0], [1, 1], { cells: 1 }));
const content = { mesh, fields: [vertexField('h', new Float64Array(4).fill(0.5))] };
const [medit, vtu] = ['medit', 'vtu'].map((format) => unwrap(writeMesh(format, content)).bytes);
const on = (domain) => `domain: ${domain}\nproblem: { kind: elliptic, reaction: 1, source: 1 }`;
const FILES = {
  'plate.json': '{ "polygon": [[0, 0], [1, 0], [0, 1]] }',
  'a.mesh': medit,
  'a.sol': unwrap(writeFields(content)).bytes,
  'f.vtu': vtu,
  'f.svg': vtu,
  't.node': '3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n',
  't.ele': '1 3 0\n1 1 2 3\n',
  'a.yaml': on('{ mesh: a.mesh }'),
  'foil.yaml': on('{ airfoil: skin.csv }'),
  'skin.csv': '1,0\n0.7,0.04\n0.3,0.06\n0.1,0.04\n0,0\n0.1,-0.04\n0.3,-0.06\n0.7,-0.04\n1,0\n',
};

it.each([
  'mesh plate.json -o b.msh --save-geometry here/plate.json',
  'mesh a.yaml --size 1 -o b.msh --save-geometry a.mesh',
  'remesh f.vtu --size 1 -o new/b.vtu --save-geometry here/new/b.vtu',
  'remesh f.vtu --size 1 -o b.mesh --save-geometry b.sol',
  'remesh f.vtu --metric a.sol -o a.su2',
  'remesh a.mesh --field f.vtu --vertices 9 -o f.vtu',
  'convert f.vtu b.sol --format medit',
  'convert t.ele t.node --format su2',
  'picture f.svg -o f.svg',
  'run foil.yaml --out .',
  'airfoil skin.csv --out .',
])('refuses, and changes nothing: %s', (command) => {
  const folder = scratchFolder(FILES);
  symlinkSync('.', join(folder, 'here'));
  const { status, stderr } = rxfem(folder, ...command.split(' '));
  expect(stderr).toMatch(/would replace|would both be written/);
  expect(status).toBe(2);
  expect(readdirSync(folder).sort()).toEqual([...Object.keys(FILES), 'here'].sort());
  for (const [name, bytes] of Object.entries(FILES))
    expect(readFileSync(join(folder, name))).toEqual(Buffer.from(bytes));
});

it('replaces a mesh, its fields and its geometry in place', () => {
  const folder = scratchFolder(FILES);
  const command = 'remesh a.mesh --field a.sol --vertices 20 -o a.mesh --save-geometry g.json'.split(' ');
  expect(rxfem(folder, ...command).status).toBe(0);
  expect(rxfem(folder, ...command, '--geometry', 'g.json').status).toBe(0);
});
