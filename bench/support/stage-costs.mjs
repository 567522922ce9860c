// Runs one stage of Bank and Holst's method on the L-shape, and prints its costs: `cut PARTS VERTICES JOB` saves one
// part's job, `part JOB` runs it, and `rest PARTS VERTICES` measures the merge and the last solve.
// `sequential VERTICES` runs the ordinary loop instead.
import { readFileSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { NEVER, lastValueFrom, tap } from 'rxjs';
import { inProcessExecutor, openCase, unwrap } from '../../dist/index.js';
import { threadExecutor } from '../../dist/node.js';
import { lShapeCase } from './l-shape.mjs';

const seconds = () => process.cpuUsage().user / 1e6 + process.cpuUsage().system / 1e6;

function finish(figures) {
  console.log(JSON.stringify({ ...figures, megabytes: process.resourceUsage().maxRSS / 1000 }));
  process.exit();
}

async function loopOf(parts, vertices) {
  const description = lShapeCase(Number(vertices), Number(parts));
  delete description.problem.exact;
  description.adapt.maxCells = 1e9;
  return unwrap(await openCase(description));
}

const stages = {
  async cut(parts, vertices, file) {
    const run = (job) => {
      if (job.part < parts >> 1) return NEVER;
      writeFileSync(file, serialize(job));
      finish({ seconds: seconds(), coarseVertices: job.mesh.vertexCount });
    };
    await lastValueFrom((await loopOf(parts, vertices)).run({ executor: { run } }));
  },
  async part(file) {
    const bytes = readFileSync(file);
    const result = await lastValueFrom(inProcessExecutor().run(deserialize(bytes)));
    finish({ seconds: seconds(), megabytesIn: bytes.length / 1e6, megabytesOut: serialize(result).length / 1e6 });
  },
  async sequential(vertices) {
    await lastValueFrom((await loopOf(0, vertices)).run());
    finish({ seconds: seconds() });
  },
  async rest(parts, vertices) {
    const threads = threadExecutor();
    const marks = {};
    const executor = { run: (job) => threads.run(job).pipe(tap(() => (marks.adapted = seconds()))) };
    const onIterationStart = () => (marks.merged = seconds());
    await lastValueFrom((await loopOf(parts, vertices)).run({ executor, onIterationStart }));
    finish({ mergeSeconds: marks.merged - marks.adapted, solveSeconds: seconds() - marks.merged });
  },
};

await stages[process.argv[2]](...process.argv.slice(3));
