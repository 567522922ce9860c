// Heat from a uniform source in an L-shaped plate with cold edges, to an error of 0.01.
import { of, pipe } from 'rxjs';
import { adapt, buildMetric, checkConvergence, elliptic, estimate, grade } from 'rxfem';
import { polygon, remesh, residual, snapshot, solve, unwrap } from 'rxfem';

// prettier-ignore
const mesh = unwrap(polygon([[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]));
const problem = elliptic({ source: 1, boundary: [{ on: 'all', value: 0 }] });

of(snapshot(mesh))
  .pipe(
    adapt({
      assess: pipe(solve(problem), estimate(residual(problem)), checkConvergence({ error: 0.01 })),
      improve: pipe(buildMetric({ norm: 'H1' }), grade(1.5), remesh()),
    }),
  )
  .subscribe((s) => console.log(s.iteration, s.mesh.vertexCount, s.estimate.total));
