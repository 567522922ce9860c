import { lastValueFrom, map, of, pipe, toArray } from 'rxjs';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  adapt,
  checkConvergence,
  elliptic,
  impliedMetric,
  interpolation,
  interpolationError,
  onNewMesh,
  polygon,
  residual,
  snapshot,
  unwrap,
} from '../../src/index.js';
import { energyError, kellogg } from './kellogg.js';
import { pointsOf, run, sampled, square } from './support.js';

const FRONTS = {
  f1: '10*x^3 + y^3 + atan2(0.001, sin(5*y) - 2*x)',
  f2: '10*y^3 + x^3 + atan2(0.01, sin(5*x) - 2*y)',
};
const bump = interpolation({ functions: { u: 'exp(-20*(x^2 + y^2))' } });

/** The power of the vertex count by which an error falls from one snapshot to another. */
const rate = (small, large, errorOf) =>
  Math.log(errorOf(small) / errorOf(large)) / Math.log(large.mesh.vertexCount / small.mesh.vertexCount);

async function converged(mesh, problem, goal, options) {
  const { last, failure } = await run(mesh, problem, goal, options);
  expect(failure).toBeUndefined();
  if (goal.vertices) expect(Math.abs(last.mesh.vertexCount / goal.vertices - 1)).toBeLessThanOrEqual(0.05);
  return last;
}

describe('on the L-shape', () => {
  const mesh = unwrap(
    polygon(
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [-1, 1],
        [-1, -1],
        [0, -1],
      ],
      { size: 0.25 },
    ),
  );
  const exact = 'hypot(x, y)^(2/3) * sin(2/3 * atan2(-x - y, y - x) + pi/2)';
  const corner = (degree, goal) => {
    const problem = elliptic({ degree, boundary: [{ on: 'all', value: exact }], exact });
    return converged(mesh, problem, goal, { estimator: residual(problem) });
  };
  const h1 = ({ solution }) => solution.errors.H1;

  it('a large mesh is reached in one leap, which costs no accuracy', async () => {
    const { mesh: last, previous, solution } = await corner(1, { vertices: 147000 });
    expect(last.vertexCount / previous.mesh.vertexCount).toBeGreaterThan(10);
    // Perfect equilateral cells give 0.744.
    expect(solution.errors.H1 * Math.sqrt(last.vertexCount)).toBeLessThan(0.78);
  });

  it('P1 has the rate 1/2, within 5% of the constant 0.744 of equilateral cells', async () => {
    const [small, large] = [await corner(1, { vertices: 2000 }), await corner(1, { vertices: 10000 })];
    expect(rate(small, large, h1)).toBeCloseTo(0.5, 1);
    expect(h1(large) * Math.sqrt(large.mesh.vertexCount)).toBeLessThan(0.78);
  });

  it('P2 has the rate 1', async () => {
    expect(rate(await corner(2, { vertices: 500 }), await corner(2, { vertices: 3000 }), h1)).toBeGreaterThan(0.97);
  });

  it('a tolerance is met, and not by far', async () => {
    const error = h1(await corner(1, { error: 0.02 }));
    expect(error).toBeLessThan(0.02);
    expect(error).toBeGreaterThan(0.01);
  });

  it('an absurd tolerance is given up early, with the cells that it would take', async () => {
    const problem = elliptic({ boundary: [{ on: 'all', value: exact }] });
    const { last, failure } = await run(mesh, problem, { error: 1e-9 }, { estimator: residual(problem) });
    expect(failure.message).toMatch(/would take about \de\+1[78] cells/);
    expect(last.mesh.vertexCount).toBeLessThan(100_000);
  });
});

it("Kellogg's checkerboard has the rate 1/2 in energy", async () => {
  const { mesh, problem } = kellogg;
  const at = (vertices) => converged(mesh, problem, { vertices }, { estimator: residual(problem) });
  expect(rate(await at(1000), await at(3000), energyError)).toBeGreaterThan(0.47);
});

it('a thin front gets less than 48 of L2 error × vertices', async () => {
  const { mesh, solution } = await converged(square(20, -1), interpolation({ functions: { f1: FRONTS.f1 } }), {
    vertices: 10000,
  });
  expect(solution.errors.L2 * mesh.vertexCount).toBeLessThan(48);
});

it('stops on a front only when further meshes of that size gain little', async () => {
  const problem = interpolation({ functions: { f2: FRONTS.f2 } });
  const scaledError = ({ mesh, solution }) => solution.errors.L2 * mesh.vertexCount;
  const stopped = await converged(square(20, -1), problem, { vertices: 5000 });
  const later = await converged(stopped.mesh, problem, { iterations: 4 });
  expect(scaledError(stopped) / scaledError(later)).toBeLessThan(1.1);
});

it('P2 interpolation of a front has the rate 3/2', async () => {
  const at = (vertices) =>
    converged(square(20, -1), interpolation({ functions: { f2: FRONTS.f2 }, degree: 2 }), { vertices });
  expect(rate(await at(800), await at(2000), ({ solution }) => solution.errors.L2)).toBeGreaterThan(1.45);
});

