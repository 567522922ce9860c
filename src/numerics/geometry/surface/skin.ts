import type { Indices, Reals } from '../../arrays.js';
import { next, previous, triangleOf } from '../../mesh/half-edges.js';
import type { Mesh } from '../../mesh/mesh.js';
import { joinIndices } from '../../mesh/rows.js';
import { edgesOf, rowsByValue, type Edges, type Lists } from '../../mesh/topology.js';

/** The triangles of a surface, or the facets of a tetrahedral mesh. Side `3t + k` is opposite corner `3t + k`. */
export interface Skin {
  readonly coordinates: Reals;
  readonly triangles: Indices;
  readonly tags: Indices;
  readonly edges: Edges;
  readonly sidesAtEdges: Lists;
}

export const trianglesOf = (mesh: Mesh): Indices => (mesh.dimension === 3 ? mesh.facets : mesh.cells);

/** The listed edges of a mesh in space: a surface's facets, then the ridges. */
export const linesOf = ({ dimension, facets, ridges }: Mesh): Indices =>
  dimension === 3 ? ridges : joinIndices(facets, ridges);

export function skinOf(mesh: Mesh): Skin {
  const triangles = trianglesOf(mesh);
  const edges = edgesOf({ dimension: 2, vertexCount: mesh.vertexCount, cells: triangles });
  const tags = mesh.dimension === 3 ? mesh.labels : mesh.regions;
  return {
    coordinates: mesh.coordinates,
    triangles,
    tags,
    edges,
    sidesAtEdges: rowsByValue(edges.ofCells, 1, edges.count),
  };
}

/** The edge of the skin that each segment is, or -1. */
export function edgesAlong({ edges }: Skin, segments: Indices): Int32Array {
  const { vertices, count } = edges;
  return new Int32Array(segments.length / 2).map((_, i) => {
    const low = Math.min(segments[2 * i], segments[2 * i + 1]);
    const high = Math.max(segments[2 * i], segments[2 * i + 1]);
    let edge = 0;
    for (let end = count; edge < end;) {
      const middle = (edge + end) >> 1;
      if (vertices[2 * middle] < low) edge = middle + 1;
      else end = middle;
    }
    for (; edge < count && vertices[2 * edge] === low; edge++) if (vertices[2 * edge + 1] === high) return edge;
    return -1;
  });
}

/** For each side, the other side of its edge; -1 unless there are exactly two and the edge is not among `cuts`. */
export function sidesAcross(skin: Skin, cuts: Indices): Int32Array {
  const { starts, items } = skin.sidesAtEdges;
  const isCut = new Uint8Array(skin.edges.count);
  for (const edge of edgesAlong(skin, cuts)) if (edge >= 0) isCut[edge] = 1;
  return skin.edges.ofCells.map((edge, side) =>
    isCut[edge] || starts[edge + 1] - starts[edge] !== 2 ? -1 : items[starts[edge]] + items[starts[edge] + 1] - side,
  );
}

/** A copy of `across` that is -1 also where `isCut`, a symmetric test of two sides. */
export const cutWhere = (across: Indices, isCut: (side: number, other: number) => boolean): Int32Array =>
  across.map((other, side) => (other < 0 || isCut(side, other) ? -1 : other));

interface Components {
  readonly count: number;
  readonly ofTriangles: Indices;
}

/** Groups of triangles that hang together. `joins` is asked for each further triangle, with the side that leads to it. */
export function componentsOf(
  across: Indices,
  joins?: (side: number, other: number, seed: number) => boolean,
): Components {
  const ofTriangles = new Int32Array(across.length / 3).fill(-1);
  const queue = new Int32Array(ofTriangles.length);
  let count = 0;
  for (let seed = 0; seed < ofTriangles.length; seed++) {
    if (ofTriangles[seed] >= 0) continue;
    ofTriangles[(queue[0] = seed)] = count;
    for (let head = 0, tail = 1; head < tail; head++) {
      for (let side = 3 * queue[head]; side < 3 * queue[head] + 3; side++) {
        const other = across[side];
        if (other < 0 || ofTriangles[triangleOf(other)] >= 0 || (joins && !joins(side, other, seed))) continue;
        ofTriangles[(queue[tail++] = triangleOf(other))] = count;
      }
    }
    count++;
  }
  return { count, ofTriangles };
}

/** The corners at one vertex whose triangles hang together. */
export interface Fans {
  readonly count: number;
  readonly ofCorners: Indices;
  readonly corners: Lists;
  /** 1 for a fan that goes all the way round its vertex. */
  readonly closed: Readonly<Uint8Array>;
}

/** Triangles must be oriented alike wherever `across` joins them. */
export function fansOf(across: Indices): Fans {
  const ofCorners = new Int32Array(across.length).fill(-1);
  const closed = new Uint8Array(across.length);
  let count = 0;
  for (let first = 0; first < across.length; first++) {
    if (ofCorners[first] >= 0) continue;
    ofCorners[first] = count;
    for (const step of [next, previous]) {
      for (let corner = first; !closed[count] && across[step(corner)] >= 0;) {
        corner = step(across[step(corner)]);
        if (corner === first) closed[count] = 1;
        ofCorners[corner] = count;
      }
    }
    count++;
  }
  return { count, ofCorners, corners: rowsByValue(ofCorners, 1, count), closed };
}
