import { boundsOf } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { isotropicMetric } from '../../metric/algebra.js';
import { gradeMetric } from '../../metric/gradation.js';
import type { Metric } from '../../metric/metric.js';
import { verticesAlong } from './lines.js';
import type { Work } from './work.js';

/**
 * The sizes at which edges keep within the curve tolerance and number `edgesPerCircle` to a turn, growing away from
 * the curves so that the cells behind those edges are well shaped. `work` is the input as loaded.
 */
export function metricForCurves(input: Mesh, work: Work, edgesPerCircle = 0): Metric {
  const sizes = new Float64Array(input.vertexCount).fill(1e6 * boundsOf(input).diagonal);
  work.lines.forEach((line) => {
    if (line.status !== 'loose' || !line.evaluate) return;
    const vertices = verticesAlong(work, line);
    for (let i = 1; i < vertices.length; i++) {
      const [a, b] = [vertices[i - 1], vertices[i]];
      const [length, sag] = [work.mesh.distance(a, b), work.mesh.deviation(line.index, a, b)];
      const radius = (length * length + 4 * sag * sag) / (8 * sag);
      // The distance from a curve grows as an edge's length squared.
      const size = Math.min(
        0.9 * length * Math.sqrt(work.curveTolerance / sag),
        (2 * Math.PI * radius) / edgesPerCircle,
      );
      for (const end of [a, b].map((vertex) => work.originals.get(vertex) ?? vertex))
        sizes[end] = Math.min(sizes[end], size);
    }
  });
  return gradeMetric(input, isotropicMetric(sizes, 2));
}
