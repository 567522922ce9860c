import { crossingTriangles } from '../../geometry/surface/crossings.js';
import { withSurfaceGeometry } from '../../geometry/surface/fit.js';
import { trianglesOf } from '../../geometry/surface/skin.js';
import { chord, magnitude, vectorAt } from '../../geometry/surface/vector.js';
import { boundsOf } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { describeCoordinates } from '../../mesh/naming.js';
import { intersectMetrics, isotropicMetric } from '../../metric/algebra.js';
import { gradeMetric } from '../../metric/gradation.js';
import type { Metric } from '../../metric/metric.js';
import { TOUCHING, type Remeshed, type RemeshOptions } from '../options.js';
import { adapt } from './adapt.js';
import { Background } from './background.js';

/** Each round halves the triangles that cross, so that they sag a quarter as far. */
const MAX_ROUNDS = 6;
/** Parting the sheets may take this many times the triangles of the input or of the first result; more, and they touch. */
const MAX_GROWTH = 8;

/** Sizes of half these triangles' longest sides, which grow away from them. */
function halving(mesh: Mesh, triangles: readonly number[]): Metric {
  const sizes = new Float64Array(mesh.vertexCount).fill(1e6 * boundsOf(mesh).diagonal);
  for (const triangle of triangles) {
    const corners = [...trianglesOf(mesh).subarray(3 * triangle, 3 * triangle + 3)];
    const sides = corners.map((a, k) => magnitude(chord(mesh.coordinates, a, corners[(k + 1) % 3])));
    for (const vertex of corners) sizes[vertex] = Math.min(sizes[vertex], Math.max(...sides) / 2);
  }
  return gradeMetric(mesh, isotropicMetric(sizes, 3));
}

/** Remeshes the shape as it is meshed, which cannot cross itself. */
function asPolyhedron(bare: Mesh, asked: Metric, options: RemeshOptions, vertex: readonly number[]): Remeshed {
  const { mesh, notes } = adapt(
    withSurfaceGeometry({ ...bare, geometry: undefined }, { cornerAngle: 0 }),
    asked,
    options,
  );
  const note = `curved surfaces ${TOUCHING} near (${describeCoordinates(vertex)}), so all are kept as the polyhedron of the input's triangles`;
  return { mesh, notes: [note, ...notes] };
}

/**
 * Remeshes tetrahedra or a surface to a metric that has been checked. Where the triangles of two sheets would cut through
 * each other, as those of a shaft and its hole do, they are made smaller than the metric asks.
 */
export function remeshSpace(bare: Mesh, asked: Metric, options: RemeshOptions = {}): Remeshed {
  const input = withSurfaceGeometry(bare, options);
  let result = adapt(input, asked, options);
  let crossing = crossingTriangles(result.mesh);
  if (crossing.length === 0 || crossingTriangles(input).length > 0) return result;

  const background = new Background(input, asked, options.interpolation);
  const most = MAX_GROWTH * Math.max(trianglesOf(input).length, trianglesOf(result.mesh).length);
  let parting = halving(result.mesh, crossing);
  for (let round = 1; ; round++) {
    const before = result.mesh;
    result = adapt(before, intersectMetrics(background.metricOn(before), parting), options);
    const { mesh } = result;
    crossing = crossingTriangles(mesh);
    if (crossing.length === 0) return result;
    if (round === MAX_ROUNDS || trianglesOf(mesh).length > most)
      return asPolyhedron(bare, asked, options, vectorAt(mesh.coordinates, trianglesOf(mesh)[3 * crossing[0]]));
    parting = intersectMetrics(new Background(before, parting).metricOn(mesh), halving(mesh, crossing));
  }
}
