import { invalidInput } from '../failure.js';
import type { Outline } from '../geometry/outline.js';
import { describePoint } from '../geometry/point.js';
import { triangleOf } from '../mesh/half-edges.js';
import { meshOf, type Mesh } from '../mesh/mesh.js';
import type { Boundary } from './boundary.js';
import type { Face } from './faces.js';
import { FRAME, type Triangulation } from './triangulation.js';

/** The domain's triangles, breadth first, so that neighbors are near in memory. */
function domainTriangles({ triangleCount, twins }: Triangulation, isInside: (triangle: number) => boolean): Int32Array {
  const order = new Int32Array(triangleCount);
  const isListed = new Uint8Array(triangleCount);
  let count = 0;
  const list = (triangle: number): void => {
    if (isListed[triangle] || !isInside(triangle)) return;
    isListed[triangle] = 1;
    order[count++] = triangle;
  };
  for (let start = 0, done = 0; start < triangleCount; start++)
    for (list(start); done < count; done++) for (let k = 0; k < 3; k++) list(triangleOf(twins[3 * order[done] + k]));
  return order.subarray(0, count);
}

/** The mesh of the domain's faces, carrying the outline's curves as its geometry. */
export function extractMesh(source: Triangulation, faces: readonly Face[], outline: Outline, boundary: Boundary): Mesh {
  const { points, origins, walls } = source;
  const triangles = domainTriangles(source, (triangle) => faces[source.faces[triangle]].region !== undefined);
  const numbers = new Int32Array(source.vertexCount).fill(-1);
  const coordinates = new Float64Array(2 * source.vertexCount);
  const cells = new Int32Array(3 * triangles.length);
  // Bit 0: the domain is on the wall's left. Bit 1: on its right.
  const sides = new Uint8Array(boundary.pieces.length);
  let vertexCount = 0;
  for (let at = 0; at < cells.length; at++) {
    const edge = 3 * triangles[triangleOf(at)] + (at % 3);
    const vertex = origins[edge];
    if (numbers[vertex] < 0) {
      coordinates[2 * vertexCount] = points[2 * vertex];
      coordinates[2 * vertexCount + 1] = points[2 * vertex + 1];
      numbers[vertex] = vertexCount++;
    }
    cells[at] = numbers[vertex];
    if (walls[edge] >= 0) sides[walls[edge]] |= vertex === FRAME + boundary.edges[2 * walls[edge]] ? 1 : 2;
  }

  outline.insideNodes?.forEach((node, i) => {
    if (numbers[FRAME + boundary.vertexOfNode[node]] >= 0) return;
    const place = describePoint(outline.nodes[2 * node], outline.nodes[2 * node + 1]);
    throw invalidInput(`the point ${place} of points.${i} is outside the domain`, { key: `points.${i}` });
  });

  const [facets, labels, facetCurves, facetParameters, requiredEdges]: number[][] = [[], [], [], [], []];
  boundary.pieces.forEach((piece, wall) => {
    if (sides[wall] === 0) return;
    const { label, curve, required } = outline.pieces[piece];
    const ends = sides[wall] === 2 ? [2 * wall + 1, 2 * wall] : [2 * wall, 2 * wall + 1];
    const vertices = ends.map((end) => numbers[FRAME + boundary.edges[end]]);
    if (required) requiredEdges.push(...vertices);
    if (required === 'edge') return;
    facets.push(...vertices);
    facetParameters.push(...ends.map((end) => boundary.parameters[end]));
    labels.push(label);
    facetCurves.push(curve);
  });
  const verticesOf = (nodes: Iterable<number>): Int32Array =>
    Int32Array.from(nodes, (node) => numbers[FRAME + boundary.vertexOfNode[node]])
      .filter((vertex) => vertex >= 0)
      .sort();

  return meshOf({
    dimension: 2,
    coordinates: coordinates.slice(0, 2 * vertexCount),
    cells,
    regions: triangles.map((triangle) => faces[source.faces[triangle]].region ?? 0),
    facets: Int32Array.from(facets),
    labels: Int32Array.from(labels),
    corners: verticesOf(boundary.vertexOfNode.keys()),
    required: {
      vertices: verticesOf(outline.requiredNodes ?? []),
      edges: Int32Array.from(requiredEdges),
      triangles: new Int32Array(0),
    },
    regionNames: outline.regionNames,
    labelNames: outline.labelNames,
    groups: outline.groups,
    geometry: {
      kind: 'curves',
      curves: outline.curves,
      facetCurves: Int32Array.from(facetCurves),
      facetParameters: Float64Array.from(facetParameters),
    },
  });
}
