// Adapts a box, or another mesh, to a known metric by repeated calls of a remesher's command line, which are timed as whole processes.
import { readFileSync, writeFileSync } from 'node:fs';
import { box, createMesh, readMesh, unwrap, writeFields, writeMesh } from '../../dist/index.js';
import { isInstalled, scratch, timeProcess, timeRxfem } from '../harness.mjs';
import { sampleMetric, unitMeasures } from './unit-measures.mjs';

const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";

function saveMetric(mesh, metric) {
  const path = scratch('metric.sol');
  const field = { name: 'metric', degree: 1, components: 3 * (mesh.dimension - 1), values: metric.tensors };
  writeFileSync(path, unwrap(writeFields({ mesh, fields: [field] })).bytes);
  return path;
}

/** A remesher takes the mesh and metric, with the paths of the mesh's file and of the result, and returns its cost. */
export function runRxfem({ mesh, metric, input, output }, env) {
  const path = saveMetric(mesh, metric);
  return timeRxfem(['remesh', input, '--metric', path, '-o', output, '--gradation', 'off'], { env });
}

/** `runRxfem` with its peak memory, which takes a little time to ask for. */
export function weighRxfem(pass) {
  const { seconds, stdout } = runRxfem(pass, { NODE_OPTIONS: `--import=${REPORT_MEMORY}` });
  return { seconds, megabytes: Number(stdout.trimEnd().split('\n').at(-1)) / 1024 };
}

function runBamg({ mesh, metric, input, output }) {
  const path = scratch('metric.mtr');
  const rows = Array.from({ length: mesh.vertexCount }, (_, v) => metric.tensors.subarray(3 * v, 3 * v + 3).join(' '));
  writeFileSync(path, `${mesh.vertexCount} 3\n${rows.join('\n')}\n`);
  const limits = { nbv: 3e6, hmin: 1e-9, hmax: 10, anisomax: 1e6, maxsubdiv: 10, thetamax: 10, v: 0 };
  const flags = Object.entries(limits).flatMap(([name, value]) => [`-${name}`, String(value)]);
  return timeProcess('ffbamg', ['-b', input, '-M', path, '-o', output, ...flags]);
}

const mmgFor = (dimension) => `mmg${dimension}d_O3`;

function runMmg({ mesh, metric, input, output }) {
  const files = ['-in', input, '-met', saveMetric(mesh, metric), '-out', output];
  return timeProcess(mmgFor(mesh.dimension), [...files, '-hgrad', '-1', '-v', '-1']);
}

/** Each pass samples the metric at the current vertices and remeshes once. Returns the total time and the measures. */
export function remeshPasses(remesher, frameAt, { dimension = 2, passes = 6, start } = {}) {
  const [input, output] = [scratch('input.mesh'), scratch('output.mesh')];
  const corner = (value) => Array(dimension).fill(value);
  let mesh = start ?? unwrap(box(corner(0), corner(1), { cells: dimension === 2 ? 10 : 4 }));
  let [seconds, megabytes] = [0, undefined];
  for (let pass = 0; pass < passes; pass++) {
    const { cells, facets, labels, regions, coordinates } = mesh;
    const bare = unwrap(createMesh({ dimension, coordinates, cells, facets, labels, regions })).mesh;
    writeFileSync(input, unwrap(writeMesh('medit', { mesh: bare })).bytes);
    const cost = remesher({ mesh, metric: sampleMetric(mesh, frameAt), input, output });
    seconds += cost.seconds;
    if (cost.megabytes) megabytes = Math.max(megabytes ?? 0, cost.megabytes);
    mesh = unwrap(readMesh(readFileSync(output))).mesh;
  }
  return { seconds, ...unitMeasures(mesh, frameAt), megabytes };
}

/** BAMG as a peer for `compare`. */
export const bamgOn = (frameAt, options) => ({
  name: 'BAMG',
  installed: isInstalled('ffbamg'),
  run: () => remeshPasses(runBamg, frameAt, options),
});

/** Mmg as a peer for `compare`. */
export const mmgOn = (frameAt, options) => ({
  name: 'Mmg',
  installed: isInstalled(mmgFor(options.dimension ?? 2)),
  run: () => remeshPasses(runMmg, frameAt, options),
});
