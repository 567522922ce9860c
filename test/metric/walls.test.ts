import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { box, isotropicMetric, openCase, remeshToWalls, unwrap } from '../../src/index.js';
import { cube, pointsOf, square } from './support.js';

const HEAT = '{ kind: elliptic, source: 1, boundary: [{ on: all, value: 0 }] }';
const FLOW = '{ kind: potential-flow, mach: 0, alpha: 2 }';
const BOX = '{ box: [[0, 0], [5, 5]] }';
const DISC = '{ curves: { boundary: { circle: { center: [0, 0], radius: 1 }, label: w } } }';
const FOIL = '{ airfoil: naca0012 }';

async function meshesOf(domain, keys, problem = HEAT) {
  const opened = unwrap(await openCase(`domain: ${domain}\nproblem: ${problem}\nadapt: { ${keys} }`));
  return (await lastValueFrom(opened.run().pipe(toArray()))).map(({ mesh }) => mesh);
}

/** Checks the cells that have a facet on the wall. A regular cell's height is 0.87 of its side, or 0.82 in space. */
function expectFirstLayer(mesh, distanceOf, size) {
  const distances = pointsOf(mesh).map((point) => Math.abs(distanceOf(...point)) / size);
  const width = mesh.dimension + 1;
  const heights = Array.from({ length: mesh.cellCount }, (_, cell) =>
    Array.from(mesh.cells.subarray(cell * width, (cell + 1) * width), (v) => distances[v]).filter((y) => y > 1e-3),
  )
    .filter((off) => off.length === 1)
    .flat()
    .sort((a, b) => a - b);
  expect(heights[heights.length >> 1]).toBeGreaterThan(0.6);
  expect(heights[heights.length >> 1]).toBeLessThan(1.3);
  expect(heights.at(-1)).toBeLessThan(2.5);
}

describe('a loop with walls', () => {
  it('has a thin layer from its first step on, within the budget', async () => {
    const [, ...meshes] = await meshesOf(BOX, 'vertices: 600, walls: [{ on: bottom, size: 1e-6 }]');
    for (const mesh of meshes) {
      expect(mesh.vertexCount).toBeLessThan(720);
      expectFirstLayer(mesh, (x, y) => y, 1e-6);
    }
    // The layer needs few cells along it, as the solution is nearly linear there.
    expect(pointsOf(meshes.at(-1)).filter(([, y]) => y < 1e-3).length).toBeLessThan(400);
  });

  it('follows a curve', async () => {
    const meshes = await meshesOf(DISC, 'vertices: 2000, walls: [{ on: w, size: 3e-3 }]');
    expect(Math.max(...meshes.map(({ vertexCount }) => vertexCount))).toBeLessThan(2400);
    expectFirstLayer(meshes.at(-1), (x, y) => 1 - Math.hypot(x, y), 3e-3);
  });

  it.each(['method: metric', 'method: bank-holst, parts: 2', 'method: bank-holst, parts: 2, iterations: 1'])(
    'does not end on a first mesh that meets the tolerance, with %s',
    async (method) => {
      const meshes = await meshesOf(BOX, `${method}, error: 100, walls: [{ on: bottom, size: 1e-4 }]`);
      expectFirstLayer(meshes.at(-1), (x, y) => y, 1e-4);
    },
  );

  it('refuses a curve that needs far more than the budget, and says how much', async () => {
    // Layer k has 2π/√(2·size·1.2ᵏ) edges: 51,000 in all, and 2/√3 times as many vertices.
    await expect(meshesOf(DISC, 'vertices: 1000, walls: [{ on: w, size: 1e-6 }]')).rejects.toThrow(
      /adapt\.walls: they need about [5-7]\d000 vertices or more, but the budget is 1000/,
    );
  });

  it('in parts may have more vertices in them than its coarse mesh should', async () => {
    const keys = 'method: bank-holst, parts: 2, coarseVertices: 100, vertices: 1200, walls: [{ on: w, size: 0.01 }]';
    expectFirstLayer((await meshesOf(DISC, keys)).at(-1), (x, y) => 1 - Math.hypot(x, y), 0.01);
  });

  it('serves a potential flow too', async () => {
    const cylinder =
      '{ curves: { boundary: { circle: { center: [0, 0], radius: 20 } }, ' +
      'holes: [{ circle: { center: [0, 0], radius: 1 }, label: w }] } }';
    const meshes = await meshesOf(cylinder, 'error: 100, walls: [{ on: w, size: 3e-3 }]', FLOW);
    expectFirstLayer(meshes.at(-1), (x, y) => Math.hypot(x, y) - 1, 3e-3);
    await expect(meshesOf(FOIL, 'vertices: 900, walls: [{ on: wing, size: 1e-3 }]', FLOW)).rejects.toThrow(
      'adapt.walls.0.on: the mesh has no label "wing"',
    );
  });
});

describe('remeshToWalls', () => {
  const layered = (mesh, wall) => {
    const options = { walls: [wall], gradation: 3, maxVertices: 3000 };
    const made = unwrap(remeshToWalls(mesh, unwrap(isotropicMetric(mesh, 0.5)), options));
    expect(made.notes).toEqual([]);
    return made.mesh;
  };

  it('reaches the size at corners, in a channel one cell wide, and in space', () => {
    const channel = unwrap(box([0, 0], [1, 1], { cells: 1 }));
    expectFirstLayer(layered(square(4), { on: 'all', size: 1e-3 }), (x, y) => Math.min(x, y, 1 - x, 1 - y), 1e-3);
    expectFirstLayer(layered(channel, { on: ['top', 'bottom'], size: 1e-6 }), (x, y) => Math.min(y, 1 - y), 1e-6);
    expectFirstLayer(layered(cube(2), { on: 'bottom', size: 1e-4, growth: 1.5 }), (x, y) => y, 1e-4);
  });

  it('reaches it where a wall ends on a straight side', () => {
    const whole = square(4);
    const points = pointsOf(whole);
    const onPlate = (facet) => [0, 1].every((k) => Math.hypot(...points[whole.facets[2 * facet + k]]) <= 0.5);
    const labels = whole.labels.map((label, facet) =>
      onPlate(facet) && points[whole.facets[2 * facet]][1] + points[whole.facets[2 * facet + 1]][1] === 0 ? 9 : label,
    );
    const mesh = layered({ ...whole, labels, geometry: undefined }, { on: 9, size: 1e-6 });
    expectFirstLayer(mesh, (x, y) => Math.hypot(Math.max(x - 0.5, 0), y), 1e-6);
  });
});

it.each([
  ['cubic', 'vertices: 99, cubic: gradient-hessians', 1],
  ['recovery', 'vertices: 99, recovery: weak', 2],
  ['sizing', 'iterations: 1, epsilon: 0.1, sizing: indicators', 1],
])('%s is refused where it could have no effect', async (key, keys, degree) => {
  const problem = HEAT.replace('source', `degree: ${degree}, source`);
  await expect(meshesOf(BOX, keys, problem)).rejects.toThrow(new RegExp(`adapt\\.${key}: .*remove it`));
});
