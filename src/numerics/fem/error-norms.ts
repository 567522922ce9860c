import type { Reals } from '../arrays.js';
import { within } from '../failure.js';
import { maxNorm } from '../linalg/vectors.js';
import type { Dimension } from '../mesh/mesh.js';
import type { Sampler } from './coefficient.js';
import { integrateLinearErrors } from './error-linear.js';
import { integrateParts, probingRule, type ErrorSource, type Parts, type RoughPart } from './error-parts.js';
import { ErrorSums, NOISE } from './error-sums.js';
import { lagrange } from './lagrange.js';
import type { Component } from './sample.js';
import type { NodalSpace } from './space.js';
import { CHILDREN, fromPart, quadraticNodes } from '../mesh/subdivision.js';
import { cellsByRegion } from './sweep.js';

/** The true errors of a solution, ready to be spread into a `Solution`. `H1` is the seminorm. */
export interface MeasuredErrors {
  readonly errors: { readonly L2: number; readonly H1: number; readonly L1: number; readonly Linf: number };
  readonly notes: readonly string[];
}

/** The share of a squared norm that may stay in doubt at each level of halving. */
const TOLERANCE = 1e-3;
const MANY_PARTS = 400;
const STEADY = 0.04;
const MAX_PEAKS = 50;
const MAX_LEVELS = 120;
/** Points spent on parts of cells, beyond as many as the cells themselves take. */
const EXTRA_POINTS = 3e6;

function halved(dimension: Dimension, { level, cells, corners }: Parts, chosen: readonly RoughPart[]): Parts {
  const width = dimension + 1;
  const nodes = quadraticNodes(dimension);
  const children = Float64Array.from(CHILDREN[dimension].flatMap((child) => child.flatMap((node) => nodes[node])));
  const count = CHILDREN[dimension].length;
  const next = {
    cells: new Int32Array(chosen.length * count),
    corners: new Float64Array(chosen.length * children.length),
  };
  chosen.forEach(({ index }, i) => {
    next.cells.fill(cells[index], i * count, (i + 1) * count);
    if (corners) fromPart(children, corners, index * width * width, width, next.corners.subarray(i * children.length));
    else next.corners.set(children, i * children.length);
  });
  return { level: level + 1, ...next };
}

function totalOf(sums: ErrorSums, parts: readonly RoughPart[]): ErrorSums {
  const total = new ErrorSums();
  total.add(sums);
  for (const part of parts) total.add(part.sums);
  return total;
}

/**
 * Along a front, the mistakes of many parts cancel long before each is resolved. That stage is reached when halving no
 * longer changes the totals, and the quadrature has found at least the gradient that the jumps of the values call for.
 */
function hasAveragedOut(doubtful: readonly RoughPart[], total: ErrorSums, before: ErrorSums): boolean {
  const change = Math.max(Math.abs(before.gradient / total.gradient - 1), Math.abs(before.square / total.square - 1));
  const surplus = doubtful.reduce((sum, part) => sum + part.sums.gradient - part.leastGradient, 0);
  return doubtful.length >= MANY_PARTS && change < STEADY && surplus >= 0;
}

/** The few parts that are likeliest to hide an error above the largest found. */
function peaksAmong(rough: readonly RoughPart[], { largest }: ErrorSums): RoughPart[] {
  const likely = rough.filter(({ peak }) => peak > 1.005 * largest);
  return likely.sort((a, b) => b.sums.largest - a.sums.largest).slice(0, MAX_PEAKS);
}

/** Adds the error in some cells to `sums`, halving them again and again around singularities and fronts. */
export function integrateAdaptively(source: ErrorSource, cells: ArrayLike<number>, sums: ErrorSums): MeasuredErrors {
  const { dimension, cellCount } = source.space.mesh;
  let allowance = cellCount + EXTRA_POINTS / probingRule(dimension, source.space.basis.degree).weights.length;
  let unresolved = 0;
  let before = new ErrorSums();
  for (let parts: Parts = { level: 0, cells }; parts.cells.length > 0;) {
    const rough = integrateParts(source, parts, sums);
    const total = totalOf(sums, rough);
    const doubtOf = (part: RoughPart): number =>
      Math.max(part.gradientDoubt / total.gradient, part.squareDoubt / total.square);
    const candidates = rough.filter((part) => doubtOf(part) > TOLERANCE / Math.sqrt(rough.length));
    const doubtful = hasAveragedOut(candidates, total, before) ? [] : candidates;
    allowance -= doubtful.length * CHILDREN[dimension].length;
    const chosen = new Set(
      allowance >= 0 && parts.level < MAX_LEVELS ? [...doubtful, ...peaksAmong(rough, total)] : [],
    );
    if (chosen.size === 0) unresolved = doubtful.reduce((sum, part) => sum + doubtOf(part), 0);
    for (const part of rough) if (!chosen.has(part)) sums.add(part.sums, parts.cells[part.index]);
    parts = halved(dimension, parts, [...chosen]);
    before = total;
  }
  return {
    errors: { L2: Math.sqrt(sums.square), H1: Math.sqrt(sums.gradient), L1: sums.absolute, Linf: sums.largest },
    notes:
      unresolved > 0.2
        ? ['the exact solution varies too sharply for this mesh: the true errors are rough, the H1 error above all']
        : [],
  };
}

export interface ErrorOptions extends Component {
  /** The option that holds the exact solution, for messages. Default `exact`. */
  readonly key?: string;
  /** Receives the four figures of `ErrorSums` for each cell. */
  readonly byCell?: Float64Array;
}

/** The norms of the difference between an exact solution and a function of a space. */
export function errorNorms(
  space: NodalSpace,
  weights: Reals,
  exact: Sampler,
  options: ErrorOptions = {},
): MeasuredErrors {
  const { key = 'exact', byCell, ...component } = options;
  const source = { space, weights, exact, noise: NOISE * maxNorm(weights), ...component };
  const { mesh, basis } = space;
  const sums = new ErrorSums(byCell);
  const quick = basis === lagrange(1) && exact.analytic && mesh.dimension === mesh.spaceDimension;
  const cells = quick ? integrateLinearErrors(source, cellsByRegion(mesh), sums) : cellsByRegion(mesh);
  return within({ key }, () => integrateAdaptively(source, cells, sums));
}
