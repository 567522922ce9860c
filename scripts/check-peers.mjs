// Has Gmsh, FreeFem++, meshio and VTK read what rxfem writes, and compares their counts, labels and fields with ours.
//   npm run build && node scripts/check-peers.mjs
// Needs Debian's gmsh, freefem++, python3-meshio and python3-vtk9; PYTHON names the interpreter that has the last two.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { box, cellMeasures, createMesh, edgesOf, unwrap } from '../dist/index.js';
import { saveMesh } from '../dist/node.js';

const folder = mkdtempSync(join(tmpdir(), 'rxfem-peers-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const peerScript = (name) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

function run(command, args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    cwd: folder,
    timeout: 300_000,
  });
  if (error || status !== 0) throw new Error(`${command} failed: ${error ?? stderr + stdout}`);
  return stdout;
}

/** A box with two named regions, whose interface has label 0. */
function twoRegions(high) {
  const mesh = unwrap(
    box(
      high.map(() => 0),
      high,
      { cells: 2 },
    ),
  );
  const regions = mesh.regions.map((_, cell) => (2 * cell < mesh.cellCount ? 3 : 8));
  return unwrap(createMesh({ ...mesh, regions, regionNames: { 3: 'steel', 8: 'R&D <alloy>' } })).mesh;
}

const solid = twoRegions([1, 2, 3]);
const shell = unwrap(box([0, 0, 0], [1, 2, 3], { cells: 1 }));
const MESHES = {
  plane: twoRegions([0.7, 1 / 3]),
  solid,
  surface: unwrap(
    createMesh({ spaceDimension: 3, coordinates: shell.coordinates, cells: shell.facets, regions: shell.labels }),
  ).mesh,
};

/** The field u = x + 2y. Peers report its largest deviation from that formula at their own nodes. */
function linearField(mesh, degree) {
  const at = (vertex) =>
    mesh.coordinates[vertex * mesh.spaceDimension] + 2 * mesh.coordinates[vertex * mesh.spaceDimension + 1];
  const values = Array.from({ length: mesh.vertexCount }, (_, vertex) => at(vertex));
  const { count, vertices } = edgesOf(mesh);
  if (degree === 2)
    for (let edge = 0; edge < count; edge++) values.push((at(vertices[2 * edge]) + at(vertices[2 * edge + 1])) / 2);
  return { name: 'u', degree, components: 1, values: Float64Array.from(values) };
}

const tally = (tags) =>
  JSON.stringify([...tags].reduce((counts, tag) => ({ ...counts, [tag]: (counts[tag] ?? 0) + 1 }), {}));

function expectedOf(mesh, format, degree) {
  const measure = cellMeasures(mesh).reduce((a, b) => a + b);
  if (format.startsWith('stl')) return { nodes: mesh.vertexCount, cells: mesh.cellCount, measure };
  const su2 = format === 'su2';
  return {
    nodes: mesh.vertexCount + (degree === 2 ? edgesOf(mesh).count : 0),
    cells: mesh.cellCount,
    measure,
    labels: tally(su2 ? mesh.labels.filter((label) => label !== 0) : mesh.labels),
    ...(!su2 && { regions: tally(mesh.regions) }),
    ...(/gmsh|vtu/.test(format) && {
      names: [mesh.labelNames, mesh.regionNames].flatMap(Object.values).sort().join(),
      fieldError: 0,
      bend: 0,
    }),
  };
}

const GMSH_FORMATS = ['gmsh', 'gmsh-binary', 'gmsh2', 'gmsh2-binary'];
const EXTENSIONS = { medit: 'mesh', 'medit-binary': 'meshb', su2: 'su2', vtu: 'vtu', stl: 'stl', 'stl-binary': 'stl' };
const READS = {
  gmsh: [...GMSH_FORMATS, 'medit', 'stl', 'stl-binary'],
  meshio: [...GMSH_FORMATS, 'medit', 'medit-binary', 'su2', 'vtu', 'stl', 'stl-binary'],
  vtk: ['vtu', 'stl', 'stl-binary'],
  freefem: ['freefem', 'medit', 'medit-binary'],
};

const applies = (peer, format, kind, degree) =>
  (degree === 1 || /gmsh|vtu/.test(format)) &&
  (format.startsWith('stl') ? kind === 'surface' : !['su2', 'freefem'].includes(format) || kind !== 'surface') &&
  // FreeFem++ reads binary Medit only in three dimensions.
  !(peer === 'freefem' && format === 'medit-binary' && kind === 'plane');

const checks = [];
for (const [peer, formats] of Object.entries(READS)) {
  for (const format of formats) {
    for (const [kind, mesh] of Object.entries(MESHES)) {
      for (const degree of [1, 2].filter((degree) => applies(peer, format, kind, degree))) {
        const path = join(folder, `${kind}-${format}-p${degree}.${EXTENSIONS[format] ?? 'msh'}`);
        await saveMesh(path, { mesh, fields: /gmsh|vtu/.test(format) ? [linearField(mesh, degree)] : [] }, { format });
        checks.push({
          peer,
          path,
          kind,
          title: `${peer} reads ${format}: ${kind}, degree ${degree}`,
          expected: expectedOf(mesh, format, degree),
        });
      }
    }
  }
}

const inPython = checks.filter(({ peer }) => peer !== 'freefem');
const python = process.env.PYTHON ?? '/usr/bin/python3';
const answers = run(python, [peerScript('read.py'), ...inPython.flatMap(({ peer, path }) => [peer, path])]);
JSON.parse(answers.trimEnd().split('\n').at(-1)).forEach((found, i) => (inPython[i].found = found));
for (const check of checks.filter(({ peer }) => peer === 'freefem')) {
  try {
    check.found = JSON.parse(
      /\{.*\}/.exec(run('FreeFem++', ['-nw', '-ne', '-v', '0', peerScript('read.edp'), check.kind, check.path]))[0],
    );
  } catch (error) {
    check.found = { error: error.message };
  }
}

let failed = 0;
for (const { title, expected, found } of checks) {
  const differs = (key) => {
    const value = key === 'labels' || key === 'regions' ? tally(found[key]) : found[key];
    return typeof value === 'number' ? !(Math.abs(value - expected[key]) < 1e-12) : value !== expected[key];
  };
  const wrong =
    found.error ??
    Object.keys(expected)
      .filter(differs)
      .map((key) => `${key} ${found[key]} instead of ${expected[key]}`)
      .join('; ');
  if (wrong) failed++;
  console.log(wrong ? `FAILED  ${title}: ${wrong}` : `ok      ${title}`);
}
console.log(`${checks.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