describe('two fronts of very different heights', () => {
  const functions = { a: '1e6 * tanh(30*(y - 0.4*sin(3*x)))', b: 'tanh(15*(x - 0.4*y^2))' };
  async function errorsOf(some, options) {
    const problem = interpolation({ functions: some });
    const { solution } = await converged(
      square(10, -1),
      problem,
      { vertices: 1000 },
      { estimator: residual(problem), ...options },
    );
    return solution.errors;
  }
  const alone = {};
  beforeAll(async () => {
    for (const name of ['a', 'b']) alone[name] = (await errorsOf({ u: functions[name] })).L2;
  });

  it.each(['indicators', 'derivatives'])('are both resolved by %s', async (sizing) => {
    const both = await errorsOf(functions, { sizing });
    for (const name of ['a', 'b']) expect(both[`${name}.L2`]).toBeLessThan(3 * alone[name]);
  });

  it('leave the budget to one if only that is followed', async () =>
    expect((await errorsOf(functions, { fields: ['b'] }))['b.L2']).toBeLessThan(1.3 * alone.b));

  // Halving the budget doubles an error.
  it.each(['tanh(50*x)', 'sin(5*x)'])('are not cut up by the needles that %s would have alone', async (straight) =>
    expect((await errorsOf({ a: functions.a, straight })).L2).toBeLessThan(3.5 * alone.a),
  );

  it('lose none of it to a function that is interpolated exactly', async () =>
    expect((await errorsOf({ b: functions.b, plane: 'x/3 + y/7' })).L2).toBeLessThan(1.1 * alone.b));
});

describe('a budget', () => {
  const front = interpolation({ functions: { u: 'tanh(100*(y - 0.3*sin(3*x)))' } });

  it.each([
    { minSize: 0.02 },
    { gradation: 1.1 },
    { maxStretch: 1 },
    { sizing: 'derivatives', recovery: 'weak' },
    { walls: [{ on: 'bottom', size: 1e-4 }] },
  ])('is met with %j', (options) => converged(square(10, -1), front, { vertices: 1000 }, options));

  it('is met from above, under a low cap, and for a function without curvature', async () => {
    await converged(square(80, -1), bump, { vertices: 300 });
    await converged(square(3, -1), bump, { vertices: 3000, iterations: 4 });
    await converged(square(3), interpolation({ functions: { u: 'x + y' } }), { vertices: 500 });
  });

  it.each([
    [{ vertices: 1000 }, { minSize: 0.2 }, /budget of 1000: the smallest size allows only about 13\d vertices/],
    [{ vertices: 200 }, { maxSize: 0.05 }, /budget of 200: the largest size .* need about 19\d\d/],
    [{ error: 1e-4 }, { minSize: 0.1 }, /above the tolerance 0.0001: the smallest size/],
    [{ error: 1e-6, vertices: 300 }, {}, /the budget of 300 vertices is spent/],
    [{ vertices: 5000, iterations: 0 }, {}, /after 0 iterations/],
  ])('or tolerance %j that %j forbids ends with the reason', async (goal, options, reason) => {
    const { all, last, failure } = await run(square(10, -1), bump, goal, options);
    expect(failure).toMatchObject({ kind: 'not-converged', message: expect.stringMatching(reason) });
    expect(last.status).toBe('failed');
    expect(all.length).toBeLessThan(16);
  });

  it('goes where the weights are, above a floor', async () => {
    const weights = ({ mesh }) => sampled(mesh, (x) => (x > 0 ? 1 : 1e-6)).values;
    const intersectWith = ({ mesh }) => ({
      dimension: 2,
      tensors: impliedMetric(mesh).tensors.map((_, i) => (i % 3 === 1 ? 0 : 100)),
    });
    const { mesh } = await converged(
      square(10, -1),
      bump,
      { vertices: 2000 },
      { weights, intersectWith, estimator: interpolationError({ norm: 'H1' }) },
    );
    // Size 0.1 on 0.8 × 2 takes 185 vertices, and half of the 36 on its boundary.
    expect(pointsOf(mesh).filter(([x]) => x < -0.2).length / 203).toBeCloseTo(1, 0.7);
  });
});

it('a count of iterations alone keeps the size of the first mesh', async () => {
  const { all, last } = await run(square(15, -1), bump, { iterations: 12 });
  expect(all).toHaveLength(13);
  expect(last.mesh.vertexCount / 256).toBeCloseTo(1, 1);
});

describe('on a mesh that never changes', () => {
  const statuses = (goal, total) => {
    const judged = map((s) =>
      total ? { ...s, estimate: { of: 'H1', total, indicators: new Float64Array(8), power: 2, order: 1 } } : s,
    );
    const loop = adapt({ assess: pipe(judged, checkConvergence(goal)), improve: map((s) => onNewMesh(s, s.mesh)) });
    return lastValueFrom(
      of(snapshot(square(2))).pipe(
        loop,
        map(({ status }) => status),
        toArray(),
      ),
    );
  };

  it('a budget that it meets converges without an estimate', async () => {
    expect(await statuses({ vertices: 9 })).toEqual(['running', 'running', 'converged']);
  });

  it('every other goal ends with its reason', async () => {
    await expect(statuses({ vertices: 100 })).rejects.toThrow(/9 vertices for a budget of 100/);
    await expect(statuses({ error: 0.1 }, 1)).rejects.toThrow(/has stopped falling/);
    await expect(statuses({ error: 0.1 })).rejects.toThrow(/needs the `estimate` stage/);
    await expect(statuses({ error: NaN })).rejects.toThrow(/error: must be a number above 0/);
  });
});
