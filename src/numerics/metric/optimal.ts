import type { Reals } from '../arrays.js';
import type { Norm } from '../estimators/estimator.js';
import { cellMeasures } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { vertexBounds, type VertexBounds } from './bounds.js';
import { UNIT_MEASURE } from './complexity.js';
import type { ErrorEllipses } from './ellipses.js';
import { gainAt, logIntegral, shapesOf, type Sizing } from './shapes.js';

const POWERS = { H1: 2, L1: 1, L2: 2, Linf: Infinity } as const;

export const isNorm = (name: string): name is Norm => Object.hasOwn(POWERS, name);

/**
 * The error on a regular cell with unit edges, for ellipses that are unit balls. For P1 in the plane they are exact
 * for u = ½|x|²; the others are typical values.
 */
const UNIT_ERRORS = {
  1: { H1: 1 / Math.sqrt(12), L1: 1 / 8, L2: 1 / Math.sqrt(60), Linf: 1 / 6 },
  2: { H1: 0.045, L1: 0.005, L2: 0.006, Linf: 0.011 },
} as const;

/** A sizing under which the error per unit of measure is g·hᵠ, for a mean size h. */
interface OptimalSizing extends Sizing {
  /** q */
  readonly order: number;
  /** The p of the Lᵖ norm in which the error is summed. */
  readonly power: number;
  readonly unitError: number;
}

/** ∫(g·hᵠ)ᵖ is least, for a given ∫h⁻ᵈ, where h is proportional to g to this power. */
export const sizeExponent = (dimension: number, order: number, power: number): number =>
  -1 / (order + dimension / power);

/**
 * The sizes that give the least interpolation error in a norm for their number of cells.
 * For P1 in Lᵖ this is M ∝ det|H|^(−1/(2p + d))·|H|. A gradient's error is that of the values over the smallest size.
 */
export function optimalSizing(
  mesh: Mesh,
  ellipses: ErrorEllipses,
  norm: Norm,
  bounds: VertexBounds,
  weights?: Reals,
): OptimalSizing {
  const { dimension, vertexCount } = mesh;
  const shapes = shapesOf(mesh, ellipses.tensors, bounds.maxStretch);
  const derivatives = (norm === 'H1' ? 1 : 0) - ellipses.derivative;
  const order = ellipses.order - derivatives;
  const power = POWERS[norm];
  const exponent = sizeExponent(dimension, order, power);
  const sizes = new Float64Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    let logG = -ellipses.order * shapes.sizes[vertex];
    if (derivatives !== 0) {
      let sum = 0;
      for (let k = 0; k < dimension; k++) sum += Math.exp(-2 * shapes.stretches[vertex * dimension + k]);
      logG += (derivatives * Math.log(sum / dimension)) / 2;
    }
    sizes[vertex] = exponent * (weights ? logG + Math.log(weights[vertex]) : logG);
  }
  return { ...shapes, sizes, order, power, unitError: UNIT_ERRORS[ellipses.degree][norm], stiffness: order * power };
}

/** ln of the error, in `UNIT_ERRORS`, with all sizes multiplied by exp(shift) and their long axes cut. */
function logErrorAt(mesh: Mesh, sizing: OptimalSizing, { maxSize }: VertexBounds, shift: number): number {
  const { dimension } = mesh;
  const { sizes, order, power } = sizing;
  // With h = exp(size + shift + gain), (g·hᵠ)ᵖ = exp(qp·(shift + gain) − d·size). In L∞ there is no gain.
  if (power === Infinity) return order * shift;
  const logs = sizes.map((size, vertex) => {
    const gain = gainAt(sizing, dimension, vertex, Math.log(maxSize[vertex]) - size - shift);
    return order * power * gain - dimension * size;
  });
  return order * shift + logIntegral(mesh, logs, 1) / power;
}

/** The shift of a sizing at which the interpolation error is `error`. */
export function shiftForError(mesh: Mesh, sizing: OptimalSizing, bounds: VertexBounds, error: number): number {
  const wanted = Math.log(error / sizing.unitError);
  let shift = 0;
  // The gains add less than `order` to the slope, so each step at least halves the miss.
  for (let step = 0, miss = Infinity; step < 50 && Math.abs(miss) > 1e-3; step++) {
    miss = logErrorAt(mesh, sizing, bounds, shift) - wanted;
    shift -= miss / sizing.order;
  }
  return shift;
}

/** The longest stretched cells that a field can count on among other fields, in sizes of a uniform mesh. */
const LONGEST_CLAIM = 1.5;
/** The stretch that this allows depends on the sizes, and they on it. */
const CLAIM_ROUNDS = 3;

interface Claim {
  readonly norm: Norm;
  readonly cells: number;
  readonly weights?: Reals;
}

/**
 * The error that a field can claim of a mesh that it shares with others: what it would have on as many cells of its own.
 * Their length is limited, or a field that varies along one axis would claim needles that cut up all the others' cells.
 */
export function fairError(mesh: Mesh, ellipses: ErrorEllipses, { norm, cells, weights }: Claim): number {
  const { dimension } = mesh;
  const measure = cellMeasures(mesh).reduce((sum, part) => sum + part);
  const uniform = (measure / (cells * UNIT_MEASURE[dimension])) ** (1 / dimension);
  const most = 1 + cells ** (1 / dimension);
  let bounds = vertexBounds(mesh, { maxStretch: most });
  for (let round = 1; ; round++) {
    const { sizes, power, order, unitError } = optimalSizing(mesh, ellipses, norm, bounds, weights);
    const mass = logIntegral(mesh, sizes, -dimension);
    const shift = (mass - Math.log(cells * UNIT_MEASURE[dimension])) / dimension;
    if (round === CLAIM_ROUNDS) return unitError * Math.exp(mass / power + order * shift);
    const room = Math.log(LONGEST_CLAIM * uniform) - shift;
    bounds = {
      ...bounds,
      maxStretch: sizes.map((size) => Math.min(most, Math.exp(dimension * Math.max(0, room - size)))),
    };
  }
}
