import fc from 'fast-check';
import { firstValueFrom, of } from 'rxjs';
import { expect, it } from 'vitest';
import { box, cellNeighbors, partition, snapshot, unwrap } from 'rxfem';
import { square } from './support.js';

const cut = async (mesh, indicators, parts) =>
  (await firstValueFrom(of({ ...snapshot(mesh), estimate: { indicators } }).pipe(partition({ parts })))).partition;

/** The sets of cells that hang together through sides within one part. */
function componentCount(mesh, owners) {
  const [neighbors, width] = [cellNeighbors(mesh), mesh.dimension + 1];
  const left = new Set(owners.keys());
  let count = 0;
  for (const seed of left) {
    count++;
    const found = new Set([seed]);
    for (const cell of found) {
      left.delete(cell);
      for (const other of neighbors.subarray(width * cell, width * (cell + 1)))
        if (owners[other] === owners[cell]) found.add(other);
    }
  }
  return count;
}

function sumsOf(indicators, owners, parts) {
  const sums = Array(parts).fill(0);
  owners.forEach((part, cell) => (sums[part] += indicators[cell] ** 2));
  return sums;
}

const cube = unwrap(box([0, 0, 0], [2, 1, 1], { cells: 7 }));

it.each([
  [1, square(30)],
  [2, square(30)],
  [7, square(30)],
  [16, square(30)],
  [5, cube],
])('makes %i connected parts of equal error', async (parts, mesh) => {
  const indicators = Float64Array.from(mesh.regions, (_, cell) => 1 + (4 * cell) / mesh.cellCount);
  const { owners, imbalance } = await cut(mesh, indicators, parts);
  const sums = sumsOf(indicators, owners, parts);
  expect(componentCount(mesh, owners)).toBe(parts);
  expect(imbalance).toBeCloseTo(Math.max(...sums) / Math.min(...sums) - 1, 6);
  expect(imbalance).toBeLessThan(0.1);
});

it('cuts a long strip across, where its Fiedler vector changes sign', async () => {
  const mesh = unwrap(box([0, 0], [8, 1], { cells: [32, 4] }));
  const { owners } = await cut(mesh, new Float64Array(mesh.cellCount).fill(1), 2);
  const xOf = (cell) => mesh.coordinates[2 * mesh.cells[3 * cell]];
  const partsWhere = (test) => [...new Set(owners.filter((_, cell) => test(xOf(cell))))];
  expect([...partsWhere((x) => x < 3.3), ...partsWhere((x) => x > 4.7)].sort()).toEqual([0, 1]);
});

it('gives every part some connected cells, whatever the errors', () => {
  const mesh = square(4);
  const errors = fc.array(fc.constantFrom(0, 1e-200, 1, 3, 1e200), { minLength: 32, maxLength: 32 });
  return fc.assert(
    fc.asyncProperty(errors, fc.integer({ min: 1, max: 32 }), async (indicators, parts) => {
      const { owners } = await cut(mesh, Float64Array.from(indicators), parts);
      expect([new Set(owners).size, componentCount(mesh, owners)]).toEqual([parts, parts]);
    }),
    { numRuns: 40, seed: 1 },
  );
});

it.each([0, 2.5, 33])('refuses %d parts of 32 cells', (parts) =>
  expect(cut(square(4), new Float64Array(32), parts)).rejects.toThrow(/parts: must be a whole number from 1 to/),
);
