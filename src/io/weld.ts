import { pickRows } from '../numerics/mesh/rows.js';
import type { Indices, Reals } from '../numerics/arrays.js';
import type { RawMesh } from './raw-mesh.js';

/** For each point, the first one with exactly its coordinates. */
export function firstCoincident(coordinates: Reals, dimension: number): Indices {
  const count = coordinates.length / dimension;
  const mask = 2 ** Math.ceil(Math.log2(2 * count + 1)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const real = new Float64Array(1);
  const words = new Int32Array(real.buffer);
  const coincide = (a: number, b: number): boolean => {
    for (let k = 0; k < dimension; k++)
      if (!Object.is(coordinates[a * dimension + k] + 0, coordinates[b * dimension + k] + 0)) return false;
    return true;
  };
  return new Int32Array(count).map((_, point) => {
    let hash = 0;
    for (let k = 0; k < 2 * dimension; k++) {
      // Adding 0 turns -0 into 0.
      real[0] = coordinates[point * dimension + (k >> 1)] + 0;
      hash = Math.imul(hash ^ words[k & 1], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & mask;
    while (slots[slot] >= 0 && !coincide(slots[slot], point)) slot = (slot + 1) & mask;
    if (slots[slot] < 0) slots[slot] = point;
    return slots[slot];
  });
}

/** Joins the nodes that coincide, and returns how many fewer there are. */
export function weldNodes(raw: RawMesh): number {
  const firsts = firstCoincident(raw.coordinates, raw.spaceDimension);
  const kept = firsts.filter((first, node) => first === node);
  const places = new Int32Array(firsts.length);
  kept.forEach((node, place) => (places[node] = place));
  raw.coordinates = pickRows(raw.coordinates, raw.spaceDimension, kept);
  for (const block of raw.blocks.values())
    block.nodes = block.nodes.map((node) => (node >>> 0 < firsts.length ? places[firsts[node]] : node));
  raw.fields.forEach((field, i) => {
    if (field.at === 'nodes') raw.fields[i] = { ...field, rowOf: (place) => kept[place] };
  });
  return firsts.length - kept.length;
}
