import { cachedBy, type Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { barycentricGradients } from './simplex-map.js';

const cache = new WeakMap<Mesh, Reals>();

/** For each cell, the gradient of each of its vertices' hat functions. */
export function hatGradients(mesh: Mesh): Reals {
  return cachedBy(cache, mesh, () => {
    const { cells, cellCount, coordinates, spaceDimension: axes } = mesh;
    const width = mesh.dimension + 1;
    const gradients = new Float64Array(cells.length * axes);
    const corners = new Float64Array(width * axes);
    const slopes = new Float64Array(width * axes);
    for (let cell = 0; cell < cellCount; cell++) {
      for (let k = 0; k < width; k++)
        for (let axis = 0; axis < axes; axis++)
          corners[k * axes + axis] = coordinates[cells[cell * width + k] * axes + axis];
      barycentricGradients(mesh, corners, slopes);
      gradients.set(slopes, cell * slopes.length);
    }
    return gradients;
  });
}

/** The gradient in each cell of the linear interpolant of values at the vertices. */
export function cellGradients(mesh: Mesh, values: Reals): Float64Array {
  const { cells, cellCount, spaceDimension: axes } = mesh;
  const width = mesh.dimension + 1;
  const hats = hatGradients(mesh);
  const gradients = new Float64Array(cellCount * axes);
  for (let cell = 0, first = 0; cell < cellCount; cell++, first += width) {
    for (let at = first + 1; at < first + width; at++) {
      // Differences keep their digits in a cell that is tiny beside the values.
      const rise = values[cells[at]] - values[cells[first]];
      for (let axis = 0; axis < axes; axis++) gradients[cell * axes + axis] += rise * hats[at * axes + axis];
    }
  }
  return gradients;
}
