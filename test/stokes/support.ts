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

/** The L-shape without the lower right quarter, as three grids that meet at its re-entrant corner. */
export const lShape = (n) =>
  joined(rectangle(0, 0, 1, 1, 2 * n), rectangle(-1, 0, 0, 1, 3 * n), rectangle(-1, -1, 0, 0, 2 * n));

/** The flow round that corner, with the stream function r^(1 + k)·ψ(θ), where sin(kω) = k at ω = 3π/2. */
export const cornerFlow = {
  define: {
    k: 0.544483736782464,
    c: 'cos(k * 3*pi/2)',
    r: 'sqrt(x^2 + y^2)',
    th: 'atan2(-x - y, y - x) + 3*pi/4',
    psi: 'c * (sin((1+k)*th)/(1+k) - sin((1-k)*th)/(1-k)) - cos((1+k)*th) + cos((1-k)*th)',
    dpsi: 'c * (cos((1+k)*th) - cos((1-k)*th)) + (1+k)*sin((1+k)*th) - (1-k)*sin((1-k)*th)',
    u: 'r^k * ((1+k) * sin(th) * psi + cos(th) * dpsi)',
    v: 'r^k * (sin(th) * dpsi - (1+k) * cos(th) * psi)',
  },
  boundary: [{ on: 'all', value: ['u', 'v'] }],
  exact: { velocity: ['u', 'v'] },
};

export const solved = (options, mesh) => unwrap(stokes(options).solve(mesh));

export function assessed(options, mesh, norm?) {
  const problem = stokes(options);
  const solution = unwrap(problem.solve(mesh));
  return { ...solution, estimate: unwrap(residual(problem, { norm }).estimate(mesh, solution)) };
}
