import { expect, it } from 'vitest';
import { elliptic } from 'rxfem';
import { adapted, cube, disc, solved, square, studied, within } from './support.js';

function largestStretch({ cells, coordinates }) {
  let largest = 0;
  for (let at = 0; at < cells.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => coordinates.subarray(2 * cells[at + k]));
    const longest = Math.max(
      ...[
        [a, b],
        [b, c],
        [c, a],
      ].map(([p, q]) => Math.hypot(p[0] - q[0], p[1] - q[1])),
    );
    largest = Math.max(largest, longest ** 2 / ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])));
  }
  return largest;
}

const layers = {
  conductivity: 1e-4,
  convection: [2, 1],
  define: { u: '(1 - exp(2*(x - 1)/1e-4)) * (1 - exp((y - 1)/1e-4))' },
  boundary: [{ on: 'all', value: 'u' }],
  exact: 'u',
};

it.each([
  ['square', square(3)],
  ['cube', cube(2)],
])('stabilization keeps a quadratic solution on the %s', (_, mesh) => {
  const conductivity = [
    ['0.01 + x/100', 'y/500', 0],
    ['y/500', 0.02, 0],
    [0, 0, 0.01],
  ]
    .slice(0, mesh.dimension)
    .map((row) => row.slice(0, mesh.dimension));
  // For u = x², the flux is (2x·kxx, 2x·kxy).
  const source = '-(0.02 + 0.04*x + x/250) + 2*x*(1 + y) + 3*x^2';
  const options = {
    degree: 2,
    conductivity,
    convection: ['1 + y', 'x', 1].slice(0, mesh.dimension),
    reaction: 3,
    source,
  };
  expect(solved(mesh, { ...options, boundary: [{ on: 'all', value: 'x^2' }], exact: 'x^2' }).errors.H1).toBeLessThan(
    1e-11,
  );
});

it('stabilization keeps a linear solution on curved cells', () => {
  const options = {
    degree: 2,
    conductivity: 0.02,
    convection: [1, 2],
    source: 3,
    boundary: [{ on: 'all', value: 'x + y' }],
  };
  expect(solved(disc(0.5), { ...options, exact: 'x + y' }).errors.H1).toBeLessThan(1e-11);
});

it('stabilization damps the wiggles of an unresolved layer', () => {
  expect(solved(square(16), { ...layers, exact: undefined }).outputs.max).toBeLessThan(1.4);
  expect(solved(square(16), { ...layers, exact: undefined, stabilization: 'none' }).outputs.max).toBeGreaterThan(5);
});

it.each([1, 2])('P%i converges at nearly no diffusion with order degree + 1/2 or better', async (degree) => {
  const options = { degree, conductivity: 1e-8, convection: [2, 1], define: { u: 'sin(3*x - 6*y)' }, exact: 'u' };
  const { rates } = await studied(
    square(8),
    elliptic({ ...options, boundary: [{ on: ['left', 'bottom'], value: 'u' }] }),
    { levels: 3 },
  );
  expect(rates.latest.L2).toBeGreaterThan(degree + 0.5);
});

it('a layer 1e-4 thick gets stretched cells, no overshoot, and a sound estimate from the start', async () => {
  const snapshots = await adapted(square(), elliptic(layers), { vertices: 800 });
  const { mesh, solution, estimate } = snapshots.at(-1);
  expect(largestStretch(mesh)).toBeGreaterThan(100);
  within(solution.outputs.max, 0.99, 1.01);
  expect(solution.outputs.min).toBeGreaterThan(-0.01);
  within(estimate.total / solution.errors.H1, 1.05, 1.5);
  within(snapshots[0].estimate.total / snapshots[0].solution.errors.H1, 1, 2);
});
