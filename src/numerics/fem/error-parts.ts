import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Dimension } from '../mesh/mesh.js';
import { Batch, pointArrays } from './batch.js';
import { describePosition, type Sampler } from './coefficient.js';
import { ErrorSums, SMOOTHNESS } from './error-sums.js';
import { EDGE_ENDS } from './lagrange.js';
import { simplexRule, type Rule } from './quadrature.js';
import { sample, type Component } from './sample.js';
import type { NodalSpace } from './space.js';
import { fromPart, quadraticNodes } from '../mesh/subdivision.js';

/** Simplices within cells, all made by halving equally often. */
export interface Parts {
  readonly level: number;
  readonly cells: ArrayLike<number>;
  /** The barycentric coordinates of each part's corners. Absent for whole cells. */
  readonly corners?: ArrayLike<number>;
}

/** A part in which the error is too rough for the quadrature, and by how much its two squared norms may be off. */
export interface RoughPart {
  readonly index: number;
  readonly sums: ErrorSums;
  /** About what ∫|∇e|² must be, for e to span its range. */
  readonly leastGradient: number;
  readonly gradientDoubt: number;
  readonly squareDoubt: number;
  /** How large |e| may be. */
  readonly peak: number;
}

export interface ErrorSource extends Component {
  readonly space: NodalSpace;
  readonly weights: Reals;
  readonly exact: Sampler;
  /** Differences below this are round-off. */
  readonly noise: number;
  /** c, where the seminorm has a term c·e². */
  readonly potential?: (batch: Batch) => Reals;
}

/** Probes lie this far inside, clear of singular points and of jumps between cells. */
const MARGIN = 1e-3;

/** A quadrature rule, followed by the nodes of a quadratic cell with no weight. */
export function probingRule(dimension: Dimension, degree: 1 | 2): Rule {
  const { points, weights } = simplexRule(dimension, degree === 1 ? 5 : 6);
  const probes = quadraticNodes(dimension).map((node) =>
    node.map((share) => share * (1 - MARGIN) + MARGIN / node.length),
  );
  return {
    points: Float64Array.from([...points, ...probes.flat()]),
    weights: Float64Array.from([...weights, ...probes.map(() => 0)]),
  };
}

/** Removes from a gradient on a surface its part along the normal ∇λ₁ × ∇λ₂. */
function projectOnSurface({ count, barycentricGradients: slopes }: Batch, [, xs, ys, zs]: Float64Array[]): void {
  for (let p = 0, u = 3, v = 6; p < count; p++, u += 9, v += 9) {
    const x = slopes[u + 1] * slopes[v + 2] - slopes[u + 2] * slopes[v + 1];
    const y = slopes[u + 2] * slopes[v] - slopes[u] * slopes[v + 2];
    const z = slopes[u] * slopes[v + 1] - slopes[u + 1] * slopes[v];
    const share = (x * xs[p] + y * ys[p] + z * zs[p]) / (x * x + y * y + z * z);
    xs[p] -= share * x;
    ys[p] -= share * y;
    zs[p] -= share * z;
  }
}

/** Writes the error and its gradient at the points of a batch, whose items have these heights. */
export function sampleError(
  batch: Batch,
  source: ErrorSource,
  heightAt: (point: number) => number,
  error: Float64Array[],
): void {
  const { region, count, position, mesh } = batch;
  sample(batch, source.space, source.weights, error, source);
  const exact = source.exact.withGradient({ region, count, position, heightAt });
  exact.forEach((values, k) => {
    const out = error[k];
    for (let p = 0; p < count; p++) out[p] = values[p] - out[p];
  });
  for (let p = 0; p < count; p++)
    if (!Number.isFinite(error[0][p]))
      throw invalidInput(`it is ${exact[0][p]} at ${describePosition(batch, p, mesh.spaceDimension)}`);
  if (mesh.dimension < mesh.spaceDimension) projectOnSurface(batch, error);
}

