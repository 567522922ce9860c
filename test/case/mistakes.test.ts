import { lastValueFrom } from 'rxjs';
import { expect, it } from 'vitest';
import { openCase, unwrap } from 'rxfem';
import { rxfem, scratchFolder } from '../support/commands.js';

const run = async (text) => lastValueFrom(unwrap(await openCase(text)).run());
const onSquare = (problem) => `domain: { box: [[0, 0], [1, 1]] }\nproblem: { ${problem} }\ndefine: { h: 1 + z }`;

it.each([
  ['kind: elliptic, reaction: 1, source: z', /line 2, problem\.source: .*z has no value on a plane mesh/],
  ['kind: elliptic, reaction: h', /problem\.reaction: .*h depends on z, which has no value on a plane mesh/],
  ['kind: axisymmetric, boundary: [{ on: top, value: 80*z }]', /boundary\.0\.value: .*x is along the axis/],
  ['kind: minimization, functional: ux^2 + uz^2', /problem\.functional: .*uz has no value on a plane mesh/],
  ['kind: elliptic, convection: [max(x,y), 0]', /problem\.convection: .*Inside \[ \] .*quotes/],
  ['kind: elliptic, source: { all: max(x,y) }', /problem\.source: .*Inside \{ \} .*quotes/],
])('refuses %s', (problem, message) => expect(run(onSquare(problem))).rejects.toThrow(message));

it.each([
  ['holes: [{ circle: { center: [3, 3], radius: 0.1 } }]', 'holes.0'],
  ['holes: [{ circle: { center: [1, 0.5], radius: 0.1 } }]', 'holes.0'],
  ['lines: [{ line: [[2, 2], [3, 3]] }]', 'lines.0'],
  ['regions: [{ at: [2, 2] }]', 'regions.0'],
  ['points: [[2, 2]]', 'points.0'],
])('gives the line and the key of %s', async (entry, key) => {
  const curves = `  curves:\n    boundary: { polygon: [[0, 0], [1, 0], [1, 1], [0, 1]] }\n    ${entry}`;
  const { left } = await openCase(`domain:\n${curves}\nproblem: { kind: elliptic }`);
  expect(left.place).toMatchObject({ line: 4, key: `domain.curves.${key}` });
});

it('refuses z in the size of a plane mesh, by its flag', () => {
  const folder = scratchFolder({ 'a.yaml': 'polygon: [[0, 0], [1, 0], [0, 1]]' });
  rxfem(folder, 'mesh', 'a.yaml', '-o', 'a.msh');
  for (const command of [
    ['mesh', 'a.yaml'],
    ['remesh', 'a.msh'],
  ])
    expect(rxfem(folder, ...command, '--size', '1 + z', '-o', 'b.msh').stderr).toMatch(/--size: .*z has no value/);
});

it('warns of a coarse wall only if the result has one', () => {
  const circle = (radius) => `{ circle: { center: [0, 0], radius: ${radius} } }`;
  const flow = `domain: { curves: { boundary: ${circle(50)}, holes: [${circle(1)}] } }
problem: { kind: potential-flow, mach: 0 }\n`;
  const folder = scratchFolder({ 'coarse.yaml': flow, 'fine.yaml': `${flow}adapt: { vertices: 1000 }` });
  expect(rxfem(folder, 'run', 'coarse.yaml').stderr).toMatch(/fewer than 20 edges/);
  const { stderr } = rxfem(folder, 'run', 'fine.yaml');
  expect(stderr).toMatch(/no sharp trailing edge/);
  expect(stderr).not.toMatch(/fewer than 20 edges/);
});
