import { describe, expect, it } from 'vitest';
import { defaultSolver, directSolver, iterativeSolver } from 'rxfem';
import { attempt } from '../../src/numerics/failure.js';
import { conjugateGradients } from '../../src/numerics/linalg/conjugate-gradients.js';
import { cubeMesh, stiffness } from './stiffness.js';
import {
  assemble,
  forEachEntry,
  knownSolution,
  laplacian,
  mapEntries,
  planeGraph,
  random,
  relativeError,
  solveError,
  times,
} from './systems.js';

/** The error on a known solution, and the iterations that were reported on the way. */
function observed(solver, matrix, shape = {}) {
  let iterations = 0;
  const error = solveError(solver, matrix, { ...shape, onProgress: () => iterations++ });
  return { error, iterations };
}

describe('conjugateGradients', () => {
  const levels = Float64Array.from({ length: 50 }, (_, at) => 1 + (at % 5));
  const apply = (vector, image) => image.set(vector.map((value, at) => value * levels[at]));
  const exact = knownSolution(50);
  const side = exact.map((value, at) => value * levels[at]);

  it('takes one step for each distinct eigenvalue, and reports each', () => {
    const steps = [];
    const { solution } = conjugateGradients(apply, side, { onProgress: ({ step }) => steps.push(step) });
    expect(steps).toEqual([1, 2, 3, 4, 5]);
    expect(relativeError(solution, exact)).toBeLessThan(1e-12);
  });

  it('takes one step with the exact inverse, and none from the solution', () => {
    const precondition = (vector, image) => image.set(vector.map((value, at) => value / levels[at]));
    expect(conjugateGradients(apply, side, { precondition }).iterations).toBe(1);
    expect(conjugateGradients(apply, side, { guess: exact }).iterations).toBe(0);
  });

  it.each([1e-200, 1e200])('solves for a right side of size %d, from a useless guess', (unit) => {
    const inUnits = (vector, factor = unit) => vector.map((value) => value * factor);
    const { solution } = conjugateGradients(apply, inUnits(side), { guess: inUnits(side, 1e15 * unit) });
    expect(relativeError(solution, inUnits(exact))).toBeLessThan(1e-12);
  });

  it('fails rather than return an unconverged vector', () => {
    expect(attempt(() => conjugateGradients(apply, side, { maxIterations: 3 })).left.kind).toBe('not-converged');
    const negate = (vector, image) => image.set(vector.map((value) => -value));
    expect(attempt(() => conjugateGradients(negate, side)).left.message).toMatch(
      /matrix is singular or not positive definite/,
    );
    expect(attempt(() => conjugateGradients(apply, side, { precondition: negate })).left.message).toMatch(
      /preconditioner/,
    );
    expect(attempt(() => conjugateGradients(apply, side, { tolerance: NaN })).left.place.key).toBe('tolerance');
  });
});

describe('multigrid', () => {
  const layer = ([x, y, z]) => [x, y, Math.sinh(16 * (z - 0.5)) / Math.sinh(8)];
  const blocks = (point) => (point.reduce((sum, value) => sum + Math.floor(4 * value), 0) % 3 ? 1 : 1e4);

  it.each([
    ['an irregular mesh', { jitter: 0.4 }, {}, 20],
    ['a jump in conductivity', { jitter: 0.4 }, { conductivity: blocks }, 25],
    ['a regular layer', { map: layer }, {}, 25],
    ['an irregular layer', { jitter: 0.4, map: layer }, {}, 45],
  ])('needs few iterations on %s in 3D', (_, mesh, problem, most) => {
    const matrix = stiffness(cubeMesh(14, mesh), { ...problem, penalty: 1 });
    const { error, iterations } = observed(iterativeSolver(), matrix);
    expect(error).toBeLessThan(1e-6);
    expect(iterations).toBeLessThan(most);
    expect(
      observed(iterativeSolver({ preconditioner: 'diagonal', maxIterations: 9999 }), matrix).iterations,
    ).toBeGreaterThan(4 * iterations);
  });

  it('needs hardly more iterations for nine times the unknowns', () => {
    const [small, large] = [50, 150].map((side) => observed(iterativeSolver(), laplacian(planeGraph(side), 1e-6)));
    expect(large.iterations).toBeLessThan(1.5 * small.iterations);
  });

  it('copes with a dense row, and with fixed values on another scale', () => {
    const graph = planeGraph(50);
    const hub = Array.from({ length: graph.size }, (_, at) => [at, graph.size]);
    const coupled = laplacian({ size: graph.size + 1, edges: [...graph.edges, ...hub] });
    const matrix = assemble(coupled.size + 1, (add) => {
      forEachEntry(coupled, (i, j, value) => add(i, j, 1e-20 * value));
      add(coupled.size, coupled.size, 1);
    });
    expect(solveError(iterativeSolver(), matrix)).toBeLessThan(1e-8);
  });

  it('refuses singular, indefinite and unsymmetric systems', () => {
    for (const side of [45, 50, 55, 60]) {
      const matrix = laplacian(planeGraph(side), 0, random(side));
      expect(() => solveError(iterativeSolver(), matrix)).toThrow(/singular/);
    }
    expect(() => solveError(iterativeSolver(), laplacian(planeGraph(50), -0.1))).toThrow(/not positive definite/);
    expect(() => solveError(iterativeSolver(), laplacian(planeGraph(3)), { kind: 'unsymmetric' })).toThrow(
      /direct solver/,
    );
  });
});

describe('the default solver', () => {
  /** A ring with random chords has no small separators, so its factor is nearly full. */
  function expander(size, chords, weight = () => 1) {
    const next = random();
    const edges = Array.from({ length: chords * size }, (_, at) => {
      const from = at % size;
      return [from, (from + 1 + (at < size ? 0 : Math.floor(next() * (size - 1)))) % size];
    });
    return laplacian({ size, edges }, 1e-4, weight);
  }

  it('factors a plane problem, and iterates where the factor would be dear', () => {
    expect(observed(defaultSolver, laplacian(planeGraph(60))).iterations).toBe(0);
    const { error, iterations } = observed(defaultSolver, expander(3000, 2));
    expect(iterations).toBeGreaterThan(0);
    expect(error).toBeLessThan(1e-8);
  });

  it('turns to a factorization when multigrid stalls', () => {
    // Random signs hide the smooth modes from multigrid, and contrasts make them many.
    const next = random(7);
    const rough = expander(3000, 2, () => 10 ** (12 * next() - 6));
    const signs = knownSolution(rough.size).map(() => Math.sign(next() - 0.5));
    const matrix = mapEntries(rough, (value, i, j) => value * signs[i] * signs[j]);
    const solve = (solver, onProgress) =>
      solver
        .analyze({ pattern: matrix, kind: 'positive-definite', onProgress })
        .factor(matrix.values)
        .solve(times(matrix, signs));
    let iterations = 0;
    expect(solve(defaultSolver, () => iterations++)).toEqual(solve(directSolver));
    expect(iterations).toBeGreaterThan(0);
  });

  it("iterates when the factor would not fit WebAssembly's memory, which the direct solver says at once", () => {
    const matrix = expander(60_000, 4, (i, j) => (j === i + 1 ? 1 : 1e-7));
    expect(() => solveError(directSolver, matrix)).toThrow(/the limits are 8 and 4 GiB/);
    expect(solveError(defaultSolver, matrix)).toBeLessThan(1e-7);
  });
});
