// Watching a run: clocks and logs stay outside the stages, and inner iterations are a stream too.
import { Subject, filter, of, pipe, timeInterval } from 'rxjs';
import { adapt, box, buildMetric, checkConvergence, estimate, grade, interpolation } from 'rxfem';
import { interpolationError, remesh, snapshot, solve, unwrap, type Progress } from 'rxfem';

const passes = new Subject<Progress>();
passes.pipe(filter(({ step }) => step === 1)).subscribe(({ method }) => console.log(`  ${method} has begun`));

const problem = interpolation({ functions: { front: 'tanh(50 * (y - 0.5 - 0.2 * sin(6 * x)))' } });

of(snapshot(unwrap(box([0, 0], [1, 1]))))
  .pipe(
    adapt({
      assess: pipe(solve(problem), estimate(interpolationError({ norm: 'L2' })), checkConvergence({ vertices: 1000 })),
      improve: pipe(buildMetric(), grade(2), remesh({ onProgress: (pass) => passes.next(pass) })),
    }),
    timeInterval(),
  )
  .subscribe(({ value: s, interval }) =>
    console.log(`${s.mesh.vertexCount} vertices, L2 error ${s.solution.errors?.L2.toExponential(2)}, ${interval} ms`),
  );
