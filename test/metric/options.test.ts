import { expect, it } from 'vitest';
import { edgeLengths, gradeMetric, impliedMetric, metricFromFields, openCase, polygon } from '../../src/index.js';
import { refineUniformly } from '../../src/index.js';
import { cube, messageOf, sampled, square } from './support.js';

const mesh = square(2);
const metric = impliedMetric(mesh);
const fields = [sampled(mesh, (x) => x * x)];
// prettier-ignore
const triangle = [[0, 0], [1, 0], [0, 1]];

it.each([
  ['growth', () => gradeMetric(mesh, metric, { growth: 'Physical' })],
  ['sizes', () => edgeLengths(mesh, metric, { sizes: 'lineal' })],
  ['cubic', () => metricFromFields(mesh, fields, { vertices: 50, cubic: 'ellipse' })],
  ['cornerAngle', () => refineUniformly(cube(1), { cornerAngle: NaN })],
  ['maxCells', () => refineUniformly(mesh, { maxCells: NaN })],
  ['define.h', () => polygon(triangle, { size: 'h', define: { h: '1 +' } })],
])('a wrong %s is refused by its key', (key, call) => expect(messageOf(call())).toMatch(new RegExp(`^${key}: `)));

it.each([
  ['minSize: 0.5, maxSize: 0.1', 'adapt.minSize: 0.5 is above maxSize, 0.1'],
  ['method: size-function, minSize: 0.5, maxSize: 0.1', 'adapt.minSize: 0.5 is above'],
  ['method: bank-holst, parts: 2, minSize: 0.5, maxSize: 0.1', 'adapt.minSize: 0.5 is above'],
  ['local: [{ on: top, minSize: 0.5, maxSize: 0.1 }]', 'adapt.local.0.minSize: 0.5 is above'],
  ['walls: [{ on: top, size: 0.5, maxSize: 0.1 }]', 'adapt.walls.0.maxSize: must be at least the size 0.5'],
  ['method: size-function, mu: 1', 'adapt.mu: must be at most lambda (0.9)'],
])('a case with %s does not open', async (keys, message) => {
  const text = `domain: { box: [[0, 0], [1, 1]] }\nproblem: { kind: elliptic }\nadapt: { vertices: 100, ${keys} }`;
  expect(messageOf(await openCase(text))).toContain(`line 3, ${message}`);
});
