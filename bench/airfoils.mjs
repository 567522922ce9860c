// Lift against reference values, exact solutions and XFOIL. BENCH_AIRFOILS names a folder of tables to compare too.
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readAirfoil, unwrap } from '../dist/index.js';
import { isInstalled, isSelected, lastJson, report, scratch, timeProcess, timeRxfem } from './harness.mjs';
import { example, solved } from './support/cases.mjs';
import { karmanTrefftz } from './support/karman-trefftz.mjs';

/** Mach, alpha, lift and highest Mach number of NACA 0012, from conformally mapped grids; lift is good to 3e-4. */
const NACA_0012 = [
  [0, 5, 0.6028],
  [0.1, 5, 0.6063, 0.176],
  [0.4, 0, 0, 0.4875],
  [0.63, 2, 0.334, 0.987],
  [0.7, 1, 0.1918, 1.06],
];

const percentOff = (value, reference) => 100 * Math.abs(value / reference - 1);

function flow(name, mach, alpha) {
  const flags = ['--mach', `${mach}`, '--alpha', `${alpha}`, '--json', '--out', scratch('flow')];
  const { seconds, stdout } = timeRxfem(['airfoil', name, ...flags]);
  const { outputs } = lastJson(stdout);
  const shown = ['lift', 'liftError', 'maxMach'].map((key) => `${key} ${outputs[key].toFixed(5)}`);
  console.log(`  at Mach ${mach} and ${alpha}°: ${shown.join(', ')}`);
  return { ...outputs, seconds };
}

function tableFile(points) {
  writeFileSync(scratch('table.dat'), `table\n${points.map((point) => `${point.join(' ')}\n`).join('')}`);
  return scratch('table.dat');
}

/** Inviscid, on 360 panels. `bunching` is their density at the trailing edge over that at the nose. */
function xfoilLift(points, alpha, bunching) {
  const xs = points.map(([x]) => x);
  const chord = Math.max(...xs) - Math.min(...xs);
  const cwd = dirname(tableFile(points.map((point) => point.map((value) => value / chord))));
  rmSync(scratch('polar.txt'), { force: true });
  const input = `load table.dat\nppar\nn 360\nt ${bunching}\n\n\noper\npacc\npolar.txt\n\nalfa ${alpha}\n\nquit\n`;
  timeProcess('xvfb-run', ['-a', 'xfoil'], { cwd, input });
  return Number(readFileSync(scratch('polar.txt'), 'utf8').trim().split('\n').at(-1).trim().split(/\s+/)[1]);
}

function section(title, measure) {
  if (!isSelected(title)) return undefined;
  console.log(title);
  return measure();
}

for (const [mach, alpha, lift, maxMach] of NACA_0012)
  section(`NACA 0012 at Mach ${mach}`, () => {
    const ours = flow('naca0012', mach, alpha);
    if (lift === 0) report('|lift|', Math.abs(ours.lift), { atMost: 1e-3 });
    else report('lift, % off', percentOff(ours.lift, lift), { atMost: 0.3 });
    if (maxMach) report('highest Mach number, % off', percentOff(ours.maxMach, maxMach), { atMost: 1.5 });
    report('seconds', ours.seconds, { atMost: 5 });
  });

section('Kármán–Trefftz', () => {
  const exact = karmanTrefftz({ alpha: 3 });
  const table = exact.points(120).map((point) => point.map((value) => value.toFixed(6)));
  report(`lift, % off ${exact.lift.toFixed(5)}`, percentOff(flow(tableFile(table), 0, 3).lift, exact.lift), {
    atMost: 0.2,
  });
});

for (const indicator of ['normal-jump', 'gradient-spread'])
  await section(`size function, ${indicator}`, async () => {
    const description = example('airfoil-size-function');
    const { first, iteration, mesh, solution } = await solved(description, { ...description.adapt, indicator });
    console.log(`  from ${first.mesh.cellCount} to ${mesh.cellCount} triangles in ${iteration} steps`);
    report('lift, % off', percentOff(solution.outputs.lift, 0.6063), { atMost: 1 });
    report('Newton steps on the first mesh', first.solution.outputs.newtonSteps, { atMost: 15 });
    report('secant steps on the first mesh', first.solution.outputs.secantSteps, { atMost: 10 });
  });

const folder = process.env.BENCH_AIRFOILS;
for (const name of folder ? readdirSync(folder) : [])
  section(`XFOIL: ${name}`, () => {
    const table = readAirfoil(readFileSync(join(folder, name)));
    if (table.left) return console.log(`  refused: ${table.left.message}`);
    if (!isInstalled('xfoil')) return console.log('  XFOIL is not installed: skipped');
    const { lift } = flow(join(folder, name), 0, 2);
    const [usual, bunched] = [0.15, 2].map((bunching) => xfoilLift(unwrap(table).points, 2, bunching));
    report(`% off ${usual}, with XFOIL's default bunching`, percentOff(lift, usual));
    report(`% off ${bunched}, with a resolved trailing edge`, percentOff(lift, bunched), { atMost: 2 });
  });
