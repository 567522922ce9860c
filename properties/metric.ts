import fc from 'fast-check';
import type { Dimension, Mesh } from '../src/numerics/mesh/mesh.js';
import { vertexNeighbors } from '../src/numerics/mesh/topology.js';
import { createEigen, decompose } from '../src/numerics/metric/eigen.js';
import type { Growth } from '../src/numerics/metric/gradation.js';
import { dominates } from '../src/numerics/metric/intersect.js';
import { tensorWidth, type Metric } from '../src/numerics/metric/metric.js';
import { isPositiveDefinite, squaredLength } from '../src/numerics/metric/tensor.js';
import { listOf, meshes, tensors, uniform, type MeshOptions, type TensorOptions } from './arbitraries.js';
import { demand } from './check.js';

type Pair = [Float64Array, Float64Array];

function eigenvalues(dimension: Dimension, tensor: Float64Array): Float64Array {
  const eigen = createEigen();
  decompose(dimension, tensor, 0, eigen);
  return eigen.values.subarray(0, dimension);
}

/** 1 plus what rounding a tensor's entries does to its smallest eigenvalue, with a margin. */
function slackOf(dimension: Dimension, ...all: Float64Array[]): number {
  const conditions = all.map((t) => eigenvalues(dimension, t)).map((e) => Math.max(...e) / Math.min(...e));
  return 1 + 1e-14 * Math.max(10, ...conditions);
}

/** The law that an intersection contains both tensors, in either order, and that nothing smaller in scale does. */
export function intersectionContainsBoth(
  intersect: (a: Float64Array, b: Float64Array) => ArrayLike<number>,
  options: TensorOptions = {},
): fc.IProperty<Pair> {
  const { dimension = 2 } = options;
  return fc.property(tensors(options), tensors(options), (a, b) => {
    const slack = slackOf(dimension, a, b);
    for (const both of [intersect(a, b), intersect(b, a)].map((result) => Float64Array.from(result))) {
      const contains = (factor: number): boolean =>
        [a, b].every((one) => dominates(dimension, both, 0, one, 0, factor));
      demand(contains(slack), `the intersection (${both}) allows a size that one of the tensors does not`);
      demand(!contains(0.999 / slack), `the intersection (${both}) touches neither tensor`);
    }
  });
}

/** The law that an interpolation of tensors stays positive definite and meets its ends. */
export function interpolationMeetsItsEnds(
  interpolate: (a: Float64Array, b: Float64Array, at: number) => ArrayLike<number>,
  options: TensorOptions = {},
): fc.IProperty<[...Pair, number]> {
  const { dimension = 2 } = options;
  return fc.property(tensors(options), tensors(options), uniform(0, 1), (a, b, at) => {
    const between = Float64Array.from(interpolate(a, b, at));
    demand(isPositiveDefinite(dimension, between, 0), `(${between}) is not positive definite`);
    [a, b].forEach((end, share) => {
      const found = Float64Array.from(interpolate(a, b, share));
      const slack = slackOf(dimension, end);
      const close = dominates(dimension, found, 0, end, 0, slack) && dominates(dimension, end, 0, found, 0, slack);
      demand(close, `at ${share} the result is (${found}), not (${end})`);
    });
  });
}

/** A gradation with the ratio β. */
export type Grader = (mesh: Mesh, metric: Metric, ratio: number) => Metric;

type Rough = [{ mesh: Mesh; metric: Metric }, number];

/** Meshes with an unrelated tensor at each vertex, and a ratio. */
function roughMetrics(options: MeshOptions): [fc.Arbitrary<Rough[0]>, fc.Arbitrary<number>] {
  const withMetric = meshes(options).chain((mesh) => {
    const { spaceDimension: dimension, vertexCount: count } = mesh;
    const drawn = listOf(tensors({ dimension, maxRatio: 1e6 }), count);
    return drawn.map((all) => ({
      mesh,
      metric: { dimension, tensors: Float64Array.from(all.flatMap((t) => [...t])) },
    }));
  });
  return [withMetric, uniform(1.05, 3)];
}

/**
 * The law that, after gradation, no size at P exceeds that at a neighbor Q times 1 + l·ln β, within 0.2%.
 * l is the length of PQ in M(Q), or for `physical` growth in Q's smallest size.
 */
export function gradationBoundsGrowth(
  grade: Grader,
  { growth = 'metric', ...options }: MeshOptions & { readonly growth?: Growth } = {},
): fc.IProperty<Rough> {
  return fc.property(...roughMetrics(options), ({ mesh, metric }, ratio) => {
    const { dimension: d, tensors: graded } = grade(mesh, metric, ratio);
    const width = tensorWidth(d);
    const { starts, items } = vertexNeighbors(mesh);
    for (let q = 0; q < mesh.vertexCount; q++) {
      const finest = Math.max(...eigenvalues(d, graded.slice(q * width, (q + 1) * width)));
      for (const p of items.subarray(starts[q], starts[q + 1])) {
        const [x, y, z = 0] = mesh.coordinates
          .subarray(p * d, (p + 1) * d)
          .map((to, i) => to - mesh.coordinates[q * d + i]);
        const squared =
          growth === 'metric' ? squaredLength(d, graded, q * width, x, y, z) : finest * (x * x + y * y + z * z);
        const allowed = 1.002 * (1 + Math.log(ratio) * Math.sqrt(squared));
        demand(
          dominates(d, graded, p * width, graded, q * width, allowed ** 2),
          `sizes grow too fast from ${q} to ${p}`,
        );
      }
    }
  });
}

/** The law that gradation never enlarges a size, in any direction. */
export function gradationNeverEnlarges(grade: Grader, options: MeshOptions = {}): fc.IProperty<Rough> {
  return fc.property(...roughMetrics(options), ({ mesh, metric }, ratio) => {
    const { dimension, tensors: graded } = grade(mesh, metric, ratio);
    for (let vertex = 0, at = 0; vertex < mesh.vertexCount; vertex++, at += tensorWidth(dimension))
      demand(dominates(dimension, graded, at, metric.tensors, at, 1 + 1e-7), `a size has grown at vertex ${vertex}`);
  });
}
