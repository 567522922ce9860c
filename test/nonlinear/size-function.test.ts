import { lastValueFrom, of, pipe } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  adapt,
  box,
  buildSizeFunction,
  checkConvergence,
  elliptic,
  estimate,
  gradientSpread,
  normalJump,
  polygon,
  regenerate,
  residual,
  snapshot,
  solve,
  unwrap,
  validate,
  vertexField,
} from '../../src/index.js';
import { vertexAverages } from '../../src/numerics/mesh/vertex-averages.js';

const sampled = (mesh, f) => ({
  fields: [
    vertexField(
      'u',
      new Float64Array(mesh.vertexCount).map((_, i) => f(mesh.coordinates[2 * i], mesh.coordinates[2 * i + 1])),
    ),
  ],
  unknowns: mesh.vertexCount,
  outputs: {},
});

describe('indicators', () => {
  // max(x, y) has the gradients (1, 0) and (0, 1) on the two sides of the diagonal.
  const square = unwrap(box([0, 0], [1, 1], { cells: 1 }));
  const fold = sampled(square, Math.max);

  it('measure the jump of the normal derivative', () => {
    for (const jump of normalJump(square, fold).values) expect(jump).toBeCloseTo(Math.SQRT2, 14);
  });

  it('measure the spread of the gradients around a vertex', () => {
    gradientSpread(square, fold).values.forEach((spread, vertex) => {
      const onDiagonal = square.coordinates[2 * vertex] === square.coordinates[2 * vertex + 1];
      expect(spread).toBeCloseTo(onDiagonal ? Math.SQRT2 : 0, 14);
    });
  });

  it('measure the same on a surface in space', () => {
    const coordinates = new Float64Array(12).map(
      (_, i) => square.coordinates[2 * Math.floor(i / 3) + Math.min(i % 3, 1)] * [1, 0.6, 0.8][i % 3],
    );
    const tilted = { ...square, spaceDimension: 3, coordinates };
    for (const indicator of [normalJump, gradientSpread])
      indicator(tilted, fold).values.forEach((value, i) =>
        expect(value).toBeCloseTo(indicator(square, fold).values[i], 14),
      );
  });

  it('are averaged at the vertices by area', () => {
    const kite = {
      ...square,
      vertexCount: 4,
      cells: Int32Array.of(0, 1, 2, 0, 2, 3),
      coordinates: Float64Array.of(0, 0, 3, 0, 1, 1, 0, 1),
    };
    expect([...vertexAverages(kite, Float64Array.of(4, 8))]).toEqual([5, 4, 5, 8]);
  });
});

describe('buildSizeFunction', () => {
  const grid = unwrap(box([0, 0], [1, 1], { cells: 4 }));
  const sized = (options) => {
    const solution = sampled(grid, (x) => 3 + x);
    const checked = { ...snapshot(grid), solution, goal: { iterations: 1 }, status: 'running' };
    return lastValueFrom(of(checked).pipe(buildSizeFunction({ indicator: () => solution.fields[0], ...options })));
  };

  it('maps the indicator linearly to [μ, λ], and multiplies the size by that', async () => {
    const { metric } = await sized({ mu: 0.2, lambda: 0.8 });
    const size = Math.sqrt(1 / 32 / (Math.sqrt(3) / 4));
    for (let vertex = 0; vertex < grid.vertexCount; vertex++)
      expect(metric.tensors[3 * vertex] ** -0.5 / size).toBeCloseTo(0.8 - 0.6 * grid.coordinates[2 * vertex], 12);
  });

  it('refuses μ above λ', () => expect(sized({ mu: 0.9, lambda: 0.5 })).rejects.toThrow(/^mu: /));

  it('serves other problems too, and meets a tolerance', async () => {
    const exact = 'exp(-10*x) * cos(10*y)';
    const problem = elliptic({ exact, boundary: [{ on: 'all', value: exact }] });
    const loop = adapt({
      assess: pipe(solve(problem), estimate(residual(problem)), checkConvergence({ error: 0.1 })),
      improve: pipe(buildSizeFunction(), regenerate()),
    });
    const first = unwrap(
      polygon(
        [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ],
        { size: 0.1 },
      ),
    );
    const { mesh, solution } = await lastValueFrom(of(snapshot(first)).pipe(loop));
    unwrap(validate(mesh));
    expect(solution.errors.H1).toBeLessThan(0.1);
    const regular = unwrap(box([0, 0], [1, 1], { cells: Math.ceil(Math.sqrt(mesh.vertexCount)) }));
    expect(solution.errors.H1).toBeLessThan(unwrap(problem.solve(regular)).errors.H1 / 2);
  });
});
