import { either as E } from 'fp-ts';
import { lastValueFrom, of, pipe, toArray } from 'rxjs';
import * as rx from 'rxfem';

const { unwrap } = rx;

export const square = (cells = 8) => unwrap(rx.box([0, 0], [1, 1], { cells }));
export const cube = (cells = 3) => unwrap(rx.box([0, 0, 0], [1, 1, 1], { cells }));
export const meshed = (spec, size) => unwrap(rx.generate(unwrap(rx.outline(spec)), { size }));
export const disc = (size, center = [0, 0]) => meshed({ boundary: { circle: { center, radius: 1 } } }, size);
// prettier-ignore
export const lShape = (size = 0.25) => unwrap(rx.polygon([[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]], { size }));

export const corner = {
  define: { angle: 'atan2(-x - y, y - x) + 3*pi/4', u: 'hypot(x, y)^(2/3) * sin(2*angle/3)' },
  boundary: [{ on: 'all', value: 'u' }],
  exact: 'u',
};

/** The unit square as the regions `near` and `far`, parted at x = 1/2 by the line `seam`. */
export const halves = (size = 0.2) =>
  meshed(
    {
      // prettier-ignore
      boundary: { polygon: [[0, 0], [1, 0], [1, 1], [0, 1]], label: ['bottom', 'right', 'top', 'left'] },
      // prettier-ignore
      lines: [{ line: [[0.5, 0], [0.5, 1]], label: 'seam' }],
      regions: [
        { name: 'near', at: [0.25, 0.5] },
        { name: 'far', at: [0.75, 0.5] },
      ],
    },
    size,
  );

export const moved = (mesh, move) => ({
  ...mesh,
  geometry: undefined,
  coordinates: mesh.coordinates.map((value, i) => move(value, i % mesh.spaceDimension)),
});
export const solved = (mesh, options) => unwrap(rx.elliptic(options).solve(mesh));

export function refusal(result) {
  if (E.isRight(result)) throw new Error('it was not refused');
  return result.left.message;
}

export function effectivity(mesh, problem, norm = 'H1', estimator = rx.residual(problem, { norm })) {
  const solution = unwrap(problem.solve(mesh));
  return unwrap(estimator.estimate(mesh, solution)).total / solution.errors[norm];
}

async function validated(snapshots) {
  const all = await lastValueFrom(snapshots.pipe(toArray()));
  for (const { mesh } of all) unwrap(rx.validate(mesh));
  return all;
}

/** The last snapshot of a convergence study. */
export const studied = async (mesh, problem, options) =>
  (await validated(of(rx.snapshot(mesh)).pipe(rx.convergenceStudy(problem, options)))).at(-1);

/** Every snapshot of the default adaptive loop. */
export const adapted = (mesh, problem, goal, norm) =>
  validated(
    of(rx.snapshot(mesh)).pipe(
      rx.adapt({
        assess: pipe(rx.solve(problem), rx.estimate(rx.residual(problem, { norm })), rx.checkConvergence(goal)),
        improve: pipe(rx.buildMetric(), rx.grade(), rx.remesh()),
      }),
    ),
  );

export function within(value, low, high) {
  if (!(value >= low && value <= high)) throw new Error(`${value} is not between ${low} and ${high}`);
}

export const near = (value, wanted, share) => within(value / wanted, 1 - share, 1 + share);
