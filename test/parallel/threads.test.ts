import { existsSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { inProcessExecutor } from 'rxfem';
import { threadExecutor } from 'rxfem/node';
import { plate } from './recipes.mjs';
import {
  all,
  eventsOf,
  expectCancelled,
  jobFor,
  lShape,
  newMark,
  opened,
  recipeModule,
  resultDigest,
} from './support.js';

function threads(options = {}) {
  const executor = threadExecutor({ workers: 1, module: recipeModule, ...options });
  onTestFinished(executor.close);
  return executor;
}

it('give the bytes that this thread gives', async () => {
  const { run } = await opened(lShape({ method: 'bank-holst', parts: 2, vertices: 600 }));
  const [here, there] = [await all(run()), await all(run({ executor: threads({ module: undefined }) }))];
  expect(there.map(resultDigest)).toEqual(here.map(resultDigest));
});

it('run a job again when its thread dies, and report each iteration once', async () => {
  const mark = newMark();
  const expected = await eventsOf(inProcessExecutor({ recipes: { plate } }).run(await jobFor('plate')));
  expect(await eventsOf(threads().run(await jobFor('dyingOnce')))).toEqual(expected);
  expect(existsSync(mark)).toBe(true);
});

it('stop a job in the middle of a stage', () => {
  const mark = newMark();
  return expectCancelled(threads(), mark);
});

describe('tell of', () => {
  it('bad jobs, and go on', async () => {
    const [executor, job] = [threads(), await jobFor('plate')];
    const failureOf = (changes) => expect(all(executor.run({ ...job, ...changes }))).rejects;
    await failureOf({ recipe: 'toString' }).toThrow(/no recipe "toString".* It has: dying, /);
    await failureOf({ recipe: plate }).toThrow(/Function is not plain data/);
    await failureOf({ recipe: { problem: { kind: 'eliptic' } } }).toMatchObject({ kind: 'invalid-input' });
    await failureOf({ mesh: { ...job.mesh, vertexCount: 3 } }).toThrow(/job\.mesh/);
    await failureOf({ part: 2 }).toThrow(/some cells of its own/);
    await failureOf({ recipe: 'dying' }).toThrow(/the thread of part 1 died 3 times/);
  });

  it('a missing module, and of being closed', async () => {
    const [executor, job] = [threads({ module: 'no-such-file.js' }), await jobFor('plate')];
    await expect(all(executor.run(job))).rejects.toThrow(/no-such-file\.js: cannot load the module/);
    await executor.close();
    await expect(all(executor.run(job))).rejects.toThrow(/closed/);
  });
});
