import { cellQuality, squareFrom, strainOf } from './measures.js';
import { NONE, next, type Triangulation } from './triangulation.js';

/** How well a mesh suits its metric, leaving out required cells. */
export interface Fit {
  readonly cells: number;
  /** The mean of about ln length over the edges. A metric that asks for 2% more cells raises it by 0.01. */
  readonly strain: number;
  /** The mean of 1 − quality over the cells, plus that of about (ln length)² over the edges; each term is below 1. */
  readonly defect: number;
  /** How far an edge's lengths at its two ends differ, on average. No mesh suits a rough metric well. */
  readonly roughness: number;
}

/** Around a vertex whose edges are, on average, this factor from unit length, local changes would take too long. */
const MISFIT = 1.25;
/** So they would for a single edge that is this far. */
const GROSS = 2;

/** Measures the fit, and makes `pending` the vertices where the mesh is locally far from it. */
export function measureFit(mesh: Triangulation): Fit {
  const { points, origins, twins, pending } = mesh;
  const strains = new Float32Array(mesh.vertexEnd);
  const degrees = new Int32Array(mesh.vertexEnd);
  const gross = strainOf(GROSS ** 2);
  let [cells, qualities, edges, strainSum, squaredStrain, roughness] = [0, 0, 0, 0, 0, 0];
  pending.fill(0, 0, mesh.vertexEnd);
  for (let first = 0; first < mesh.edgeEnd; first += 4) {
    if (origins[first] === NONE || mesh.isRequired(first)) continue;
    cells++;
    qualities += cellQuality(points, origins[first], origins[first + 1], origins[first + 2]);
    for (let edge = first; edge < first + 3; edge++) {
      if (twins[edge] > edge) continue;
      const a = origins[edge];
      const b = origins[next(edge)];
      const fromA = squareFrom(points, a, b);
      const fromB = squareFrom(points, b, a);
      const strain = strainOf(Math.sqrt(fromA * fromB));
      edges++;
      strainSum += strain;
      squaredStrain += strain * strain;
      roughness += Math.abs(fromA - fromB) / (fromA + fromB);
      strains[a] += strain;
      strains[b] += strain;
      degrees[a]++;
      degrees[b]++;
      if (Math.abs(strain) > gross) pending[a] = pending[b] = 1;
    }
  }
  const limit = strainOf(MISFIT ** 2);
  for (let vertex = 0; vertex < mesh.vertexEnd; vertex++)
    if (Math.abs(strains[vertex]) > limit * degrees[vertex] && degrees[vertex] > 4) pending[vertex] = 1;
  if (cells === 0) return { cells, strain: 0, defect: 0, roughness: 0 };
  const defect = 1 - qualities / cells + squaredStrain / edges;
  return { cells, strain: strainSum / edges, defect, roughness: roughness / edges };
}

/** Whether the mesh has the right number of cells, to about 1.6%. */
export const hasRightCount = ({ strain }: Fit): boolean => Math.abs(strain) < 0.008;

/** Whether the front would do little better. The bound is fitted to what the front reaches on a range of metrics. */
export const isNearlyAsGood = ({ cells, defect, roughness }: Fit): boolean =>
  defect < 0.008 + roughness * (0.3 + 2 * roughness) + 0.5 / Math.sqrt(cells);
