// Ordering, factoring and solving against CHOLMOD. Each run is a fresh process, so rxfem's time includes its warm-up.
import { spawnSync } from 'node:child_process';
import { box, unwrap } from '../dist/index.js';
import { benchPath, compare, isSelected, lastJson, scratch, timeProcess } from './harness.mjs';
import { jitteredLaplacian, laplacianOf } from './support/laplacians.mjs';
import { writeSystem } from './support/system-file.mjs';

const [program, file] = [scratch('cholmod'), scratch('system.bin')];
const compilation = ['-O2', benchPath('peers/cholmod.c'), '-I/usr/include/suitesparse', '-lcholmod', '-o', program];
const peer = {
  name: 'CHOLMOD',
  installed: spawnSync('cc', compilation).status === 0,
  run: () => lastJson(timeProcess(program, [file]).stdout),
};

/** Cells stretched up to 10,000 to 1 in a layer along a winding curve. */
const windingLayer = (x, y) => [x, Math.sinh(20 * (y - 0.5)) / Math.sinh(10) + 0.3 * Math.sin(10 * x)];

function cube(cells) {
  const mesh = unwrap(box([0, 0, 0], [1, 1, 1], { cells }));
  return laplacianOf(mesh.cells, mesh.coordinates, 3);
}

for (const { title, system, solver = 'directSolver', flags = [], atMost } of [
  { title: '100,000 unknowns, unstructured', system: () => jitteredLaplacian(316), atMost: 1.5 },
  { title: '1,000,000 unknowns, unstructured', system: () => jitteredLaplacian(1000), atMost: 0.7 },
  { title: '250,000 unknowns, winding layer', system: () => jitteredLaplacian(500, windingLayer) },
  { title: '250,000 unknowns, no points', system: () => jitteredLaplacian(500), flags: ['without-points'] },
  { title: '64,000 unknowns in a cube, direct', system: () => cube(39) },
  { title: '64,000 unknowns in a cube, default solver', system: () => cube(39), solver: 'defaultSolver' },
]) {
  if (!isSelected(title)) continue;
  writeSystem(file, system());
  const command = [benchPath('support/solve-system.mjs'), file, solver, ...flags];
  await compare(title, { ours: () => lastJson(timeProcess(process.execPath, command).stdout), peer, atMost });
}
