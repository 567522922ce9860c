import type { Indices } from '../arrays.js';
import { attempt, invalidInput, type Result } from '../failure.js';
import {
  cellsWith,
  checkConformity,
  checkCoordinates,
  checkDimensions,
  checkIndices,
  checkLength,
} from './check-cells.js';
import { completeFacets } from './facets.js';
import { notesOnGroups, withFurtherLabels } from './groups.js';
import { keptEntities } from './kept-entities.js';
import { meshOf, type Dimension, type Mesh, type TagNames } from './mesh.js';
import { BY_INDEX, counted, type Cells, type Naming } from './naming.js';
import { orientCells } from './orient-cells.js';
import { pickRows, simplexKey } from './rows.js';

type Numbers = ArrayLike<number>;

/** The flat arrays of a `Mesh`, of which only `coordinates` and `cells` are needed. Indices start at 0. */
export interface MeshInput {
  /** 2 for triangles (the default), 3 for tetrahedra. */
  readonly dimension?: Dimension;
  /** Coordinates of a vertex. Default: `dimension`. */
  readonly spaceDimension?: Dimension;
  readonly coordinates: Numbers;
  readonly cells: Numbers;
  /** Default: 1 for every cell. */
  readonly regions?: Numbers;
  /** Any facets, facing either way. Those that a mesh must list are added, with label 0. */
  readonly facets?: Numbers;
  readonly labels?: Numbers;
  readonly ridges?: Numbers;
  readonly ridgeLabels?: Numbers;
  readonly corners?: Numbers;
  readonly required?: { readonly vertices?: Numbers; readonly edges?: Numbers; readonly triangles?: Numbers };
  readonly regionNames?: TagNames;
  readonly labelNames?: TagNames;
}

export interface CreatedMesh {
  /** Its cells are in the order given. */
  readonly mesh: Mesh;
  /** What was mended. */
  readonly notes: readonly string[];
  /** For each vertex, its index in the input; absent if none was removed. */
  readonly keptVertices?: Indices;
}

/**
 * A valid mesh from copies of loose arrays. Removes vertices in no cell, turns negative cells, and completes the facets,
 * with one note. Refuses flat and overlapping cells.
 */
export function createMesh(input: MeshInput): Result<CreatedMesh> {
  return attempt(() => {
    const { dimension = 2, spaceDimension = dimension, coordinates, required } = input;
    checkDimensions(dimension, spaceDimension);
    if (coordinates.length % spaceDimension !== 0)
      throw invalidInput(`each vertex needs ${spaceDimension} coordinates, but ${coordinates.length} are given in all`);
    const indices = (noun: string, width: number, table: Numbers = []): Indices => {
      checkIndices(noun, table, width, coordinates.length / spaceDimension);
      return new Int32Array(table);
    };
    const tags = (name: string, count: number, nouns: string, values: Numbers | undefined, usual = 0): Indices => {
      if (!values) return new Int32Array(count).fill(usual);
      checkLength(name, values, count, nouns);
      const copy = new Int32Array(values);
      const odd = copy.findIndex((tag, i) => tag !== values[i]);
      if (odd >= 0) throw invalidInput(`${name}[${odd}] is ${values[odd]}, but tags are 32-bit whole numbers`);
      return copy;
    };
    const cells = indices('cell', dimension + 1, input.cells);
    const facets = indices('facet', dimension, input.facets);
    const ridges = indices('ridge', 2, input.ridges);
    if (spaceDimension === 2 && ridges.length > 0) throw invalidInput('a plane mesh has facets, not ridges');
    const draft = meshOf({
      dimension,
      spaceDimension,
      coordinates: new Float64Array(coordinates),
      cells,
      regions: tags('regions', cells.length / (dimension + 1), 'cells', input.regions, 1),
      facets,
      labels: tags('labels', facets.length / dimension, 'facets', input.labels),
      ridges,
      ridgeLabels: tags('ridgeLabels', ridges.length / 2, 'ridges', input.ridgeLabels),
      corners: indices('corner', 1, input.corners),
      required: {
        vertices: indices('required vertex', 1, required?.vertices),
        edges: indices('required edge', 2, required?.edges),
        triangles: indices('required triangle', 3, required?.triangles),
      },
      regionNames: { ...input.regionNames },
      labelNames: { ...input.labelNames },
    });
    return mendMesh(draft, BY_INDEX);
  });
}

