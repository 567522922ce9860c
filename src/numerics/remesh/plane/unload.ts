import type { ShapedMesh } from '../../geometry/fit.js';
import { meshOf, type Mesh } from '../../mesh/mesh.js';
import { keptEntities } from '../kept-entities.js';
import { endParameter, startParameter, verticesAlong } from './lines.js';
import { NONE, STRIDE } from './triangulation.js';
import type { Work } from './work.js';

/** The finished mesh, with the input's names, corners, required entities and curves. */
export function unload(work: Work, input: ShapedMesh): Mesh {
  const { mesh, originals } = work;
  const { points, origins, edgeAt } = mesh;
  const numbers = new Int32Array(mesh.vertexEnd).fill(NONE);
  let vertexCount = 0;
  for (const copy of originals.keys()) numbers[copy] = 0;
  for (let vertex = 0; vertex < mesh.vertexEnd; vertex++)
    if (edgeAt[vertex] !== NONE && numbers[vertex] === NONE) numbers[vertex] = vertexCount++;
  for (const [copy, original] of originals) numbers[copy] = numbers[original];

  const coordinates = new Float64Array(2 * vertexCount);
  for (let vertex = 0; vertex < mesh.vertexEnd; vertex++) {
    if (numbers[vertex] === NONE) continue;
    coordinates[2 * numbers[vertex]] = points[STRIDE * vertex];
    coordinates[2 * numbers[vertex] + 1] = points[STRIDE * vertex + 1];
  }
  const cells = new Int32Array(3 * mesh.cellCount);
  const regions = new Int32Array(mesh.cellCount);
  for (let first = 0, cell = 0; first < mesh.edgeEnd; first += 4) {
    if (origins[first] === NONE) continue;
    for (let k = 0; k < 3; k++) cells[3 * cell + k] = numbers[origins[first + k]];
    regions[cell++] = origins[first + 3];
  }

  const facetCount = work.lines.reduce((sum, line) => sum + line.edgeCount, 0);
  const facets = new Int32Array(2 * facetCount);
  const labels = new Int32Array(facetCount);
  const facetCurves = new Int32Array(facetCount);
  const facetParameters = new Float64Array(2 * facetCount);
  let facet = 0;
  work.lines.forEach((line, index) => {
    if (line.status === 'hidden') return;
    const vertices = verticesAlong(work, index);
    for (let i = 1; i < vertices.length; i++, facet++) {
      facets[2 * facet] = numbers[vertices[i - 1]];
      facets[2 * facet + 1] = numbers[vertices[i]];
      labels[facet] = line.label;
      facetCurves[facet] = line.curve;
      if (!line.evaluate) continue;
      facetParameters[2 * facet] = startParameter(work, line, vertices[i - 1]);
      facetParameters[2 * facet + 1] = endParameter(work, line, vertices[i]);
    }
  });

  return meshOf({
    dimension: 2,
    coordinates,
    cells,
    regions,
    facets,
    labels,
    ...keptEntities(input, numbers),
    geometry: { kind: 'curves', curves: input.geometry.curves, facetCurves, facetParameters },
  });
}
