import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as rx from 'rxfem';
import { rxfem, scratchFolder } from '../support/commands.js';
import { eulerCharacteristic, largest, placesOf, pointsOf, sphere } from './support.js';

const read = (bytes) => rx.unwrap(rx.readMesh(bytes));
const stlOf = (triangles) => {
  const facet = (corners) =>
    `facet normal 0 0 0\nouter loop\n${corners.map((p) => `vertex ${p.join(' ')}\n`).join('')}endloop\nendfacet\n`;
  return Buffer.from(`solid part\n${triangles.map(facet).join('')}endsolid\n`);
};
const triangles = placesOf(sphere(4), sphere(4).cells, 3);

it('remeshes an STL file by its curvature alone', () => {
  const folder = scratchFolder({ 'ball.stl': stlOf(triangles) });
  expect(rxfem(folder, 'remesh', 'ball.stl', '--edges-per-circle', '36', '-o', 'fine.stl').status).toBe(0);
  const { mesh } = read(readFileSync(join(folder, 'fine.stl')));
  const idealCells = (4 * Math.PI) / ((Math.sqrt(3) / 4) * ((2 * Math.PI) / 36) ** 2);
  expect(Math.abs(mesh.cellCount / idealCells - 1)).toBeLessThan(0.1);
  expect(eulerCharacteristic(mesh)).toBe(2);
  expect(largest(pointsOf(mesh).map((point) => Math.abs(Math.hypot(...point) - 1)))).toBeLessThan(0.002);
});

it('joins faces whose copies of a point differ in their last digits', () => {
  const apart = triangles.map((corners, i) => corners.map((p) => p.map((x) => (i % 2 ? x : Math.fround(x + 1e-7)))));
  const { mesh, notes } = read(stlOf(apart));
  expect(mesh.vertexCount).toBe(sphere(4).vertexCount);
  expect(notes.join()).toMatch(/joined \d+ points/);
});

it('drops the triangle between two copies of a pole', () => {
  const [pole, twin] = [
    [0, 0, 1],
    [0, 1e-32, 1],
  ];
  const [a, b, c] = [
    [1, 0, 0],
    [0, 1, 0],
    [-1, -1, 0],
  ];
  const { mesh } = read(stlOf([[pole, a, b], [pole, b, twin], [twin, b, c], [twin, c, a], [a, c, b]])); // prettier-ignore
  expect([mesh.vertexCount, mesh.cellCount, mesh.labels.length]).toEqual([4, 4, 0]);
});

it('leaves a real gap open', () => {
  const wing = (side) => [[0, 0, 0], [side, 0, 1], [1, side * 1e-4, 0]]; // prettier-ignore
  expect(read(stlOf([wing(1), wing(-1)])).mesh.vertexCount).toBe(5);
});
