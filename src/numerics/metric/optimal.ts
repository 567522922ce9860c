import type { Reals } from '../arrays.js';
import type { Norm } from '../estimators/estimator.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { vertexBounds, type VertexBounds } from './bounds.js';
import { UNIT_MEASURE } from './complexity.js';
import type { ErrorEllipses } from './ellipses.js';
import { logIntegral, shapesOf, type Sizing } from './shapes.js';

const POWERS = { H1: 2, L1: 1, L2: 2, Linf: Infinity } as const;

export const isNorm = (name: string): name is Norm => Object.hasOwn(POWERS, name);

/** A sizing under which the error per unit of measure is g·hᵠ, for a mean size h. */
export interface OptimalSizing extends Sizing {
  /** q */
  readonly order: number;
  /** The p of the Lᵖ norm in which the error is summed. */
  readonly power: number;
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
  return { ...shapes, sizes, order, power, stiffness: order * power };
}

/**
 * The error on a regular cell with unit edges, for ellipses that are unit balls. For P1 in the plane they are exact
 * for u = ½|x|²; the others are typical values.
 */
const UNIT_ERRORS = {
  1: { H1: 1 / Math.sqrt(12), L1: 1 / 8, L2: 1 / Math.sqrt(60), Linf: 1 / 6 },
  2: { H1: 0.045, L1: 0.005, L2: 0.006, Linf: 0.011 },
} as const;

/** The shift of a sizing at which the interpolation error of a field of the given degree is `error`. */
export function shiftForError(mesh: Mesh, sizing: OptimalSizing, norm: Norm, degree: 1 | 2, error: number): number {
  // With h = exp(size + shift), (g·hᵠ)ᵖ = exp(qp·shift − d·size).
  const unshifted = logIntegral(mesh, sizing.sizes, -mesh.dimension) / sizing.power;
  return (Math.log(error / UNIT_ERRORS[degree][norm]) - unshifted) / sizing.order;
}

interface Claim {
  readonly norm: Norm;
  readonly cells: number;
  readonly weights?: Reals;
}

/**
 * The error that a field can claim of a mesh that it shares with others: what it would have on as many cells of its own.
 * Their stretch is limited, or a field that varies along one axis would claim needles that cut up all the others' cells.
 */
export function fairError(mesh: Mesh, ellipses: ErrorEllipses, { degree }: Field, claim: Claim): number {
  const { norm, cells, weights } = claim;
  const { dimension } = mesh;
  const bounds = vertexBounds(mesh, { maxStretch: 1 + cells ** (1 / dimension) });
  const { sizes, power, order } = optimalSizing(mesh, ellipses, norm, bounds, weights);
  const mass = logIntegral(mesh, sizes, -dimension);
  const shift = (mass - Math.log(cells * UNIT_MEASURE[dimension])) / dimension;
  return UNIT_ERRORS[degree === 2 ? 2 : 1][norm] * Math.exp(mass / power + order * shift);
}
