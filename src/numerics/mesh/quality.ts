import type { Reals } from '../arrays.js';
import { simplexMeasure } from './measure.js';
import type { Mesh } from './mesh.js';
import { CELL_EDGES } from './topology.js';

/**
 * Each cell's mean ratio, 1 when it is equilateral and 0 when it is flat:
 * 4√3 · area / Σ length² for a triangle, and 12 (3 · volume)^⅔ / Σ length² for a tetrahedron.
 */
export function cellQualities(mesh: Mesh): Reals {
  const { cells, coordinates, dimension, spaceDimension } = mesh;
  const edges = CELL_EDGES[dimension];
  const qualities = new Float64Array(mesh.cellCount);
  for (let cell = 0, at = 0; cell < qualities.length; cell++, at += dimension + 1) {
    let squares = 0;
    for (let edge = 0; edge < edges.length; edge++) {
      const a = cells[at + edges[edge][0]] * spaceDimension;
      const b = cells[at + edges[edge][1]] * spaceDimension;
      for (let axis = 0; axis < spaceDimension; axis++) squares += (coordinates[b + axis] - coordinates[a + axis]) ** 2;
    }
    const measure = Math.max(0, simplexMeasure(mesh, cells, at, dimension + 1));
    qualities[cell] = (dimension === 2 ? 4 * Math.sqrt(3) * measure : 12 * Math.cbrt(3 * measure) ** 2) / squares;
  }
  return qualities;
}
