// Whole adaptive runs against FreeFem++: time, and error for the number of vertices.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { benchPath, compare, isInstalled, lastJson, report, scratch, timeProcess, timeRxfem } from './harness.mjs';
import { lShapeCase } from './support/l-shape.mjs';

const FREEFEM = 'FreeFem++-nw';
const plugins = [process.env.FF_LOADPATH, '/usr/lib/freefem++', '/usr/local/lib/ff++/lib'].find(
  (folder) => folder && existsSync(join(folder, 'MetricPk.so')),
);

/** The errors fall as N^-1/2 in H1 and as 1/N in L2, so these products compare meshes of different sizes. */
const scaledError = (norm, { error, vertices }) => error * (norm === 'H1' ? Math.sqrt(vertices) : vertices);

function rxfem(description) {
  const { norm } = description.adapt;
  return () => {
    writeFileSync(scratch('case.json'), JSON.stringify(description));
    const { seconds, stdout } = timeRxfem(['run', scratch('case.json'), '--json', '--out', scratch('results')]);
    const { vertices, errors } = lastJson(stdout);
    const result = { vertices, error: errors[norm] };
    return { seconds, ...result, scaledError: scaledError(norm, result) };
  };
}

function freefem(program, norm, definitions = '') {
  const text = readFileSync(benchPath(`peers/${program}.edp`), 'utf8');
  const run = () => {
    writeFileSync(scratch('peer.edp'), definitions + text);
    const { seconds, stdout } = timeProcess(FREEFEM, ['-v', '0', scratch('peer.edp')], {
      env: { FF_LOADPATH: plugins },
    });
    const { checking, ...result } = JSON.parse(stdout.match(/\{"vertices".*\}/)[0]);
    return { seconds: seconds - checking, ...result, scaledError: scaledError(norm, result) };
  };
  return { name: 'FreeFem++', installed: isInstalled(FREEFEM) && (!!plugins || !text.includes('load "')), run };
}

const lShape = await compare('L-shape, 147,000 vertices', {
  ours: rxfem(lShapeCase(147000)),
  peer: freefem('corner', 'H1'),
  atMost: 0.4,
});
if (lShape.ours) {
  report('H1 error', lShape.ours.error, { atMost: 2.1e-3 });
  report('H1 error × √vertices', lShape.ours.scaledError, { atMost: 0.78 });
}

// Both programs read these formulas. FreeFem++ divides integers as integers, so no fraction has two of them.
// Its plug-in collapses the mesh where a function is flat, so those have a bowl added.
for (const { title, formula, errorTarget, ...timing } of [
  { title: 'front', formula: '10*x^3 + y^3 + atan2(0.001, sin(5*y) - 2*x)', atMost: 0.5, errorTarget: 48 },
  { title: 'ring', formula: 'tanh(60*(x*x + y*y - 0.4))', rounds: 1 },
  { title: 'boundary layers', formula: '(1 - exp(100*(x - 1))) * (1 - exp(30*(y - 1)))', rounds: 1 },
  { title: 'peak', formula: 'exp(-80*(x*x + 3*y*y)) + 0.1*(x*x + y*y)', rounds: 1 },
  { title: 'waves', formula: 'sin(6*x*y + 2*x) + 0.5*cos(4*y)', rounds: 1 },
  {
    title: 'crossing fronts',
    formula: 'tanh(40*(y - 0.5*sin(3*x))) + tanh(80*(x - 0.3*y)) + 0.1*(x*x + y*y)',
    rounds: 1,
  },
]) {
  const { ours, peer } = await compare(`${title}, 10,000 vertices`, {
    ours: rxfem({
      // prettier-ignore
      domain: { box: [[-1, -1], [1, 1]], cells: 20 },
      problem: { kind: 'interpolation', functions: { target: formula } },
      adapt: { norm: 'L2', vertices: 10000 },
    }),
    peer: freefem(
      'interpolation',
      'L2',
      `func target = ${formula};\nreal mass = 8000;\nbool both = ${Number(!timing.atMost)};\n`,
    ),
    ...timing,
  });
  if (ours) report('L2 error × vertices', ours.scaledError, { atMost: errorTarget });
  if (peer) report("that ÷ FreeFem++'s", ours.scaledError / peer.scaledError, { atMost: 0.95 });
}
