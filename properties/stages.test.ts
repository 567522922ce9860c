import { map, pipe } from 'rxjs';
import { describe, expect, it } from 'vitest';
import * as rx from 'rxfem';
import { checkLaw, isDeterministic, keepsItsInput, snapshots } from 'rxfem/properties';

const problem = rx.elliptic({ source: 1, boundary: [{ on: 'left', value: 0 }] });
const assess = pipe(rx.solve(problem), rx.estimate(rx.residual(problem)), rx.checkConvergence({ iterations: 1 }));
const operators = {
  solve: rx.solve(problem),
  estimate: rx.estimate(rx.residual(problem)),
  checkConvergence: rx.checkConvergence({ error: 1e-3 }),
  buildMetric: rx.buildMetric(),
  grade: rx.grade(1.2),
  remesh: rx.remesh(),
  transfer: pipe(rx.remesh(), rx.transfer({ keepRange: true })),
  adapt: rx.adapt({ assess, improve: pipe(rx.buildMetric(), rx.grade(), rx.remesh()) }),
};

describe.each([
  { dimension: 2, sizes: [0.05, 0.5] },
  { dimension: 3, sizes: [0.15, 0.6] },
])('in $dimension dimensions', (options) => {
  it.each(Object.entries(operators))('%s is pure', async (_, operator) => {
    await checkLaw(keepsItsInput(operator, snapshots(options)), { runs: 4 });
    await checkLaw(isDeterministic(operator, snapshots(options)), { runs: 4 });
  });
});

it('catches a stage that writes to its input', async () => {
  const scalesInPlace = map((s) => ((s.metric.tensors[0] *= 2), s));
  await expect(checkLaw(keepsItsInput(scalesInPlace, snapshots()))).rejects.toThrow(/changed snapshot.metric.tensors/);
});

it('catches a stage that remembers its calls', async () => {
  let calls = 0;
  const counts = map((s) => ({ ...s, iteration: calls++ }));
  await expect(checkLaw(isDeterministic(counts, snapshots()))).rejects.toThrow(/differ in snapshot.iteration/);
});