/** Adds the points from `first` up to `end`. One where the gradient is undefined, as on a crease, adds no gradient. */
export function addPoints(
  sums: ErrorSums,
  weights: Reals,
  error: Reals[],
  first: number,
  end: number,
  potential?: Reals,
): void {
  const [values, xs, ys, zs] = error;
  for (let p = first; p < end; p++) {
    const size = Math.abs(values[p]);
    const slope = xs[p] * xs[p] + ys[p] * ys[p] + zs[p] * zs[p] + (potential ? potential[p] * size * size : 0);
    if (slope < Infinity) sums.gradient += weights[p] * slope;
    sums.square += weights[p] * size * size;
    sums.absolute += weights[p] * size;
    if (size > sums.largest) sums.largest = size;
  }
}

/** The most by which Simpson's rule on the gradient misses the rise along an edge between the probes from `first`. */
function roughness({ mesh, position }: Batch, error: Reals[], first: number): number {
  const ends = EDGE_ENDS[mesh.dimension];
  let worst = 0;
  for (let e = 0; e < ends.length; e += 2) {
    const a = first + ends[e];
    const b = first + ends[e + 1];
    const m = first + mesh.dimension + 1 + e / 2;
    let rise = 0;
    for (let axis = 0; axis < mesh.spaceDimension; axis++) {
      const x = position[axis];
      const slope = error[1 + axis];
      const bend = 2 * (x[m] - x[a] + (x[m] - x[b]));
      rise += (x[b] - x[a]) * (slope[a] + 4 * slope[m] + slope[b]) + bend * (slope[a] - slope[b]);
    }
    worst = Math.max(worst, Math.abs(error[0][b] - error[0][a] - rise / 6));
  }
  return Number.isNaN(worst) ? Infinity : worst;
}

function rangeOf(values: Reals, first: number, end: number): number {
  let low = Infinity;
  let high = -Infinity;
  for (let p = first; p < end; p++) {
    if (values[p] < low) low = values[p];
    if (values[p] > high) high = values[p];
  }
  return high - low;
}

/** Integrates the error over parts. Those in which it is smooth are added to `smooth`; the others are returned. */
export function integrateParts(source: ErrorSource, { level, cells, corners }: Parts, smooth: ErrorSums): RoughPart[] {
  const { dimension } = source.space.mesh;
  const width = dimension + 1;
  const probeCount = (width * (width + 1)) / 2;
  const scale = 2 ** -level;
  const whole = probingRule(dimension, source.space.basis.degree);
  const rule = { points: Float64Array.from(whole.points), weights: whole.weights.map((w) => w * scale ** dimension) };
  const error = pointArrays(4);
  const rough: RoughPart[] = [];
  const inPart = new ErrorSums();
  const batch = new Batch(source.space, ({ items, starts, ids, weights, position: [xs, ys, zs] }) => {
    sampleError(batch, source, (p) => scale * batch.heightAt(p), error);
    const potential = source.potential?.(batch);
    for (let item = 0; item < items; item++) {
      const first = starts[item];
      const end = starts[item + 1];
      const range = rangeOf(error[0], first, end);
      // A peak that touches no edge shows only as inner values far beyond those at the probes.
      const hidden = range - 8 * rangeOf(error[0], end - probeCount, end);
      const missed = Math.max(roughness(batch, error, end - probeCount), source.space.basis.degree === 1 ? hidden : 0);
      if (missed <= SMOOTHNESS * range + source.noise) {
        inPart.clear();
        addPoints(inPart, weights, error, first, end, potential);
        smooth.add(inPart, cells[ids[item]]);
        continue;
      }
      const sums = new ErrorSums();
      addPoints(sums, weights, error, first, end, potential);
      const height = scale * batch.heightAt(first);
      const divisible = height > 1e-11 * (Math.abs(xs[first]) + Math.abs(ys[first]) + Math.abs(zs[first]));
      const share = divisible ? Math.min(1, missed / range) : 0;
      let measure = 0;
      for (let p = first; p < end; p++) measure += weights[p];
      const leastGradient = measure * (range / height) ** 2;
      const gradientDoubt = share * Math.max(sums.gradient, leastGradient);
      const squareDoubt = share * measure * range * sums.largest;
      const peak = sums.largest + (Math.sqrt(share) * range) / 2;
      rough.push({ index: ids[item], sums, leastGradient, gradientDoubt, squareDoubt, peak });
    }
  });
  for (let index = 0; index < cells.length; index++) {
    if (corners) fromPart(whole.points, corners, index * width * width, width, rule.points);
    batch.add(index, cells[index], rule);
  }
  batch.flush();
  return rough;
}
