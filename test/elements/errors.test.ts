import { expect, it } from 'vitest';
import { interpolation, unwrap } from 'rxfem';
import { cube, halves, lShape, near, solved, square } from './support.js';

/** The solution is 0, so its errors are the norms of `exact`. */
const normsOf = (mesh, exact, degree = 1) => solved(mesh, { reaction: 1, exact, degree }).errors;

it.each([
  ['a formula', 'x^2'],
  ['a function', (x) => x * x],
])('the errors of interpolating %s are those of a parabola', (_, f) => {
  for (const mesh of [square(4), cube(4)]) {
    const { errors } = unwrap(interpolation({ functions: { f } }).solve(mesh));
    near(errors.L2, 1 / 16 / Math.sqrt(30), 1e-9);
    near(errors.H1, 1 / 4 / Math.sqrt(3), 1e-8);
    near(errors.L1, 1 / 16 / 6, 1e-9);
    near(errors.Linf, 1 / 64, 1e-5);
  }
});

it('P2 interpolates x³ with the error of t(t − ½)(t − 1)', () => {
  const { errors } = unwrap(interpolation({ degree: 2, functions: { f: 'x^3', g: 'x^2' } }).solve(square(2)));
  near(errors.L2, 1 / 8 / Math.sqrt(840), 1e-9);
  near(errors.H1, 1 / 4 / Math.sqrt(20), 1e-9);
  expect(errors['f.L2']).toBe(errors.L2);
  expect(errors['g.L2']).toBeLessThan(1e-14);
});

it.each([2 / 3, 0.1])('the H1 norm of r^%f is found at a corner', (power) => {
  // Over each of the six half-squares, ∫|∇u|² = (τ/2) ∫ sec^2τ θ dθ.
  let integral = 0;
  for (let i = 0.5; i < 1000; i++) integral += (Math.cos((i * Math.PI) / 4000) ** (-2 * power) * Math.PI) / 4000;
  near(normsOf(lShape(0.5), `hypot(x, y)^${power}`).H1, Math.sqrt(3 * power * integral), power < 0.5 ? 0.02 : 1e-3);
});

it.each([
  ['through the cells', 'x - 0.37', square(4), 1e-3],
  ['along their edges', 'x - 0.5', square(4), 1e-3],
  ['at a slant', 'x - 0.3 - y/3', square(4), 1e-3],
  ['in space', 'x - 0.37', cube(2), 2e-2],
])('a thin front %s is measured', (_, distance, mesh, width) => {
  const { H1, L2, Linf } = normsOf(mesh, `tanh((${distance}) / ${width})`);
  near(H1 ** 2, ((distance.includes('y') ? 10 / 9 : 1) * 4) / (3 * width), 0.04);
  near(L2 ** 2, 1 - 2 * width, 2e-3);
  near(Linf, 1, 1e-6);
});

it('a jump has its L2 error, and a note on the rest', () => {
  const { errors, notes } = solved(square(4), { reaction: 1, exact: 'x < 0.3' });
  near(errors.L2 ** 2, 0.3, 1e-3);
  expect(notes.join()).toMatch(/too sharply/);
});

it('the energy error weighs each region', () => {
  near(
    solved(halves(), { conductivity: { near: 1, far: 9 }, reaction: 3, exact: 'x' }).errors.energy,
    Math.sqrt(5 + 1),
    1e-12,
  );
});
