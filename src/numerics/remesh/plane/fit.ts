import { LONG, SHORT, cellQuality, density, edgeLength } from './measures.js';
import { NONE, STRIDE, next, type Triangulation } from './triangulation.js';

/** How well a mesh suits its metric, leaving out required cells. */
export interface Fit {
  /** The cells that there are, over the unit equilateral cells that would fill the same area. */
  readonly countRatio: number;
  readonly unitShare: number;
  readonly meanQuality: number;
}

export function measureFit(mesh: Triangulation): Fit {
  const { points, origins, twins } = mesh;
  let [cells, area, qualities, edges, unitEdges] = [0, 0, 0, 0, 0];
  for (let first = 0; first < mesh.edgeEnd; first += 4) {
    const [a, b, c] = [origins[first], origins[first + 1], origins[first + 2]];
    if (a === NONE || mesh.isRequired(first)) continue;
    const x = points[STRIDE * a];
    const y = points[STRIDE * a + 1];
    const cross =
      (points[STRIDE * b] - x) * (points[STRIDE * c + 1] - y) - (points[STRIDE * b + 1] - y) * (points[STRIDE * c] - x);
    cells++;
    area += (cross * (density(points, a) + density(points, b) + density(points, c))) / 6;
    qualities += cellQuality(points, a, b, c);
    for (let edge = first; edge < first + 3; edge++) {
      if (twins[edge] > edge) continue;
      const length = edgeLength(points, origins[edge], origins[next(edge)]);
      edges++;
      if (length >= SHORT && length <= LONG) unitEdges++;
    }
  }
  if (cells === 0) return { countRatio: 1, unitShare: 1, meanQuality: 1 };
  return {
    countRatio: (cells * Math.sqrt(3)) / 4 / area,
    unitShare: unitEdges / edges,
    meanQuality: qualities / cells,
  };
}
