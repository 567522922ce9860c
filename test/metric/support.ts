import { either as E } from 'fp-ts';
import { lastValueFrom, of, pipe, tap } from 'rxjs';
import {
  adapt,
  box,
  buildMetric,
  checkConvergence,
  estimate,
  grade,
  interpolationError,
  remesh,
  snapshot,
  solve,
  unwrap,
  validate,
  vertexField,
} from '../../src/index.js';

export const square = (cells, low = 0) => unwrap(box([low, low], [1, 1], { cells }));
export const cube = (cells) => unwrap(box([0, 0, 0], [1, 1, 1], { cells }));

export const pointsOf = ({ coordinates, spaceDimension: d, vertexCount }) =>
  Array.from({ length: vertexCount }, (_, v) => [...coordinates.subarray(v * d, (v + 1) * d)]);

export const sampled = (mesh, u, name = 'u') =>
  vertexField(
    name,
    Float64Array.from(pointsOf(mesh), (p) => u(...p)),
  );

export const metricOf = (mesh, tensorAt) => ({
  dimension: mesh.spaceDimension,
  tensors: Float64Array.from(pointsOf(mesh).flatMap((p) => tensorAt(...p))),
});

export function tensorNear(mesh, { dimension, tensors }, point) {
  const distances = pointsOf(mesh).map((p) => Math.hypot(...p.map((x, i) => x - point[i])));
  const [vertex, width] = [distances.indexOf(Math.min(...distances)), dimension === 2 ? 3 : 6];
  return [...tensors.subarray(vertex * width, (vertex + 1) * width)];
}

/** The largest difference of two lists, over the largest entry of the second. */
export const mismatch = (found, expected) =>
  Math.max(...Array.from(expected, (x, i) => Math.abs(found[i] - x))) / Math.max(...Array.from(expected, Math.abs));

export const messageOf = (result) => (E.isLeft(result) ? result.left.message : 'no failure');

/** Runs the usual loop, validating each mesh. Gives all snapshots, the last, and the failure if there is one. */
export async function run(
  mesh,
  problem,
  goal,
  { estimator = interpolationError({ norm: 'L2' }), gradation, ...options } = {},
) {
  const all = [];
  const loop = adapt({
    assess: pipe(solve(problem), estimate(estimator), checkConvergence(goal)),
    improve: pipe(buildMetric(options), grade(gradation), remesh()),
  });
  const watched = of(snapshot(mesh)).pipe(
    loop,
    tap((s) => unwrap(validate(s.mesh)) && all.push(s)),
  );
  const failure = await lastValueFrom(watched).then(
    () => undefined,
    (error) => error,
  );
  return { all, last: all.at(-1), failure };
}
