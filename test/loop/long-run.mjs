// Prints the bytes in use at some iterations of a long loop on a tiny mesh. Needs --expose-gc.
import { lastValueFrom, of, pipe, tap } from 'rxjs';
import * as rx from 'rxfem';

const problem = rx.elliptic({ source: 1, boundary: [{ on: 'all', value: 0 }] });
const used = {};
await lastValueFrom(
  of(rx.snapshot(rx.unwrap(rx.box([0, 0], [1, 1], { cells: 4 })))).pipe(
    rx.adapt({
      assess: pipe(rx.solve(problem), rx.estimate(rx.residual(problem)), rx.checkConvergence({ iterations: 2000 })),
      improve: pipe(rx.buildMetric({ vertices: 30 }), rx.grade(), rx.remesh()),
    }),
    tap(({ iteration }) => {
      if (iteration % 500 > 0) return;
      // Buffers found dead by one collection are released by the next.
      for (let pass = 0; pass < 3; pass++) globalThis.gc();
      const { heapUsed, external } = process.memoryUsage();
      used[iteration] = heapUsed + external;
    }),
  ),
);
console.log(JSON.stringify(used));
