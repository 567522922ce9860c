import type { ShapedMesh } from '../../geometry/fit.js';
import { meshOf, type Mesh } from '../../mesh/mesh.js';
import { keptEntities } from '../../mesh/kept-entities.js';
import { verticesAlong } from './lines.js';
import { NONE, STRIDE } from './layout.js';
import type { Triangulation } from './triangulation.js';
import type { Work } from './work.js';

/** Numbers the vertices that remain, other than those that have a number already, and returns their count. */
function numberVertices({ edgeAt }: Triangulation, numbers: Int32Array): number {
  let count = 0;
  for (let vertex = 0; vertex < numbers.length; vertex++)
    if (edgeAt[vertex] !== NONE && numbers[vertex] === NONE) numbers[vertex] = count++;
  return count;
}

function writeVertices({ points }: Triangulation, numbers: Int32Array, coordinates: Float64Array): void {
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (numbers[vertex] === NONE) continue;
    coordinates[2 * numbers[vertex]] = points[STRIDE * vertex];
    coordinates[2 * numbers[vertex] + 1] = points[STRIDE * vertex + 1];
  }
}

function writeCells(
  { origins, edgeEnd }: Triangulation,
  numbers: Int32Array,
  cells: Int32Array,
  regions: Int32Array,
): void {
  for (let first = 0, cell = 0; first < edgeEnd; first += 4) {
    if (origins[first] === NONE) continue;
    for (let k = 0; k < 3; k++) cells[3 * cell + k] = numbers[origins[first + k]];
    regions[cell++] = origins[first + 3];
  }
}

/** The finished mesh, with the input's names, corners, required entities and curves. */
export function unload(work: Work, input: ShapedMesh): Mesh {
  const { mesh, originals } = work;
  const numbers = new Int32Array(mesh.vertexEnd).fill(NONE);
  for (const copy of originals.keys()) numbers[copy] = 0;
  const coordinates = new Float64Array(2 * numberVertices(mesh, numbers));
  for (const [copy, original] of originals) numbers[copy] = numbers[original];
  writeVertices(mesh, numbers, coordinates);
  const cells = new Int32Array(3 * mesh.cellCount);
  const regions = new Int32Array(mesh.cellCount);
  writeCells(mesh, numbers, cells, regions);

  const runs = work.lines.map((line) => verticesAlong(work, line));
  const facetCount = runs.reduce((sum, { length }) => sum + Math.max(0, length - 1), 0);
  const facets = new Int32Array(2 * facetCount);
  const labels = new Int32Array(facetCount);
  const facetCurves = new Int32Array(facetCount);
  const facetParameters = new Float64Array(2 * facetCount);
  let facet = 0;
  work.lines.forEach((line, index) => {
    const vertices = runs[index];
    for (let i = 1; i < vertices.length; i++, facet++) {
      facets[2 * facet] = numbers[vertices[i - 1]];
      facets[2 * facet + 1] = numbers[vertices[i]];
      labels[facet] = line.label;
      facetCurves[facet] = line.curve;
      if (!line.evaluate) continue;
      facetParameters[2 * facet] = mesh.startParameter(line.index, vertices[i - 1]);
      facetParameters[2 * facet + 1] = mesh.endParameter(line.index, vertices[i]);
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
