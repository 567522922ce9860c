import type { Reals } from '../arrays.js';
import type { Estimate } from '../estimators/estimator.js';
import { invalidInput } from '../failure.js';
import { maxNorm } from '../linalg/vectors.js';
import { cellMeasures } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellsAtVertices, vertexNeighbors } from '../mesh/topology.js';
import { UNIT_MEASURE } from './complexity.js';
import { tensorWidth, type Metric } from './metric.js';
import { sizeExponent } from './optimal.js';
import type { Shapes, Sizing } from './shapes.js';
import { squaredLength } from './tensor.js';

/** In one step a size changes by at most these factors, besides the change that all sizes share. */
const MAX_REFINEMENT = 4;
const MAX_COARSENING = 3;
/** Where the largest error counts, cells coarsen only by this share: one with a lucky shape would be the next peak. */
const PEAK_DAMPING = 0.4;
/** Where the weight is below this share of the largest, sizes grow freely and have no say in the shared change. */
const IGNORED_WEIGHT = 2e-6;

/**
 * At a singular point the error falls far more slowly with the size than elsewhere, so a refinement there is raised to
 * this power, which is exact at a re-entrant right angle, and may go further.
 */
const SINGULAR_POWER = 3;
const SINGULAR_REFINEMENT = 16;
/** A point counts as singular where it asks for a size below all its neighbors', and this far below their mean. */
const SINGULAR_DIP = 0.25;

function singularPoints(mesh: Mesh, sizes: Reals): Uint8Array {
  const { starts, items } = vertexNeighbors(mesh);
  const singular = new Uint8Array(mesh.vertexCount);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    let lowest = Infinity;
    let sum = 0;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      lowest = Math.min(lowest, sizes[items[i]] - sizes[vertex]);
      sum += sizes[items[i]] - sizes[vertex];
    }
    if (lowest > 0 && sum > SINGULAR_DIP * (starts[vertex + 1] - starts[vertex])) singular[vertex] = 1;
  }
  return singular;
}

/** A wall sets the cells around a vertex if their edges are, in the mean, at least this long in its metric. */
const SET_BY_WALL = 0.4;

/**
 * A wall makes cells thin without lowering their error, which follows their length. So there the size is ln of the root
 * mean square of the edges, measured in the vertex's shape. Elsewhere this gives −∞.
 */
function sizeInLayer(mesh: Mesh, { axes, stretches }: Shapes, layers: Metric, vertex: number): number {
  const { coordinates: p, dimension: d } = mesh;
  const { starts, items } = vertexNeighbors(mesh);
  const at = vertex * d;
  let inWall = 0;
  let inShape = 0;
  for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
    const x = p[items[i] * d] - p[at];
    const y = p[items[i] * d + 1] - p[at + 1];
    const z = d === 3 ? p[items[i] * d + 2] - p[at + 2] : 0;
    inWall += squaredLength(d, layers.tensors, vertex * tensorWidth(d), x, y, z);
    for (let k = at; k < at + d; k++) {
      const along = x * axes[k * d] + y * axes[k * d + 1] + (d === 3 ? z * axes[k * d + 2] : 0);
      inShape += along * along * Math.exp(-2 * stretches[k]);
    }
  }
  const count = starts[vertex + 1] - starts[vertex];
  return inWall < count * SET_BY_WALL ** 2 ? -Infinity : Math.log(inShape / count) / 2;
}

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
  layers?: Metric,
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
  const ignored = IGNORED_WEIGHT * (weights ? maxNorm(weights) : 0);
  const heeded = weights?.filter((weight) => weight > ignored).length ?? vertexCount;
  const common = Math.log(heeded / vertices) / dimension;
  const sizes = new Float64Array(vertexCount);
  const present = new Float64Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const count = starts[vertex + 1] - starts[vertex];
    let error = 0;
    let measure = 0;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      error += errors[items[i]];
      measure += measures[items[i]];
    }
    const filled = Math.log(measure / (count * UNIT_MEASURE[dimension])) / dimension;
    const size = layers ? Math.max(filled, sizeInLayer(mesh, shapes, layers, vertex)) : filled;
    const density = Math.log(Math.max(error, 1e-200) / (summed ? measure : count)) / power;
    sizes[vertex] = exponent * (density - order * size + (weights ? Math.log(weights[vertex]) : 0));
    present[vertex] = size;
  }
  // A step in the weights is no singular point.
  const unweighted = weights ? sizes.map((size, vertex) => size - exponent * Math.log(weights[vertex])) : sizes;
  const singular = singularPoints(mesh, unweighted);
  // Refining one vertex by a factor r adds about r²/5 vertices around it, which a large budget can afford.
  const atSingular = Math.max(SINGULAR_REFINEMENT, vertices ** (1 / dimension) / 1.5);
  const [down, downAtSingular, up] = [1 / MAX_REFINEMENT, 1 / atSingular, MAX_COARSENING].map(
    (factor) => common + Math.log(factor),
  );
  const adjust = (vertex: number, size: number): number => {
    const change = size - present[vertex];
    if (weights && weights[vertex] <= ignored && change > 0) return size;
    if (singular[vertex] && change < 0) return present[vertex] + Math.max(SINGULAR_POWER * change, downAtSingular);
    const damped = summed || change < common ? change : common + PEAK_DAMPING * (change - common);
    return present[vertex] + Math.max(down, Math.min(damped, up));
  };
  return { ...shapes, sizes, stiffness: 0, adjust };
}
