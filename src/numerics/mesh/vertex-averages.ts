import type { Reals } from '../arrays.js';
import { cellMeasures } from './measure.js';
import type { Mesh } from './mesh.js';

/** At each vertex, the mean of the values of the cells around it, weighted by their areas or volumes. */
export function vertexAverages(mesh: Mesh, cellValues: Reals, components = 1): Float64Array {
  const { cells, vertexCount } = mesh;
  const width = mesh.dimension + 1;
  const measures = cellMeasures(mesh);
  const totals = new Float64Array(vertexCount);
  const averages = new Float64Array(vertexCount * components);
  for (let cell = 0, at = 0; cell < measures.length; cell++) {
    for (const end = at + width; at < end; at++) {
      totals[cells[at]] += measures[cell];
      for (let c = 0; c < components; c++)
        averages[cells[at] * components + c] += measures[cell] * cellValues[cell * components + c];
    }
  }
  for (let vertex = 0; vertex < vertexCount; vertex++)
    for (let c = 0; c < components; c++) averages[vertex * components + c] /= totals[vertex];
  return averages;
}
