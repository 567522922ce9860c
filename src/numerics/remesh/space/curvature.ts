import type { Indices, Reals } from '../../arrays.js';
import type { ShapedSpaceMesh } from '../../geometry/surface/fit.js';
import type { Cubics } from '../../geometry/surface/geometry.js';
import { Projector } from '../../geometry/surface/projector.js';
import { linesOf, trianglesOf } from '../../geometry/surface/skin.js';
import { chord, cross, inner, magnitude, plus, vectorAt } from '../../geometry/surface/vector.js';
import { DEFAULT_MAX_CELLS, tooManyCells } from '../../mesh/limits.js';
import { boundsOf, simplexMeasure } from '../../mesh/measure.js';
import { edgesOf } from '../../mesh/topology.js';
import { intersectMetrics, isotropicMetric } from '../../metric/algebra.js';
import { UNIT_MEASURE } from '../../metric/complexity.js';
import { gradeMetric } from '../../metric/gradation.js';
import type { Metric } from '../../metric/metric.js';
import type { RemeshOptions } from '../options.js';

/** Of the circle through the ends and the middle of the cubic with these control points. */
function curvatureOf(controls: Reals, start: number, nearStart: number, nearEnd: number, end: number): number {
  const sag = (3 / 8) * magnitude(plus(chord(controls, start, nearStart), chord(controls, end, nearEnd)));
  const span = chord(controls, start, end);
  return (8 * sag) / (inner(span, span) + 4 * sag * sag);
}

/** The largest curvature of a cubic's sides. */
function largestCurvature({ controls }: Cubics, width: 2 | 3, cubic: number): number {
  if (width === 2) return curvatureOf(controls, 4 * cubic, 4 * cubic + 2, 4 * cubic + 3, 4 * cubic + 1);
  const at = 10 * cubic;
  const ofSide = (k: number): number =>
    curvatureOf(controls, at + ((k + 1) % 3), at + 3 + 2 * k, at + 4 + 2 * k, at + ((k + 2) % 3));
  return Math.max(ofSide(0), ofSide(1), ofSide(2));
}

/** At each vertex, the largest curvature of the geometry under the middles of its triangles and lines. */
function vertexCurvatures(mesh: ShapedSpaceMesh): Reals {
  const { coordinates, geometry } = mesh;
  const curvatures = new Float64Array(mesh.vertexCount);
  const sample = (cubics: Cubics, width: 2 | 3, table: Indices, owners: Indices): void => {
    const projector = new Projector(cubics, width);
    owners.forEach((owner, i) => {
      if (owner < 0) return;
      const vertices = table.subarray(width * i, width * (i + 1));
      const [u, v] = [
        chord(coordinates, vertices[0], vertices[1]),
        chord(coordinates, vertices[0], vertices[2] ?? vertices[0]),
      ];
      const middle = plus(vectorAt(coordinates, vertices[0]), plus(u, v), 1 / width);
      projector.project(
        Float64Array.from(middle),
        owner,
        Infinity,
        width === 3 ? Float64Array.from(cross(u, v)) : undefined,
      );
      const curvature = largestCurvature(cubics, width, projector.cubic);
      for (const vertex of vertices) curvatures[vertex] = Math.max(curvatures[vertex], curvature);
    });
  };
  sample(geometry.patches, 3, trianglesOf(mesh), geometry.trianglePatches);
  sample(geometry.curves, 2, linesOf(mesh), geometry.lineCurves);
  return curvatures;
}

/** The cells that the curved triangles and lines alone need at these sizes. */
function fewestCells(mesh: ShapedSpaceMesh, sizes: Reals): number {
  const count = (table: Indices, width: number, owners: Indices): number =>
    owners.reduce((sum, owner, i) => {
      if (owner < 0) return sum;
      const size = Math.max(...Array.from(table.subarray(width * i, width * (i + 1)), (vertex) => sizes[vertex]));
      return sum + simplexMeasure(mesh, table, width * i, width) / (UNIT_MEASURE[width - 1] * size ** (width - 1));
    }, 0);
  return count(trianglesOf(mesh), 3, mesh.geometry.trianglePatches) + count(linesOf(mesh), 2, mesh.geometry.lineCurves);
}

/** One round refines by no more than this; on a coarse mesh, a small size would spread over whole faces. */
const MAX_REFINEMENT = 4;

interface CurvatureSizes {
  readonly metric: Metric;
  /** False if the mesh is too coarse to hold the sizes yet. */
  readonly complete: boolean;
}

/** The metric, with the smaller sizes that `edgesPerCircle` and `curveTolerance` ask for where the shape is curved. */
export function withCurvatureSizes(mesh: ShapedSpaceMesh, metric: Metric, options: RemeshOptions): CurvatureSizes {
  const { edgesPerCircle = 0, curveTolerance = Infinity, maxCells = DEFAULT_MAX_CELLS } = options;
  if (edgesPerCircle === 0 && curveTolerance === Infinity) return { metric, complete: true };
  const unbounded = 100 * boundsOf(mesh).diagonal;
  const longestEdges = new Float64Array(mesh.vertexCount);
  edgesOf(mesh).vertices.forEach((vertex, end, ends) => {
    longestEdges[vertex] = Math.max(longestEdges[vertex], magnitude(chord(mesh.coordinates, vertex, ends[end ^ 1])));
  });
  // A triangle with sides h is κh²/6 from a sphere, and few are more than 1.25 times their size.
  const wanted = vertexCurvatures(mesh).map((curvature) =>
    Math.min(unbounded, (2 * Math.PI) / (edgesPerCircle * curvature), Math.sqrt((3.8 * curveTolerance) / curvature)),
  );
  const cells = fewestCells(mesh, wanted);
  if (cells > maxCells) throw tooManyCells('following the curvature', cells, maxCells);
  const sizes = wanted.map((size, vertex) => Math.max(size, longestEdges[vertex] / MAX_REFINEMENT));
  return {
    metric: intersectMetrics(metric, gradeMetric(mesh, isotropicMetric(sizes, 3))),
    complete: sizes.every((size, vertex) => size === wanted[vertex]),
  };
}
