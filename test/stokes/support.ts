import { box, joinSubdomains, polygon, residual, stokes, unwrap } from 'rxfem';

export const rectangle = (x0, y0, x1, y1, cells) => unwrap(box([x0, y0], [x1, y1], { cells }));
export const joined = (...meshes) => unwrap(joinSubdomains(meshes));
export const shape = (points, size) => unwrap(polygon(points, { size }));

/** The unit square as two grids that meet at x = 1/2. */
export const halves = (left, right) => joined(rectangle(0, 0, 0.5, 1, left), rectangle(0.5, 0, 1, 1, right));

/** The unit square as a board of n × n grids; the inner ones touch no wall. */
export const board = (n, cells) =>
  joined(
    ...Array.from({ length: n * n }, (_, k) => {
      const [i, j] = [k % n, Math.floor(k / n)];
      return rectangle(i / n, j / n, (i + 1) / n, (j + 1) / n, (i + j) % 2 ? cells : (3 * cells) / 2);
    }),
  );

/** A smooth flow, with the force and the source that the equations give it. */
export function smoothFlow({ alpha = 1, mu = 1, beta = 1, gamma = 0.1, ...options } = {}) {
  return {
    define: { u: 'sin(pi*x) * sin(pi*y)', v: 'x^2 * y', rho: 'cos(pi*x) * y', a: alpha, m: mu, b: beta, g: gamma },
    ...{ alpha, mu, beta, gamma },
    force: ['(a + 2*m*pi^2) * u - b*pi * sin(pi*x) * y', 'a*v - 2*m*y + b*cos(pi*x)'],
    source: 'b * (pi * cos(pi*x) * sin(pi*y) + x^2) + g*rho',
    boundary: [{ on: 'all', value: ['u', 'v'] }],
    exact: { velocity: ['u', 'v'], density: 'rho' },
    ...options,
  };
}

export const solved = (options, mesh) => unwrap(stokes(options).solve(mesh));

export function assessed(options, mesh, norm?) {
  const problem = stokes(options);
  const solution = unwrap(problem.solve(mesh));
  return { ...solution, estimate: unwrap(residual(problem, { norm }).estimate(mesh, solution)) };
}
