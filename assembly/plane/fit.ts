import { NONE, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { ROOT_3, cellQuality, density, squareFrom, strainOf } from './measures';
import { Reals, freeScratch, zeros } from '../common/tables';
import { edgeAt, isRequired, mesh, next, origins, pending, points, twins } from './triangulation';

/** Around a vertex whose edges are, on average, this factor from unit length, local changes would take too long. */
const MISFIT = 1.25;
/** So they would for a single edge that is this far. */
const GROSS: f64 = 2;

/** The four numbers of a `Fit`. Makes `pending` the vertices where the mesh is locally far from it. */
export function measureFit(): Reals {
  freeScratch();
  const strains = zeros<f32>(mesh.vertexEnd);
  const degrees = zeros<i32>(mesh.vertexEnd);
  const gross = strainOf(GROSS * GROSS);
  let cells: f64 = 0;
  let qualities: f64 = 0;
  let edges: f64 = 0;
  let strainSum: f64 = 0;
  let squaredStrain: f64 = 0;
  let roughness: f64 = 0;
  pending.clear(mesh.vertexEnd);
  for (let first = 0; first < mesh.edgeEnd; first += 4) {
    if (origins[first] === NONE || isRequired(first)) continue;
    cells++;
    qualities += cellQuality(origins[first], origins[first + 1], origins[first + 2]);
    for (let edge = first; edge < first + 3; edge++) {
      if (twins[edge] > edge) continue;
      const a = origins[edge];
      const b = origins[next(edge)];
      const fromA = squareFrom(a, b);
      const fromB = squareFrom(b, a);
      const strain = strainOf(sqrt(fromA * fromB));
      edges++;
      strainSum += strain;
      squaredStrain += strain * strain;
      roughness += abs(fromA - fromB) / (fromA + fromB);
      strains[a] += f32(strain);
      strains[b] += f32(strain);
      degrees[a]++;
      degrees[b]++;
      if (abs(strain) > gross) pending[a] = pending[b] = 1;
    }
  }
  const limit = strainOf(MISFIT * MISFIT);
  for (let vertex = 0; vertex < mesh.vertexEnd; vertex++)
    if (f64(abs(strains[vertex])) > limit * f64(degrees[vertex]) && degrees[vertex] > 4) pending[vertex] = 1;
  const fit = zeros<f64>(4);
  if (cells === 0) return fit;
  fit[0] = cells;
  fit[1] = strainSum / edges;
  fit[2] = 1 - qualities / cells + squaredStrain / edges;
  fit[3] = roughness / edges;
  return fit;
}

/** About how many cells the metric asks for; too few where it peaks at single vertices. */
export function cellsAsked(): f64 {
  let sum: f64 = 0;
  for (let first = 0; first < mesh.edgeEnd; first += 4) {
    const a = origins[first];
    const b = origins[first + 1];
    const c = origins[first + 2];
    const median = max(min(density(a), density(b)), min(max(density(a), density(b)), density(c)));
    const x = points[STRIDE * a];
    const y = points[STRIDE * a + 1];
    const left = (points[STRIDE * b] - x) * (points[STRIDE * c + 1] - y);
    sum += median * (left - (points[STRIDE * b + 1] - y) * (points[STRIDE * c] - x));
  }
  return (2 * sum) / ROOT_3;
}

/** The first vertex at which the smallest step that its coordinates can take is above 1 in the metric, or `NONE`. */
export function firstBelowRoundOff(): i32 {
  for (let vertex = 0, at = 0; vertex < mesh.vertexEnd; vertex++, at += STRIDE) {
    const alongX = abs(points[at]) * points[at + 2];
    const alongY = abs(points[at + 1]) * (abs(points[at + 3]) + points[at + 4]);
    if (f64.EPSILON * (alongX + alongY) > 1 && edgeAt[vertex] !== NONE) return vertex;
  }
  return NONE;
}
