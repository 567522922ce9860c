import type { Indices, Reals } from '../arrays.js';
import type { PlaneGeometry } from '../geometry/geometry.js';
import type { SurfaceGeometry } from '../geometry/surface/geometry.js';

export type Dimension = 2 | 3;

/** Names of the tags that have one. */
export type TagNames = Readonly<Record<number, string>>;

/** A set of cells or facets that overlaps another. Its name or its tag selects all its `members`, which are tags. */
export interface TagGroup {
  readonly tag: number;
  readonly name?: string;
  readonly members: readonly number[];
}

export interface TagGroups {
  readonly regions: readonly TagGroup[];
  readonly labels: readonly TagGroup[];
}

/** Entities that remeshing leaves exactly as they are, each given by its vertices. */
export interface RequiredEntities {
  readonly vertices: Indices;
  readonly edges: Indices;
  readonly triangles: Indices;
}

/**
 * An immutable simplex mesh as plain data: triangles in the plane, a triangulated surface, or tetrahedra.
 * Indices start at 0, and every vertex is in a cell.
 */
export interface Mesh {
  /** 2 for triangles, 3 for tetrahedra. */
  readonly dimension: Dimension;
  /** Coordinates of a vertex. A surface has `dimension` 2 and `spaceDimension` 3. */
  readonly spaceDimension: Dimension;
  readonly vertexCount: number;
  readonly cellCount: number;
  readonly coordinates: Reals;
  /** `dimension + 1` vertices a cell, positively oriented. */
  readonly cells: Indices;
  /** A tag for each cell. */
  readonly regions: Indices;
  /**
   * `dimension` vertices a facet. Lists, once each, all facets on the boundary, between regions, and on inner lines or
   * surfaces. Those on the boundary are oriented with their normal outwards: in the plane, the domain is to their left.
   */
  readonly facets: Indices;
  /** A tag for each facet; 0 where none was given. */
  readonly labels: Indices;
  /** In space: sharp or listed edges that are not facets, two vertices each. */
  readonly ridges: Indices;
  readonly ridgeLabels: Indices;
  /** Vertices that are never moved or removed, and where curves may turn. */
  readonly corners: Indices;
  readonly required: RequiredEntities;
  readonly regionNames: TagNames;
  readonly labelNames: TagNames;
  /** Absent unless the regions or the labels that were given overlap. */
  readonly groups?: TagGroups;
  /** Absent from a bare mesh, until its shape is fitted. */
  readonly geometry?: PlaneGeometry | SurfaceGeometry;
}

type Essential = 'dimension' | 'coordinates' | 'cells' | 'facets' | 'labels';
type MeshParts = Pick<Mesh, Essential> & Partial<Omit<Mesh, Essential>>;

const NONE: Indices = new Int32Array(0);

/** Puts together parts that are known to be sound, and counts them. Meshes from outside go through `createMesh`. */
export function meshOf(parts: MeshParts): Mesh {
  const { dimension, spaceDimension = dimension, coordinates, cells, facets, labels, groups, geometry } = parts;
  const cellCount = cells.length / (dimension + 1);
  return {
    dimension,
    spaceDimension,
    vertexCount: coordinates.length / spaceDimension,
    cellCount,
    coordinates,
    cells,
    regions: parts.regions ?? new Int32Array(cellCount).fill(1),
    facets,
    labels,
    ridges: parts.ridges ?? NONE,
    ridgeLabels: parts.ridgeLabels ?? NONE,
    corners: parts.corners ?? NONE,
    required: parts.required ?? { vertices: NONE, edges: NONE, triangles: NONE },
    regionNames: parts.regionNames ?? {},
    labelNames: parts.labelNames ?? {},
    ...(groups && groups.regions.length + groups.labels.length > 0 ? { groups } : {}),
    ...(geometry ? { geometry } : {}),
  };
}
