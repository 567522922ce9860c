// Cancelling a run: the best answer that one second allows. Unsubscribing stops the loop before its next stage.
import { of, pipe, takeLast, takeUntil, timer } from 'rxjs';
import { adapt, box, buildMetric, checkConvergence, elliptic, estimate, grade } from 'rxfem';
import { remesh, residual, snapshot, solve, unwrap } from 'rxfem';

const problem = elliptic({ source: 1, boundary: [{ on: 'all', value: 0 }] });

of(snapshot(unwrap(box([0, 0], [1, 1]))))
  .pipe(
    adapt({
      assess: pipe(solve(problem), estimate(residual(problem)), checkConvergence({ vertices: 5_000_000 })),
      improve: pipe(buildMetric(), grade(1.5), remesh()),
    }),
    takeUntil(timer(1000)),
    takeLast(1),
  )
  .subscribe((s) => console.log(`stopped while ${s.status}, at ${s.mesh.vertexCount} vertices`));
