import { describe, expect, it } from 'vitest';
import { box, cellMeasures, cellNeighbors, edgesOf, labelMeasures, unwrap } from 'rxfem';
import { selectLabels } from '../../src/numerics/mesh/tags.js';
import { facetSides, vertexNeighbors } from '../../src/numerics/mesh/topology.js';

describe.each([
  { high: [2, 3], cells: [4, 2], volume: 6, sides: [3, 3, 2, 2], edges: 30 },
  { high: [2, 3, 5], cells: [1, 1, 1], volume: 30, sides: [15, 15, 10, 10, 6, 6], edges: 19 },
  { high: [1, 1, 1], cells: [2, 2, 2], volume: 1, sides: [1, 1, 1, 1, 1, 1], edges: 98 },
])('a box to $high with $cells steps', ({ high, cells, volume, sides, edges }) => {
  const mesh = unwrap(
    box(
      high.map(() => 0),
      high,
      { cells },
    ),
  );

  it('is filled by equal, positive cells', () => {
    for (const measure of cellMeasures(mesh)) expect(measure).toBeCloseTo(volume / mesh.cellCount, 12);
  });

  it('labels each side', () => {
    expect([...labelMeasures(mesh).values()]).toEqual(sides);
    expect(selectLabels(mesh, ['top', 1])).toEqual(new Set([4, 1]));
  });

  it('has no neighbor exactly beyond its facets', () => {
    const open = [...cellNeighbors(mesh)].flatMap((neighbor, side) => (neighbor < 0 ? [side] : []));
    expect([...facetSides(mesh)].sort((a, b) => a - b)).toEqual(open);
  });

  it('counts each edge once', () => {
    expect(edgesOf(mesh).count).toBe(edges);
    expect(vertexNeighbors(mesh).items.length).toBe(2 * edges);
  });
});

it('refuses a box that is inside out or too fine', () => {
  expect(() => unwrap(box([0, 1], [1, 0]))).toThrow(/below its second/);
  expect(() => unwrap(box([0, 0], [1, 1], { cells: 1e5 }))).toThrow(/20000000000 cells/);
});
