import { expect, it } from 'vitest';
import { readAirfoil, readFields, readMesh, readPoly, unwrap, validate, writeFields, writeMesh } from 'rxfem';
import {
  bytesOf,
  fixture,
  fixtureNames,
  FORMATS,
  LENS,
  openShell,
  read,
  rowsOf,
  sampled,
  twoRegions,
} from './samples.js';
import { SQUARE_ELE, SQUARE_MESH, SQUARE_NODE, SQUARE_POLY, SQUARE_SOL } from './samples.js';

// For a longer search: FUZZ_RUNS=20000 npx vitest run test/formats/fuzz
const RUNS = Number(process.env.FUZZ_RUNS ?? 300);

/** No reader may allocate more for these small files. */
const MOST_BYTES = 16e6;

const WORDS = [
  '0',
  '-1',
  '1',
  '2',
  '3',
  '7',
  '99',
  '0.5',
  '1e308',
  '1e-320',
  'nan',
  'inf',
  '2147483647',
  '4294967296',
  '99999999',
  '1e15',
  '',
  '\n',
  '"',
  '<',
  '__proto__',
];
const INTEGERS = [0, -1, 1, 2, 255, 2 ** 24, 2 ** 31 - 1, -(2 ** 31)];

function mutate(bytes, below) {
  const at = below(bytes.length);
  const splice = (start, end, middle) => Buffer.concat([bytes.subarray(0, start), middle, bytes.subarray(end)]);
  const wordAround = () => {
    const inWord = (i) => /[\w.+-]/.test(String.fromCharCode(bytes[i] ?? 0));
    let [start, end] = [at, at];
    while (inWord(start - 1)) start--;
    while (inWord(end)) end++;
    return [start, end];
  };
  const from = below(bytes.length);
  return [
    () => bytes.subarray(0, at),
    () => splice(at, at + 1, Uint8Array.of(below(256))),
    () => splice(at, at + 4, new Uint8Array(Int32Array.of(INTEGERS[below(INTEGERS.length)]).buffer)),
    () => splice(at, at + below(40), new Uint8Array(0)),
    () => splice(at, at, bytes.subarray(from, from + below(200))),
    () => splice(...wordAround(), bytesOf(WORDS[below(WORDS.length)])),
    () => splice(...wordAround(), bytesOf(WORDS[below(7)])),
  ][below(7)]();
}

const [plane, solid] = [twoRegions([1, 0.3]), twoRegions([1, 2, 3])];
const square = read(SQUARE_MESH);
const written = (format, mesh) =>
  unwrap(writeMesh(format, { mesh, fields: [sampled(mesh, 1), sampled(mesh, 0, 2, 'v')] })).bytes;
const marked = { ...solid, ridges: solid.facets.slice(0, 2), ridgeLabels: Int32Array.of(1) };
const readSolution = (bytes) => readFields(bytes, square);

const TARGETS = [
  ...FORMATS.map((format) => [format, written(format, plane), readMesh]),
  ...['medit', 'gmsh-binary', 'freefem'].map((format) => [`${format} in 3D`, written(format, marked), readMesh]),
  ...['stl', 'stl-binary', 'medit'].map((format) => [`${format} surface`, written(format, openShell()), readMesh]),
  ...fixtureNames(/\.(msh|su2|vtu|vtk)$/).map((name) => [name, fixture(name), readMesh]),
  ['.sol', bytesOf(SQUARE_SOL), readSolution],
  [
    '.solb',
    unwrap(writeFields({ ...square, fields: [sampled(square.mesh, 1, 3)] }, { binary: true })).bytes,
    readSolution,
  ],
  ['.ele', bytesOf(SQUARE_ELE), (bytes) => readMesh(bytes, { companions: { node: bytesOf(SQUARE_NODE) } })],
  ['.node', bytesOf(SQUARE_NODE), (node) => readMesh(bytesOf(SQUARE_ELE), { companions: { node } })],
  ['.poly', bytesOf(SQUARE_POLY), readPoly],
  ['an airfoil', bytesOf(`Lens\n${rowsOf(LENS)}`), readAirfoil],
  [
    'an airfoil in CSV',
    bytesOf(
      `x,y,z\n${rowsOf(
        LENS.map((point) => [...point, 0]),
        ',',
      )}`,
    ),
    readAirfoil,
  ],
];

it.each(TARGETS)('mutations of %s give a sound result or a Failure', (_, original, reader) => {
  let state = original.length;
  const below = (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
  unwrap(reader(original));
  let refused = 0;
  for (let run = 0; run < RUNS; run++) {
    let bytes = original;
    for (let step = below(3); step >= 0; step--) bytes = mutate(bytes, below);
    const before = process.memoryUsage().arrayBuffers;
    const { left, right } = reader(bytes);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(MOST_BYTES);
    if (left) refused++;
    if (left && /undefined|\[object/.test(left.message)) throw new Error(`a garbled message: ${left.message}`);
    if (right?.mesh) unwrap(writeMesh('vtu', { mesh: unwrap(validate(right.mesh)), fields: right.fields }));
    if (right?.points && !right.points.every((point) => [point].flat().every(Number.isFinite)))
      throw new Error('NaN points');
  }
  expect(refused).toBeGreaterThan(RUNS / 10);
});
