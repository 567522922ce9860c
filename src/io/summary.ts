import type { Indices, Reals } from '../numerics/arrays.js';
import type { Field } from '../numerics/mesh/field.js';
import { boundsOf, labelMeasures, regionMeasures, simplexMeasure, type Bounds } from '../numerics/mesh/measure.js';
import type { Mesh, TagNames } from '../numerics/mesh/mesh.js';
import { BY_INDEX, counted, describeCell } from '../numerics/mesh/naming.js';
import { connectedParts, numberParts } from '../numerics/mesh/parts.js';
import { cellQualities } from '../numerics/mesh/quality.js';
import { edgesOf } from '../numerics/mesh/topology.js';
import type { MeshFile } from './mesh-file.js';
import { firstCoincident } from './weld.js';

export interface TagSummary {
  readonly tag: number;
  readonly name?: string;
  readonly count: number;
  /** Length, area or volume. */
  readonly measure: number;
}

export interface FieldSummary extends Omit<Field, 'values'> {
  readonly min: number;
  readonly max: number;
}

/** What `rxfem info` tells of a mesh. */
export interface MeshSummary extends Pick<Mesh, 'dimension' | 'spaceDimension'> {
  readonly vertices: number;
  readonly cells: number;
  readonly facets: number;
  readonly ridges: number;
  readonly corners: number;
  readonly required: Readonly<Record<'vertices' | 'edges' | 'triangles', number>>;
  readonly measure: number;
  readonly bounds: Omit<Bounds, 'diagonal'>;
  readonly edgeLengths: { readonly min: number; readonly max: number };
  readonly regions: readonly TagSummary[];
  readonly labels: readonly TagSummary[];
  readonly fields: readonly FieldSummary[];
  /** The histogram counts the cells in each tenth, from 0 to 1. */
  readonly quality: { readonly min: number; readonly mean: number; readonly histogram: readonly number[] };
  /** What reading mended or left out, then what is valid but seldom meant. */
  readonly defects: readonly string[];
}

const NEARLY_FLAT = 0.01;

function rangeOf(values: Reals): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

export const summarizeField = ({ values, ...field }: Field): FieldSummary => ({ ...field, ...rangeOf(values) });

export function summarizeMesh({ mesh, fields, notes }: MeshFile): MeshSummary {
  const { dimension, spaceDimension, required } = mesh;
  const regions = summarizeTags(mesh.regions, mesh.regionNames, regionMeasures(mesh));
  const qualities = cellQualities(mesh);
  const histogram = new Array<number>(10).fill(0);
  for (const quality of qualities) histogram[Math.min(9, Math.floor(10 * quality))]++;
  const edges = edgesOf(mesh);
  const { min, max } = boundsOf(mesh);
  return {
    dimension,
    spaceDimension,
    vertices: mesh.vertexCount,
    cells: mesh.cellCount,
    facets: mesh.labels.length,
    ridges: mesh.ridgeLabels.length,
    corners: mesh.corners.length,
    required: {
      vertices: required.vertices.length,
      edges: required.edges.length / 2,
      triangles: required.triangles.length / 3,
    },
    measure: regions.reduce((sum, { measure }) => sum + measure, 0),
    bounds: { min, max },
    edgeLengths: rangeOf(
      new Float64Array(edges.count).map((_, edge) => simplexMeasure(mesh, edges.vertices, 2 * edge, 2)),
    ),
    regions,
    labels: summarizeTags(mesh.labels, mesh.labelNames, labelMeasures(mesh)),
    fields: fields.map(summarizeField),
    quality: { min: rangeOf(qualities).min, mean: qualities.reduce((a, b) => a + b) / mesh.cellCount, histogram },
    defects: [...notes, ...suspicions(mesh, qualities)],
  };
}

function summarizeTags(tags: Indices, names: TagNames, measures: ReadonlyMap<number, number>): TagSummary[] {
  const counts = new Map<number, number>();
  for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  return [...measures].map(([tag, measure]) => ({ tag, name: names[tag], count: counts.get(tag) ?? 0, measure }));
}

function suspicions(mesh: Mesh, qualities: Reals): string[] {
  const parts = numberParts(connectedParts(mesh.cells, mesh.dimension + 1, mesh.vertexCount)).count;
  const doubled = firstCoincident(mesh.coordinates, mesh.spaceDimension).filter(
    (first, vertex) => first !== vertex,
  ).length;
  const flat = qualities.filter((quality) => quality < NEARLY_FLAT).length;
  const worst = (): string => describeCell(mesh, qualities.indexOf(rangeOf(qualities).min), BY_INDEX);
  return [
    ...(parts > 1 ? [`the mesh has ${parts} parts that share no vertex`] : []),
    ...(doubled > 0
      ? [`${counted(doubled, 'vertex lies', 'vertices lie')} on another, as at a slit or an unmerged seam`]
      : []),
    ...(flat > 0
      ? [
          `${counted(flat, 'cell has', 'cells have')} quality below ${NEARLY_FLAT}; counting from 0, the worst is ${worst()}`,
        ]
      : []),
  ];
}
