import type { Indices } from '../../arrays.js';
import type { ShapedSpaceMesh } from '../../geometry/surface/fit.js';
import { meshOf } from '../../mesh/mesh.js';
import { keptEntities } from '../../mesh/kept-entities.js';
import { STRIDE } from './measures.js';
import type { Workspace } from './workspace.js';

/** The finished mesh, with the input's names, corners, required entities and geometry. */
export function unload(work: Workspace, input: ShapedSpaceMesh): ShapedSpaceMesh {
  work.renumber();
  const { cells, skin, lines, points, isVolume } = work;
  const { geometry } = input;
  const coordinates = new Float64Array(3 * work.vertexCount).map((_, i) => points[STRIDE * ((i / 3) | 0) + (i % 3)]);
  const triangleOrigins = skin.tags.slice(0, skin.count);
  const ofTriangles = (values: Indices): Indices => triangleOrigins.map((origin) => values[origin]);

  // The input's lines are a surface's facets, then the ridges.
  const firstRidge = isVolume ? 0 : input.labels.length;
  const allLines = new Int32Array(lines.count).map((_, line) => line);
  const facetLines = allLines.filter((line) => lines.tags[line] < firstRidge);
  const ridgeLines = allLines.filter((line) => lines.tags[line] >= firstRidge);
  const endsOf = (chosen: Indices): Indices =>
    new Int32Array(2 * chosen.length).map((_, i) => lines.vertices[4 * chosen[i >> 1] + (i & 1)]);
  const mesh = meshOf({
    dimension: input.dimension,
    spaceDimension: 3,
    coordinates,
    cells: cells.table(),
    regions: isVolume ? cells.tags.slice(0, cells.count) : ofTriangles(input.regions),
    facets: isVolume ? skin.table() : endsOf(facetLines),
    labels: isVolume ? ofTriangles(input.labels) : facetLines.map((line) => input.labels[lines.tags[line]]),
    ridges: endsOf(ridgeLines),
    ridgeLabels: ridgeLines.map((line) => input.ridgeLabels[lines.tags[line] - firstRidge]),
    ...keptEntities(input, work.numbers),
  });
  return {
    ...mesh,
    geometry: {
      ...geometry,
      trianglePatches: ofTriangles(geometry.trianglePatches),
      lineCurves: Int32Array.from([...facetLines, ...ridgeLines], (line) => geometry.lineCurves[lines.tags[line]]),
    },
  };
}
