import { EMPTY, lastValueFrom, map, of, pipe, take, tap, throwError, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import * as rx from 'rxfem';
import { node, root } from '../support/commands.js';

const mesh = rx.unwrap(rx.box([0, 0], [1, 1], { cells: 2 }));
const problem = rx.elliptic({ source: 1, boundary: [{ on: 'all', value: 0 }] });
const loop = (goal) =>
  rx.adapt({
    assess: pipe(rx.solve(problem), rx.estimate(rx.residual(problem)), rx.checkConvergence(goal)),
    improve: pipe(rx.buildMetric(), rx.grade(1.5), rx.remesh()),
  });
const all = (operator, first = rx.snapshot(mesh)) => lastValueFrom(of(first).pipe(operator, toArray()));
const pause = () => new Promise((resolve) => setTimeout(resolve, 50));

describe.each(
  Object.entries({
    solve: rx.solve(problem),
    estimate: rx.estimate(rx.residual(problem)),
    checkConvergence: rx.checkConvergence({}),
    buildMetric: rx.buildMetric(),
    grade: rx.grade(),
    remesh: rx.remesh(),
    transfer: rx.transfer(),
    adapt: loop({}),
    inSequence: rx.inSequence(loop({})),
  }),
)('%s', (_, operator) => {
  it('completes on an empty stream, and passes errors on', async () => {
    expect(await lastValueFrom(EMPTY.pipe(operator, toArray()))).toEqual([]);
    await expect(lastValueFrom(throwError(() => new Error('upstream')).pipe(operator))).rejects.toThrow('upstream');
  });
});

describe('a stage', () => {
  it('puts what its function throws on the error channel', async () => {
    const failing = rx.stage(() => JSON.parse('{'));
    await expect(all(failing)).rejects.toThrow(SyntaxError);
  });

  it('does no work once unsubscribed', async () => {
    let calls = 0;
    of(rx.snapshot(mesh))
      .pipe(rx.stage(() => ({ calls: ++calls })))
      .subscribe()
      .unsubscribe();
    await pause();
    expect(calls).toBe(0);
  });

  it("refuses a user's solution that holds NaN", async () => {
    const fields = [rx.vertexField('u', new Float64Array(9).fill(NaN))];
    const broken = { solve: () => rx.attempt(() => ({ fields, unknowns: 9, outputs: {} })) };
    await expect(all(rx.solve(broken))).rejects.toMatchObject({ kind: 'not-converged' });
  });
});

describe('adapt', () => {
  it('reaches the exact center value of the torsion problem, and keeps one predecessor', async () => {
    const run = await all(loop({ error: 0.01 }));
    const last = run.at(-1);
    expect(run.map((s) => s.iteration)).toEqual(run.map((_, i) => i));
    // The Fourier series of −Δu = 1 on the unit square.
    expect(last.solution.outputs.max).toBeCloseTo(0.0736714, 3);
    expect(last.status).toBe('converged');
    expect(Object.keys(last.previous)).toEqual(['mesh', 'solution']);
    rx.unwrap(rx.validate(last.mesh));
  });

  it('emits the last snapshot, then fails, when the goal is not met', async () => {
    const statuses = [];
    const run = all(
      pipe(
        loop({ error: 1e-9, iterations: 1 }),
        tap((s) => statuses.push(s.status)),
      ),
    );
    await expect(run).rejects.toMatchObject({ kind: 'not-converged' });
    expect(statuses).toEqual(['running', 'failed']);
  });

  it('stops when unsubscribed', async () => {
    let rounds = 0;
    const assess = map((s) => ({ ...s, goal: {}, status: 'running' }));
    await all(pipe(rx.adapt({ assess, improve: map((s) => (rounds++, rx.onNewMesh(s, mesh))) }), take(3)));
    await pause();
    expect(rounds).toBe(2);
  });

  it('runs thousands of rounds of synchronous stages', async () => {
    const assess = map((s) => ({ ...s, goal: {}, status: s.iteration < 5000 ? 'running' : 'converged' }));
    const last = await lastValueFrom(
      of(rx.snapshot(mesh)).pipe(rx.adapt({ assess, improve: map((s) => rx.onNewMesh(s, mesh)) })),
    );
    expect(last.iteration).toBe(5000);
  });

  it('runs 2,000 real iterations in flat memory', () => {
    const { stdout, stderr } = node(root, '--expose-gc', 'test/loop/long-run.mjs');
    expect(stderr).toBe('');
    const used = JSON.parse(stdout);
    // A single mesh of this size takes 3 kB, so keeping one for each iteration would add over 4 MB.
    expect(used[2000] - used[500]).toBeLessThan(2e6);
  });
});

describe('inSequence', () => {
  const both = rx.inSequence(loop({ iterations: 1 }), loop({ iterations: 2 }));

  it('starts each loop on the last mesh of the one before, with its own count', async () => {
    const run = await all(both);
    expect(run.map((s) => s.iteration)).toEqual([0, 1, 2, 3, 4]);
    expect(run[2].mesh).toBe(run[1].mesh);
  });

  it('takes a snapshot of the second loop back there', async () => {
    const run = await all(both, {
      ...rx.snapshot(mesh),
      iteration: 3,
      memory: { loop: { index: 1, firstIteration: 2 } },
    });
    expect(run.map((s) => s.iteration)).toEqual([3, 4]);
  });
});

it('names a forgotten unwrap', () => {
  expect(() => rx.snapshot(rx.box([0, 0], [1, 1]))).toThrow(/needs a mesh: `unwrap`/);
});

it.each([{ error: 1e-3 }, { vertices: 500 }])('refuses a fixed epsilon with the goal %j', async (goal) => {
  const fixed = rx.adapt({
    assess: pipe(rx.solve(problem), rx.estimate(rx.residual(problem)), rx.checkConvergence(goal)),
    improve: pipe(rx.buildMetric({ epsilon: 0.01 }), rx.remesh()),
  });
  await expect(all(fixed)).rejects.toThrow(/epsilon: it fixes the sizes/);
});

describe('minIterations', () => {
  it.each([
    [{ minIterations: 3 }, 3],
    [{ minIterations: 3, iterations: 2 }, 2],
  ])('%j ends at iteration %i', async (goal, iteration) =>
    expect((await all(loop({ error: 100, ...goal }))).at(-1)).toMatchObject({ iteration, status: 'converged' }),
  );

  it('must be a whole number', () =>
    expect(all(loop({ error: 100, minIterations: -1 }))).rejects.toThrow(/minIterations: must be a whole number/));
});
