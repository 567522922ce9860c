import type { Indices } from '../numerics/arrays.js';
import { joinIndices } from '../numerics/mesh/rows.js';
import type { ElementBlock, RawMesh } from './raw-mesh.js';

/** A file's elements of one dimension, as first-order simplices. */
export interface Simplices {
  readonly vertices: Indices;
  readonly tags: Indices;
  /** The file's number for the element that each came from. */
  readonly ids: Indices;
}

export function simplicesOf(raw: RawMesh, dimension: number): Simplices {
  const parts = raw
    .blocksOf(dimension)
    .map((block) => (block.shape.corners > dimension + 1 ? splitQuadrilaterals(raw, block) : cornersOf(block)));
  if (parts.length === 1) return parts[0];
  const joined = (key: keyof Simplices): Indices => joinIndices(...parts.map((part) => part[key]));
  return { vertices: joined('vertices'), tags: joined('tags'), ids: joined('ids') };
}

const trimmed = (array: Int32Array, length: number): Indices =>
  array.length === length ? array : array.slice(0, length);

function cornersOf({ shape, count, nodes, tags, ids }: ElementBlock): Simplices {
  let vertices = nodes;
  if (shape.nodes > shape.corners) {
    vertices = new Int32Array(count * shape.corners);
    for (let row = 0, at = 0; row < count; row++)
      for (let k = 0; k < shape.corners; k++) vertices[at++] = nodes[row * shape.nodes + k];
  }
  return { vertices: trimmed(vertices, count * shape.corners), tags: trimmed(tags, count), ids: trimmed(ids, count) };
}

/** Cuts each along the diagonal that gives the better halves, which for a dart is the one inside it. */
function splitQuadrilaterals(raw: RawMesh, block: ElementBlock): Simplices {
  const { coordinates: p, spaceDimension: d } = raw;
  const step = (from: number, to: number, axis: number): number =>
    axis < d ? p[to * d + axis] - p[from * d + axis] : 0;
  // The product of the halves' signed areas over the diagonal's length⁴: (u × w)·(w × v) / (w·w)².
  const merit = (a: number, b: number, c: number, e: number): number => {
    let [uw, wv, uv, ww] = [0, 0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const [u, w, v] = [step(a, b, axis), step(a, c, axis), step(a, e, axis)];
      uw += u * w;
      wv += w * v;
      uv += u * v;
      ww += w * w;
    }
    return (uw * wv - uv * ww) / (ww * ww);
  };
  const vertices = new Int32Array(6 * block.count);
  const tags = new Int32Array(2 * block.count);
  const ids = new Int32Array(2 * block.count);
  let count = 0;
  const add = (row: number, a: number, b: number, c: number): void => {
    vertices[3 * count] = a;
    vertices[3 * count + 1] = b;
    vertices[3 * count + 2] = c;
    tags[count] = block.tags[row];
    ids[count++] = block.ids[row];
  };
  for (let row = 0, { nodes } = block; row < block.count; row++) {
    const at = row * block.shape.nodes;
    const [a, b, c, e] = [nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]];
    // A repeated node makes a triangle of it.
    if (a === b || b === c) add(row, a, c, e);
    else if (c === e || e === a) add(row, a, b, c);
    else if (merit(b, c, e, a) > merit(a, b, c, e) * (1 + 1e-6)) {
      add(row, b, c, e);
      add(row, b, e, a);
    } else {
      add(row, a, b, c);
      add(row, a, c, e);
    }
  }
  return { vertices: trimmed(vertices, 3 * count), tags: trimmed(tags, count), ids: trimmed(ids, count) };
}
