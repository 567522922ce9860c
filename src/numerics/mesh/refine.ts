import type { Indices } from '../arrays.js';
import { attempt, invalidInput, limitExceeded, type Result } from '../failure.js';
import { edgeFinder, edgeOffsets } from '../fem/edge-offsets.js';
import { CHILDREN } from './subdivision.js';
import { evaluatorOf } from '../geometry/curve.js';
import { withPlaneGeometry } from '../geometry/fit.js';
import { STRAIGHT, type PlaneGeometry } from '../geometry/geometry.js';
import { withSurfaceGeometry } from '../geometry/surface/fit.js';
import type { SurfaceGeometry } from '../geometry/surface/geometry.js';
import { checkMaxCells, DEFAULT_MAX_CELLS } from './limits.js';
import { simplexMeasure } from './measure.js';
import { meshOf, type Mesh } from './mesh.js';
import { CELL_EDGES, edgesOf } from './topology.js';

/** Options of `refine` and `refineUniformly`. */
export interface RefineOptions {
  /** For fitting the shape of a bare mesh, in degrees; 0 keeps its facets flat. Default 40. */
  readonly cornerAngle?: number;
  /** Default 20,000,000. */
  readonly maxCells?: number;
}

type Middle = (a: number, b: number) => number;

/** The children of a segment, triangle and tetrahedron, with the edges whose middles they use. All keep orientation. */
const SPLITS: Readonly<
  Record<number, { edges: readonly (readonly number[])[]; children: readonly (readonly number[])[] }>
> = {
  2: {
    edges: [[0, 1]],
    children: [
      [0, 2],
      [2, 1],
    ],
  },
  3: { edges: CELL_EDGES[2], children: CHILDREN[2] },
  4: {
    edges: CELL_EDGES[3],
    children: CHILDREN[3].map(([a, b, c, d], i) => (i === 5 || i === 7 ? [b, a, c, d] : [a, b, c, d])),
  },
};

function split(table: Indices, width: number, middle: Middle): Int32Array {
  const { edges, children } = SPLITS[width];
  const order = children.flat();
  const parts = new Int32Array(table.length * children.length);
  const nodes = new Int32Array(width + edges.length);
  for (let at = 0, to = 0; at < table.length; at += width) {
    for (let k = 0; k < width; k++) nodes[k] = table[at + k];
    for (let e = 0; e < edges.length; e++) nodes[width + e] = middle(nodes[edges[e][0]], nodes[edges[e][1]]);
    for (let i = 0; i < order.length; i++) parts[to++] = nodes[order[i]];
  }
  return parts;
}

const repeated = (tags: Indices, times: number): Int32Array =>
  new Int32Array(tags.length * times).map((_, i) => tags[Math.floor(i / times)]);

/** Turns each tetrahedron so that its inner octahedron is cut along the shortest diagonal, which keeps shapes from decaying. */
function shortestDiagonalsFirst({ cells, coordinates }: Mesh): Indices {
  const turned = cells.slice();
  const diagonal = (at: number, turn: number): number => {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      let step = coordinates[3 * cells[at] + axis];
      for (let k = 0; k < 3; k++) step += (k === 1 ? 1 : -1) * coordinates[3 * cells[at + 1 + ((k + turn) % 3)] + axis];
      squared += step * step;
    }
    return squared;
  };
  for (let at = 0; at < cells.length; at += 4) {
    let best = 0;
    for (let turn = 1; turn < 3; turn++) if (diagonal(at, turn) < diagonal(at, best)) best = turn;
    for (let k = 0; k < 3; k++) turned[at + 1 + k] = cells[at + 1 + ((k + best) % 3)];
  }
  return turned;
}

/** Moves the new vertices of curved facets onto their curves. */
function followCurves(geometry: PlaneGeometry, halves: Indices, coordinates: Float64Array): PlaneGeometry {
  const curves = geometry.curves.map(evaluatorOf);
  const point = new Float64Array(4);
  const facetParameters = new Float64Array(2 * geometry.facetParameters.length);
  geometry.facetCurves.forEach((curve, facet) => {
    if (curve === STRAIGHT) return;
    const [from, to] = geometry.facetParameters.subarray(2 * facet);
    facetParameters.set([from, (from + to) / 2, (from + to) / 2, to], 4 * facet);
    curves[curve]((from + to) / 2, point);
    coordinates.set(point.subarray(0, 2), 2 * halves[4 * facet + 1]);
  });
  return { ...geometry, facetCurves: repeated(geometry.facetCurves, 2), facetParameters };
}

/** Moves the new vertices onto the curves and surfaces of a mesh in space. */
function followSurfaces(mesh: Mesh, geometry: SurfaceGeometry, coordinates: Float64Array): SurfaceGeometry {
  edgeOffsets(mesh)?.forEach((offset, i) => (coordinates[3 * mesh.vertexCount + i] += offset));
  return {
    ...geometry,
    trianglePatches: repeated(geometry.trianglePatches, 4),
    lineCurves: repeated(geometry.lineCurves, 2),
  };
}

function refine(mesh: Mesh): Mesh {
  const { dimension, spaceDimension: axes, vertexCount, required, geometry } = mesh;
  const { count, vertices } = edgesOf(mesh);
  const edgeBetween = edgeFinder(mesh);
  const middle: Middle = (a, b) => vertexCount + edgeBetween(a, b);
  const coordinates = new Float64Array((vertexCount + count) * axes);
  coordinates.set(mesh.coordinates);
  for (let edge = 0, at = vertexCount * axes; edge < count; edge++)
    for (let axis = 0; axis < axes; axis++)
      coordinates[at++] =
        (coordinates[vertices[2 * edge] * axes + axis] + coordinates[vertices[2 * edge + 1] * axes + axis]) / 2;
  const facets = split(mesh.facets, dimension, middle);
  const fine = meshOf({
    ...mesh,
    coordinates,
    cells: split(dimension === 3 ? shortestDiagonalsFirst(mesh) : mesh.cells, dimension + 1, middle),
    regions: repeated(mesh.regions, 2 ** dimension),
    facets,
    labels: repeated(mesh.labels, 2 ** (dimension - 1)),
    ridges: split(mesh.ridges, 2, middle),
    ridgeLabels: repeated(mesh.ridgeLabels, 2),
    required: { ...required, edges: split(required.edges, 2, middle), triangles: split(required.triangles, 3, middle) },
    geometry:
      geometry?.kind === 'curves'
        ? followCurves(geometry, facets, coordinates)
        : geometry && followSurfaces(mesh, geometry, coordinates),
  });
  for (let cell = 0; cell < fine.cellCount; cell++)
    if (!(simplexMeasure(fine, fine.cells, (dimension + 1) * cell, dimension + 1) > 0))
      throw invalidInput(
        `cell ${(cell >> dimension) + 1} (counted from 1) is too thin for the curved boundary beside it; start from a finer mesh`,
      );
  return fine;
}

/** Halves every edge. New vertices go onto the mesh's curves and surfaces, which are fitted if it is bare. */
export function refineUniformly(
  mesh: Mesh,
  { cornerAngle, maxCells = DEFAULT_MAX_CELLS }: RefineOptions = {},
): Result<Mesh> {
  return attempt(() => {
    checkMaxCells(maxCells);
    const cells = mesh.cellCount * 2 ** mesh.dimension;
    if (cells > maxCells)
      throw limitExceeded(`refining would make ${cells} cells, more than ${maxCells}; raise \`maxCells\``);
    return refine((mesh.spaceDimension === 2 ? withPlaneGeometry : withSurfaceGeometry)(mesh, { cornerAngle }));
  });
}
