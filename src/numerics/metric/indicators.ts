import type { Reals } from '../arrays.js';
import type { Estimate } from '../estimators/estimator.js';
import { invalidInput } from '../failure.js';
import { cellMeasures } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellsAtVertices } from '../mesh/topology.js';
import { UNIT_MEASURE } from './complexity.js';
import { sizeExponent } from './optimal.js';
import type { Shapes, Sizing } from './shapes.js';

/** In one step a size changes by at most these factors, besides the change that all sizes share. */
const MAX_REFINEMENT = 4;
const MAX_COARSENING = 3;

function checkEstimate(mesh: Mesh, { indicators, power, order }: Estimate): void {
  if (indicators.length !== mesh.cellCount)
    throw invalidInput(`the estimate has ${indicators.length} indicators, but the mesh has ${mesh.cellCount} cells`);
  const bad = indicators.findIndex((value) => !(value >= 0 && value < Infinity));
  if (bad >= 0) throw invalidInput(`the indicator of cell ${bad + 1} (counted from 1) is ${indicators[bad]}`);
  if (!(power > 0 && order > 0))
    throw invalidInput(`an estimate's power and order must be above 0, not ${power} and ${order}`);
}

/**
 * The sizes that equidistribute any indicator, if ηᵖ = |K|·(g·hᵠ)ᵖ on a cell of size h with a g that remeshing leaves
 * unchanged. g is measured on the cells around each vertex.
 */
export function indicatorSizing(
  mesh: Mesh,
  estimate: Estimate,
  shapes: Shapes,
  vertices: number,
  weights?: Reals,
): Sizing {
  checkEstimate(mesh, estimate);
  const { dimension, vertexCount, cellCount } = mesh;
  const { indicators, order } = estimate;
  // The largest error around a vertex is a noisy measure; a high power is a steady one.
  const power = Math.min(estimate.power, 8);
  const summed = estimate.power < Infinity;
  const measures = cellMeasures(mesh);
  const { starts, items } = cellsAtVertices(mesh);
  const peak = indicators.reduce((largest, value) => Math.max(largest, value), 0);
  const errors = new Float64Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++) errors[cell] = peak > 0 ? (indicators[cell] / peak) ** power : 1;

  const exponent = sizeExponent(dimension, order, estimate.power);
  const common = Math.log(vertexCount / vertices) / dimension;
  const [sizes, low, high] = [0, 1, 2].map(() => new Float64Array(vertexCount));
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const count = starts[vertex + 1] - starts[vertex];
    let error = 0;
    let measure = 0;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      error += errors[items[i]];
      measure += measures[items[i]];
    }
    const size = Math.log(measure / (count * UNIT_MEASURE[dimension])) / dimension;
    const density = Math.log(Math.max(error, 1e-200) / (summed ? measure : count)) / power;
    sizes[vertex] = exponent * (density - order * size + (weights ? Math.log(weights[vertex]) : 0));
    low[vertex] = size + common - Math.log(MAX_REFINEMENT);
    high[vertex] = size + common + Math.log(MAX_COARSENING);
  }
  return { ...shapes, sizes, stiffness: 0, range: { low, high } };
}
