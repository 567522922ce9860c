import type { Indices } from '../arrays.js';
import { STRAIGHT } from '../geometry/geometry.js';
import { meshOf, type Mesh } from '../mesh/mesh.js';
import { joinIndices } from '../mesh/rows.js';

/** Some cells, facets and ridges of a mesh, on their way into another. */
export interface Excerpt {
  readonly mesh: Mesh;
  /** The new number of each vertex, or -1 for one that is left behind. */
  readonly numbers: Indices;
  readonly cells: Indices;
  readonly facets: Indices;
  readonly ridges: Indices;
}

type Entities = 'cells' | 'facets' | 'ridges';

/** The numbers below `count` that pass a test. */
export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let size = 0;
  for (let index = 0; index < count; index++) if (test(index)) found[size++] = index;
  return found.slice(0, size);
}

/** The numbers below `count`. */
export function allRows(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** The given rows of a table. */
export function pickIndices(table: Indices, width: number, rows: Indices): Int32Array {
  const picked = new Int32Array(rows.length * width);
  for (let row = 0, at = 0; row < rows.length; row++)
    for (let k = 0; k < width; k++) picked[at++] = table[rows[row] * width + k];
  return picked;
}

/** The given rows of a table of vertices, renumbered. */
export function renumberedRows(
  table: Indices,
  width: number,
  rows: Indices,
  numbers: Indices,
  target = new Int32Array(rows.length * width),
): Int32Array {
  for (let row = 0, at = 0; row < rows.length; row++)
    for (let from = rows[row] * width, end = from + width; from < end; from++) target[at++] = numbers[table[from]];
  return target;
}

/** The curve or patch of each entity, where that kind has one. */
function shapesOf({ geometry, dimension, labels }: Mesh): Partial<Record<Entities, Indices>> {
  if (!geometry) return {};
  if (geometry.kind === 'curves') return { facets: geometry.facetCurves };
  const { trianglePatches, lineCurves } = geometry;
  if (dimension === 3) return { facets: trianglePatches, ridges: lineCurves };
  return { cells: trianglePatches, facets: lineCurves, ridges: lineCurves.subarray(labels.length) };
}

/** An excerpt from a mesh without geometry is straight and flat. */
function joinedGeometry({ geometry, dimension }: Mesh, excerpts: readonly Excerpt[]): Mesh['geometry'] {
  const shapes = (kind: Entities): Indices =>
    joinIndices(
      ...excerpts.map((excerpt) => {
        const known = shapesOf(excerpt.mesh)[kind];
        return excerpt[kind].map((row) => known?.[row] ?? STRAIGHT);
      }),
    );
  if (!geometry) return undefined;
  if (geometry.kind === 'surface')
    return dimension === 3
      ? { ...geometry, trianglePatches: shapes('facets'), lineCurves: shapes('ridges') }
      : { ...geometry, trianglePatches: shapes('cells'), lineCurves: joinIndices(shapes('facets'), shapes('ridges')) };
  const parameters = excerpts.flatMap(({ mesh: { geometry: own }, facets }) =>
    [...facets].flatMap((facet) =>
      own?.kind === 'curves' ? [own.facetParameters[2 * facet], own.facetParameters[2 * facet + 1]] : [0, 0],
    ),
  );
  return { ...geometry, facetCurves: shapes('facets'), facetParameters: Float64Array.from(parameters) };
}

function placeVertices({ mesh: { coordinates, spaceDimension: axes }, numbers }: Excerpt, target: Float64Array): void {
  for (let vertex = 0; vertex < numbers.length; vertex++)
    for (let axis = 0; numbers[vertex] >= 0 && axis < axes; axis++)
      target[numbers[vertex] * axes + axis] = coordinates[vertex * axes + axis];
}

/** One mesh of the excerpts, with the names and the curves of `like`, and no corners or required entities. */
export function joinExcerpts(like: Mesh, excerpts: readonly Excerpt[], vertexCount: number): Mesh {
  const { dimension, spaceDimension: axes, regionNames, labelNames, groups } = like;
  const coordinates = new Float64Array(vertexCount * axes);
  for (const excerpt of excerpts) placeVertices(excerpt, coordinates);
  const table = (kind: Entities, width: number): Indices => {
    const joined = new Int32Array(width * excerpts.reduce((count, excerpt) => count + excerpt[kind].length, 0));
    let at = 0;
    for (const { mesh, numbers, [kind]: rows } of excerpts)
      renumberedRows(mesh[kind], width, rows, numbers, joined.subarray(at, (at += width * rows.length)));
    return joined;
  };
  const tags = (kind: Entities, name: 'regions' | 'labels' | 'ridgeLabels'): Indices =>
    joinIndices(...excerpts.map(({ [kind]: rows, mesh: { [name]: given } }) => pickIndices(given, 1, rows)));
  return meshOf({
    dimension,
    spaceDimension: axes,
    coordinates,
    cells: table('cells', dimension + 1),
    regions: tags('cells', 'regions'),
    facets: table('facets', dimension),
    labels: tags('facets', 'labels'),
    ridges: table('ridges', 2),
    ridgeLabels: tags('ridges', 'ridgeLabels'),
    regionNames,
    labelNames,
    groups,
    geometry: joinedGeometry(like, excerpts),
  });
}
