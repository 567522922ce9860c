// Bank and Holst's method against the sequential loop. The times need two idle cores.
import { writeFileSync } from 'node:fs';
import { Subject, lastValueFrom, takeUntil, tap } from 'rxjs';
import { openCase, unwrap } from '../dist/index.js';
import { threadExecutor } from '../dist/node.js';
import { compare, isSelected, lastJson, report, scratch, timeRxfem } from './harness.mjs';
import { lShapeCase } from './support/l-shape.mjs';

const SEASONING_RUNS = 8;

function run(description, ...flags) {
  writeFileSync(scratch('case.json'), JSON.stringify(description));
  const { seconds, stdout } = timeRxfem(['run', scratch('case.json'), '--json', '--out', scratch('results'), ...flags]);
  const { vertices, errors, outputs } = lastJson(stdout);
  return { seconds, vertices, error: errors?.H1, outputs };
}

/** From the first job's start to the last one's end. */
async function timeParts(description, threads) {
  const loop = unwrap(await openCase(description));
  const partsDone = new Subject();
  let [start, seconds, left] = [undefined, undefined, loop.parts];
  const complete = () => {
    seconds = (performance.now() - start) / 1000;
    if (--left === 0) partsDone.next();
  };
  const timed = (job) => {
    start ??= performance.now();
    return threads.run(job).pipe(tap({ complete }));
  };
  await lastValueFrom(loop.run({ executor: { run: timed } }).pipe(takeUntil(partsDone)));
  return seconds;
}

/** Each new thread compiles the code for itself, mostly in its first job. */
async function timeWorkers(description, workers) {
  const threads = threadExecutor({ workers });
  const onNewThreads = await timeParts(description, threads);
  const seconds = await timeParts(description, threads);
  await threads.close();
  return { seconds, onNewThreads };
}

/** Threads that have done all their compiling, like those of an `rxfem worker` that has served some runs. */
async function compareSeasoned(title, description) {
  if (!isSelected(title)) return;
  const [one, two] = [1, 2].map((workers) => threadExecutor({ workers }));
  const on = (threads) => async () => ({ seconds: await timeParts(description, threads) });
  for (let round = 0; round < SEASONING_RUNS; round++) for (const threads of [one, two]) await on(threads)();
  const { ours, peer } = await compare(title, {
    ours: on(two),
    peer: { name: 'one worker', installed: true, run: on(one) },
    rounds: 7,
  });
  report(`speed-up of two workers after ${SEASONING_RUNS} runs`, peer.seconds / ours.seconds, { atLeast: 1.6 });
  await Promise.all([one.close(), two.close()]);
}

for (const [vertices, rounds] of [
  [200_000, 3],
  [1_000_000, 3],
  [2_000_000, 3],
]) {
  const description = lShapeCase(vertices, 2);
  const size = `${vertices.toLocaleString('en')} vertices in 2 parts`;
  const { ours, peer } = await compare(`speed-up, ${size}`, {
    ours: () => timeWorkers(description, 2),
    peer: { name: 'one worker', installed: true, run: () => timeWorkers(description, 1) },
    rounds,
  });
  if (ours) {
    report('speed-up of two workers that have had a job before', peer.seconds / ours.seconds, { atLeast: 1.6 });
    report('speed-up of two new workers', peer.onNewThreads / ours.onNewThreads, { atLeast: 1.6 });
  }
  await compareSeasoned(`long-lived workers, ${size}`, description);
  await compare(`whole run, ${size}`, {
    ours: () => run(description, '--workers', '2'),
    peer: { name: 'the sequential loop', installed: true, run: () => run(lShapeCase(vertices)) },
    rounds,
    atMost: 1,
  });
}

const flowCase = (vertices, parts) => ({
  domain: { airfoil: 'naca0012' },
  problem: { kind: 'potential-flow', mach: 0.4, alpha: 0 },
  adapt: { vertices, ...(parts && { method: 'bank-holst', parts }) },
});

await compare('whole run of a flow, 200,000 vertices in 2 parts', {
  ours: () => run(flowCase(200_000, 2), '--workers', '2'),
  peer: { name: 'the sequential loop', installed: true, run: () => run(flowCase(200_000)) },
  rounds: 1,
});

for (const vertices of [20_000, 200_000]) {
  const title = `accuracy, ${vertices.toLocaleString('en')} vertices`;
  if (!isSelected(title)) continue;
  console.log(title);
  const sequential = run(lShapeCase(vertices));
  for (const parts of [2, 3, 4, 8, 16]) {
    const { error, outputs, vertices: made } = run(lShapeCase(vertices, parts));
    report(`${parts} parts, ${made} vertices: error ÷ the sequential loop's`, error / sequential.error, {
      atMost: 1.15,
    });
    report('  lowest quality at the seams', outputs.seamQuality, { atLeast: 0.4 });
  }
}

if (isSelected('airfoil')) {
  console.log('airfoil, 18,700 vertices in 4 parts');
  const { vertices, outputs } = run(flowCase(18_700, 4));
  report('miss of the budget, %', 100 * Math.abs(vertices / 18_700 - 1), { atMost: 5 });
  report("difference of the parts' errors, %", 100 * outputs.partImbalance, { atMost: 10 });
  report('miss of the highest Mach number 0.4875, %', 100 * Math.abs(outputs.maxMach / 0.4875 - 1), { atMost: 0.5 });
  report('Newton steps from the stitched guess', outputs.newtonSteps, { atMost: 3 });
  report('lowest quality at the seams', outputs.seamQuality, { atLeast: 0.4 });
}
