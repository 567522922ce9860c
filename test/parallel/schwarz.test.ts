import { expect, it } from 'vitest';
import { elliptic, schwarzSolver, unwrap } from 'rxfem';
import { mergedSolver } from '../../src/streams/merged-stage.js';
import { square } from './support.js';

const mesh = square(48);

/** Linear elements reproduce u = offset + x + 2y. Returns the largest error, and the iterations. */
function solved(options, solving, offset = 0, solver = schwarzSolver(solving)) {
  let steps = 0;
  const exact = (x, y) => offset + x + 2 * y;
  const problem = elliptic({ ...options, boundary: [{ on: 'all', value: exact }], solver });
  const [{ values }] = unwrap(problem.solve(mesh, { onProgress: () => steps++ })).fields;
  const errors = values.map((value, i) =>
    Math.abs(value - exact(mesh.coordinates[2 * i], mesh.coordinates[2 * i + 1])),
  );
  return { steps, error: Math.max(...errors) };
}

it.each([
  ['diffusion', {}],
  ['anisotropy', { conductivity: [1, 1e-4] }],
  ['convection', { conductivity: 1e-3, convection: [1, 1], source: 3 }],
  ['an indefinite matrix', { reaction: -60, source: '-60 * (x + 2*y)' }],
])('solves %s', (_, options) => expect(solved(options, { subdomains: 7 }).error).toBeLessThan(1e-6));

it('is as accurate under a large offset', () => expect(solved({}, { subdomains: 7 }, 1e4).error).toBeLessThan(1e-6));

it('needs hardly more iterations for many subdomains than for few, thanks to its coarse space', () => {
  // With one level, they would grow as the root of the subdomains: 5 times.
  const [few, many] = [4, 100].map((subdomains) => solved({}, { subdomains, overlap: 1 }).steps);
  expect(many).toBeLessThan(1.7 * few);
});

it('turns to full factors of the blocks where incomplete ones are too slow', () => {
  // The two blocks overlap to the whole matrix, so their full factors solve it at once.
  const { steps, error } = solved({}, { overlap: 100, maxIterations: 3 });
  expect(steps).toBe(3 + 1);
  expect(error).toBeLessThan(1e-10);
});

it('fails rather than answer before it has converged', () => {
  expect(() => solved({}, { subdomains: 7, maxIterations: 2 })).toThrow(
    /domain decomposition reached .* in 2 iterations/,
  );
});

it('hands waves, on which it stalls, to the usual solver after a merge', () => {
  const waves = { reaction: -6000, source: '-6000 * (x + 2*y)' };
  expect(() => solved(waves, { subdomains: 7, maxIterations: 240 })).toThrow(/domain decomposition reached/);
  expect(solved(waves, {}, 0, mergedSolver(7)).error).toBeLessThan(1e-6);
});
