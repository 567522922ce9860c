import type { Indices, Reals } from '../arrays.js';
import type { Mesh } from './mesh.js';

/** A unit normal, in three numbers, for each of a table's edges in the plane or triangles in space. */
export function simplexNormals({ coordinates: p, spaceDimension: d }: Mesh, table: Indices): Reals {
  const normals = new Float64Array((table.length / d) * 3);
  for (let base = 0, at = 0; base < table.length; base += d, at += 3) {
    const a = table[base] * d;
    const b = table[base + 1] * d;
    const c = table[base + d - 1] * d;
    if (d === 2) {
      normals[at] = p[b + 1] - p[a + 1];
      normals[at + 1] = p[a] - p[b];
    } else {
      for (let i = 0, j = 1, k = 2; i < 3; i++, j = k, k = (k + 1) % 3)
        normals[at + i] = (p[b + j] - p[a + j]) * (p[c + k] - p[a + k]) - (p[b + k] - p[a + k]) * (p[c + j] - p[a + j]);
    }
    normalize(normals, at);
  }
  return normals;
}

function normalize(vectors: Float64Array, at: number): void {
  const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
  for (let axis = 0; axis < 3; axis++) vectors[at + axis] /= length;
}

/** The mean normal of the simplices at each vertex, whatever their orientation; NaN at a vertex that has none. */
export function vertexNormals(mesh: Mesh, table: Indices = mesh.cells): Reals {
  const own = simplexNormals(mesh, table);
  const sums = new Float64Array(3 * mesh.vertexCount);
  for (let i = 0; i < table.length; i++) {
    const from = 3 * Math.floor(i / mesh.spaceDimension);
    const to = 3 * table[i];
    const sign = sums[to] * own[from] + sums[to + 1] * own[from + 1] + sums[to + 2] * own[from + 2] < 0 ? -1 : 1;
    for (let axis = 0; axis < 3; axis++) sums[to + axis] += sign * own[from + axis];
  }
  for (let at = 0; at < sums.length; at += 3) normalize(sums, at);
  return sums;
}
