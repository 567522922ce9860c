// A linear system as one binary file: four integers (size, entries, dimension, 0), then the arrays of `LAYOUT`.
import { readFileSync, writeFileSync } from 'node:fs';

const LAYOUT = [
  ['values', Float64Array, ({ entries }) => entries],
  ['rightSide', Float64Array, ({ size }) => size],
  ['coordinates', Float64Array, ({ size, dimension }) => size * dimension],
  ['rowStarts', Int32Array, ({ size }) => size + 1],
  ['columns', Int32Array, ({ entries }) => entries],
];

export function writeSystem(path, system) {
  const header = Int32Array.of(system.size, system.values.length, system.dimension, 0);
  const arrays = [header, ...LAYOUT.map(([name]) => system[name])];
  writeFileSync(path, Buffer.concat(arrays.map((array) => new Uint8Array(array.buffer, 0, array.byteLength))));
}

export function readSystem(path) {
  const { buffer, byteOffset } = readFileSync(path);
  const [size, entries, dimension] = new Int32Array(buffer, byteOffset, 3);
  const system = { size, entries, dimension };
  let offset = byteOffset + 16;
  for (const [name, Type, length] of LAYOUT) {
    system[name] = new Type(buffer, offset, length(system));
    offset += system[name].byteLength;
  }
  return system;
}
