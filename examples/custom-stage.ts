// A stage of one's own: cells no larger than 0.01 around a sensor, whatever the estimate says.
import { of, pipe } from 'rxjs';
import { adapt, box, buildMetric, checkConvergence, elliptic, estimate, grade, intersectMetrics } from 'rxfem';
import { isotropicMetric, remesh, residual, snapshot, solve, stage, unwrap, type Sized } from 'rxfem';

const resolveSensor = (sensorX: number, sensorY: number) =>
  stage(({ mesh, metric }: Sized) => {
    const fine = unwrap(isotropicMetric(mesh, (x, y) => 0.01 + 0.3 * Math.hypot(x - sensorX, y - sensorY)));
    return { metric: unwrap(intersectMetrics(mesh, [metric, fine])) };
  });

const problem = elliptic({ source: 1, boundary: [{ on: 'all', value: 0 }] });

of(snapshot(unwrap(box([0, 0], [1, 1]))))
  .pipe(
    adapt({
      assess: pipe(solve(problem), estimate(residual(problem)), checkConvergence({ error: 0.01 })),
      improve: pipe(buildMetric(), resolveSensor(0.7, 0.4), grade(1.5), remesh()),
    }),
  )
  .subscribe((s) => console.log(s.iteration, s.mesh.vertexCount, s.solution.outputs.max));