/**
 * Makes a valid mesh of a draft whose arrays fit each other and whose indices are in range. Shares the draft's arrays.
 * `spareVertices` are known to be in no cell, and need no note.
 */
export function mendMesh(draft: Mesh, naming: Naming, spareVertices = 0): CreatedMesh {
  const { dimension, spaceDimension } = draft;
  if (draft.cellCount === 0) throw invalidInput('the mesh has no cells');
  checkCoordinates(draft.coordinates, spaceDimension, naming);
  const { cells, turned } = orientCells(draft, naming);
  const oriented = { ...draft, cells };
  const open = checkConformity(oriented, naming);

  let lost = 0;
  const sound = (table: Indices, width: number, tags?: Indices): [Indices, Indices] => {
    const found = soundRows(oriented, table, width);
    lost += found.stray;
    const vertices = found.rows.flatMap((row) => [...table.subarray(row * width, (row + 1) * width)]);
    return [Int32Array.from(vertices), Int32Array.from(found.rows, (row) => tags?.[row] ?? 0)];
  };
  const [ridges, ridgeLabels] = sound(draft.ridges, 2, draft.ridgeLabels);
  const [[corners], [vertices]] = [sound(draft.corners, 1), sound(draft.required.vertices, 1)];
  const [[edges], [triangles]] = [sound(draft.required.edges, 2), sound(draft.required.triangles, 3)];
  const { facets, labels, added, repeated, stray, further } =
    dimension === 2
      ? completeFacets(oriented, open, edges, ridges)
      : completeFacets(oriented, open, triangles, new Int32Array(0));
  const whole = { ...oriented, facets, labels, ridges, ridgeLabels, corners, required: { vertices, edges, triangles } };
  const { mesh, keptVertices } = withoutUnusedVertices(withFurtherLabels(whole, further));

  const facet = dimension === 2 ? 'edge' : 'face';
  const reversed = dimension === 3 ? 'negative' : spaceDimension === 2 ? 'clockwise' : 'reversed';
  const unused = draft.vertexCount - mesh.vertexCount - spareVertices;
  const mended = [
    unused > 0 && `removed ${counted(unused, 'vertex', 'vertices')} in no cell`,
    turned > 0 && `turned ${counted(turned, `${reversed} cell`)}`,
    added > 0 && `gave label 0 to ${counted(added, `unlisted boundary ${facet}`)}`,
    repeated > 0 && `merged ${counted(repeated, `repeated ${facet}`)}`,
    stray > 0 && `removed ${counted(stray, `listed ${facet}`)} in no cell`,
    lost > 0 &&
      `removed ${counted(lost, 'corner, ridge or required entity', 'corners, ridges or required entities')} in no cell`,
  ].filter(Boolean);
  const notes = mended.length > 0 ? [`mended the mesh: ${mended.join('; ')}`] : [];
  return { mesh, notes: [...notes, ...notesOnGroups(mesh)], ...(keptVertices ? { keptVertices } : {}) };
}

/** The rows that are part of a cell, without repeats. */
function soundRows(mesh: Cells, table: Indices, width: number): { rows: number[]; stray: number } {
  const rows = new Map<string, number>();
  let stray = 0;
  for (let row = 0; row * width < table.length; row++) {
    const key = simplexKey(table, width, row);
    if (cellsWith(mesh, [...table.subarray(row * width, (row + 1) * width)]).length === 0) stray++;
    else if (!rows.has(key)) rows.set(key, row);
  }
  return { rows: [...rows.values()], stray };
}

function withoutUnusedVertices(mesh: Mesh): Omit<CreatedMesh, 'notes'> {
  const { cells } = mesh;
  const newIndex = new Int32Array(mesh.vertexCount);
  for (let i = 0; i < cells.length; i++) newIndex[cells[i]] = 1;
  if (!newIndex.includes(0)) return { mesh };
  const keptVertices = newIndex.map((_, vertex) => vertex).filter((vertex) => newIndex[vertex] === 1);
  keptVertices.forEach((vertex, index) => (newIndex[vertex] = index));
  const renumber = (table: Indices): Indices => table.map((vertex) => newIndex[vertex]);
  const compact = meshOf({
    ...mesh,
    coordinates: pickRows(mesh.coordinates, mesh.spaceDimension, keptVertices),
    cells: renumber(cells),
    facets: renumber(mesh.facets),
    ridges: renumber(mesh.ridges),
    ...keptEntities(mesh, newIndex),
  });
  return { mesh: compact, keptVertices };
}
