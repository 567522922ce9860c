import fc from 'fast-check';
import { unwrap } from '../src/numerics/failure.js';
import { residual } from '../src/numerics/estimators/residual.js';
import { elliptic } from '../src/numerics/problems/elliptic.js';
import { snapshot, type Assessed, type Sized } from '../src/operators/snapshot.js';
import { meshesWithMetrics, uniform, type MeshOptions, type MetricOptions } from './arbitraries.js';

/** Snapshots that hold all that a stage may need: a Poisson problem's solution, its estimate, a goal and a metric. */
export function snapshots(options: MeshOptions & MetricOptions = {}): fc.Arbitrary<Assessed & Sized> {
  return fc.tuple(meshesWithMetrics(options), uniform(1, 6)).map(([{ mesh, metric }, wave]) => {
    const problem = elliptic({ source: 1, boundary: [{ on: 'left', value: `sin(${wave} * y)` }] });
    const solution = unwrap(problem.solve(mesh));
    const estimate = unwrap(residual(problem).estimate(mesh, solution));
    const goal = { vertices: 4 * mesh.vertexCount };
    return { ...snapshot(mesh), previous: { mesh, solution }, solution, estimate, goal, status: 'running', metric };
  });
}
