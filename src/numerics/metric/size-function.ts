import type { Reals } from '../arrays.js';
import { checkPositive } from '../checks.js';
import { invalidInput } from '../failure.js';
import type { Field } from '../mesh/field.js';
import { cellMeasures } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellsAtVertices } from '../mesh/topology.js';
import { vertexAverages } from '../mesh/vertex-averages.js';
import { extremesOf } from '../problems/scalar-solution.js';
import { UNIT_MEASURE } from './complexity.js';

/** The factors on the size, with 0 < μ ≤ λ. */
export interface SizeFactors {
  /** μ, where the indicator is largest. Default λ/2. */
  readonly mu?: number;
  /** λ, where it is least. Default 0.9. */
  readonly lambda?: number;
}

/** The factors with their defaults. */
export function checkedFactors({ lambda = 0.9, mu = lambda / 2 }: SizeFactors): Required<SizeFactors> {
  checkPositive({ lambda, mu });
  if (mu > lambda) throw invalidInput(`must be at most lambda (${lambda}), not ${mu}`, { key: 'mu' });
  return { lambda, mu };
}

function nodalValues(mesh: Mesh, { degree, components, values }: Field): Reals {
  if (components !== 1 || degree === 2 || values.length !== (degree === 0 ? mesh.cellCount : mesh.vertexCount))
    throw invalidInput('it must give one number for each cell or for each vertex', { key: 'indicator' });
  if (!values.every(Number.isFinite)) throw invalidInput('its values must be finite', { key: 'indicator' });
  return degree === 0 ? vertexAverages(mesh, values) : values;
}

/** The size that the mesh has at each vertex: the edge of a regular cell with the mean measure of those around it. */
function presentSizes(mesh: Mesh): Float64Array {
  const measures = cellMeasures(mesh);
  const { starts, items } = cellsAtVertices(mesh);
  return new Float64Array(mesh.vertexCount).map((_, vertex) => {
    let sum = 0;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) sum += measures[items[i]];
    return (sum / (starts[vertex + 1] - starts[vertex]) / UNIT_MEASURE[mesh.dimension]) ** (1 / mesh.dimension);
  });
}

/** The largest drop, up to `most`, for which the factors λ − drop·share give no more than so many vertices. */
function affordableDrop(shares: Reals, lambda: number, most: number, dimension: number, vertices: number): number {
  const fits = (drop: number): boolean =>
    shares.reduce((count, share) => count + (lambda - drop * share) ** -dimension, 0) <= vertices;
  if (fits(most)) return most;
  let drop = 0;
  for (let step = most / 2; step > most / 1000; step /= 2) if (fits(drop + step)) drop += step;
  return drop;
}

/**
 * γ·r at each vertex: γ is the present size, and r falls linearly from λ to μ over the range of the indicator.
 * Where that gives more than `vertices`, μ is raised; coarsening the rest instead would starve it, step by step.
 */
export function scaledSizes(mesh: Mesh, indicator: Field, factors: SizeFactors, vertices = Infinity): Reals {
  const { lambda, mu } = checkedFactors(factors);
  const nodal = nodalValues(mesh, indicator);
  const { min, max } = extremesOf(nodal);
  const shares = nodal.map((value) => (max > min ? (value - min) / (max - min) : 0));
  const drop = affordableDrop(shares, lambda, lambda - mu, mesh.dimension, vertices);
  return presentSizes(mesh).map((size, vertex) => size * (lambda - drop * shares[vertex]));
}
