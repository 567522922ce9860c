import fc from 'fast-check';
import { unwrap } from '../src/numerics/failure.js';
import { box } from '../src/numerics/mesh/box.js';
import { boundsOf } from '../src/numerics/mesh/measure.js';
import { meshOf, type Dimension, type Mesh } from '../src/numerics/mesh/mesh.js';
import { CELL_SIDES, cellNeighbors } from '../src/numerics/mesh/topology.js';
import { tensorWidth, type Metric } from '../src/numerics/metric/metric.js';

/** Numbers spread evenly over a range; `fc.double` crowds around zero. */
export const uniform = (min: number, max: number): fc.Arbitrary<number> =>
  fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })).map((step) => min + ((max - min) * step) / 2 ** 30);

export const listOf = <A>(item: fc.Arbitrary<A>, length: number): fc.Arbitrary<A[]> =>
  fc.array(item, { minLength: length, maxLength: length });

/** R·diag(eigenvalues)·Rᵀ in Medit's order, where R turns by one angle in each coordinate plane. */
function turned(eigenvalues: readonly number[], angles: readonly number[]): number[] {
  const axes = eigenvalues.map((_, i) => eigenvalues.map((_, j): number => (i === j ? 1 : 0)));
  for (let j = 1, plane = 0; j < axes.length; j++) {
    for (let i = 0; i < j; i++, plane++) {
      const [cos, sin] = [Math.cos(angles[plane]), Math.sin(angles[plane])];
      for (const axis of axes) [axis[i], axis[j]] = [cos * axis[i] - sin * axis[j], sin * axis[i] + cos * axis[j]];
    }
  }
  const entry = (i: number, j: number): number => axes.reduce((sum, e, k) => sum + eigenvalues[k] * e[i] * e[j], 0);
  return axes.flatMap((_, j) => Array.from({ length: j + 1 }, (_, i) => entry(i, j)));
}

export interface TensorOptions {
  /** Default 2. */
  readonly dimension?: Dimension;
  /** The largest ratio of two eigenvalues. Default 1e12. */
  readonly maxRatio?: number;
}

/** Symmetric positive-definite tensors in Medit's order, of any direction and of magnitudes 1e-6 to 1e6. */
export function tensors({ dimension = 2, maxRatio = 1e12 }: TensorOptions = {}): fc.Arbitrary<Float64Array> {
  const exponent = fc.oneof({ weight: 4, arbitrary: uniform(0, 1) }, fc.constantFrom(0, 1));
  const angle = fc.oneof({ weight: 6, arbitrary: uniform(0, Math.PI) }, fc.constant(0));
  return fc
    .tuple(uniform(-6, 6), listOf(exponent, dimension), listOf(angle, 3))
    .map(([magnitude, exponents, angles]) => {
      const eigenvalues = exponents.map((share) => 10 ** magnitude * maxRatio ** (share - 0.5));
      return Float64Array.from(turned(eigenvalues, angles));
    });
}

export interface MeshOptions {
  /** Default 2. */
  readonly dimension?: Dimension;
  /** Default 6 in the plane, 3 in space. */
  readonly maxSteps?: number;
}

/** Splits a box's grid at one of its planes of constant x: the part beyond is region 2, and the plane label 7. */
function inTwoRegions(grid: Mesh, x: number): Mesh {
  const { dimension, cells, coordinates } = grid;
  const width = dimension + 1;
  const regions = grid.regions.map((_, cell) =>
    cells.subarray(cell * width, (cell + 1) * width).some((vertex) => coordinates[vertex * dimension] > x) ? 2 : 1,
  );
  const facets = [...grid.facets];
  const labels = [...grid.labels];
  cellNeighbors(grid).forEach((neighbor, side) => {
    const cell = Math.floor(side / width);
    if (neighbor < 0 || regions[cell] >= regions[neighbor]) return;
    facets.push(...CELL_SIDES[dimension][side % width].map((k) => cells[cell * width + k]));
    labels.push(7);
  });
  return meshOf({ ...grid, regions, facets: Int32Array.from(facets), labels: Int32Array.from(labels) });
}

/**
 * Irregular meshes of sheared boxes with sides of about 1, labelled like a `box`, in one or two regions.
 * They are bare: all their facets are flat, but no geometry says so.
 */
export function meshes({ dimension = 2, maxSteps = dimension === 2 ? 6 : 3 }: MeshOptions = {}): fc.Arbitrary<Mesh> {
  return listOf(fc.integer({ min: 2, max: maxSteps }), dimension).chain((steps) => {
    const origin = steps.map(() => 0);
    const grid = { ...unwrap(box(origin, steps, { cells: steps })), geometry: undefined };
    // These shifts, in steps of the grid, are too small to turn a cell over.
    const shifts = listOf(dimension === 2 ? uniform(-0.16, 0.16) : uniform(-0.1, 0.1), grid.coordinates.length);
    const shape = fc.tuple(
      listOf(uniform(0.5, 2), dimension),
      uniform(-0.5, 0.5),
      fc.integer({ min: 1, max: steps[0] }),
    );
    return fc.tuple(shifts, shape).map(([shift, [lengths, shear, cut]]) => {
      const coordinates = grid.coordinates.map((step, i) => {
        const axis = i % dimension;
        const pinned = step === 0 || step === steps[axis] || (axis === 0 && step === cut);
        return ((pinned ? step : step + shift[i]) / steps[axis]) * lengths[axis];
      });
      for (let i = 0; i < coordinates.length; i += dimension) coordinates[i] += shear * coordinates[i + 1];
      return meshOf({ ...inTwoRegions(grid, cut), coordinates });
    });
  });
}

export interface MetricOptions {
  /** The range of sizes, as shares of the mesh's diagonal. Default 0.02 to 0.5 in the plane, 0.1 to 0.6 in space. */
  readonly sizes?: readonly [number, number];
}

/** Metrics on a mesh whose sizes and directions vary smoothly, as plane waves. */
export function metricFields(mesh: Mesh, options: MetricOptions = {}): fc.Arbitrary<Metric> {
  const { spaceDimension: dimension, coordinates, vertexCount } = mesh;
  const [smallest, largest] = options.sizes ?? (dimension === 2 ? [0.02, 0.5] : [0.1, 0.6]);
  const { diagonal } = boundsOf(mesh);
  const waves = listOf(listOf(uniform(-4, 4), dimension + 1), dimension + 3);
  return waves.map((drawn) => {
    const entries = new Float64Array(vertexCount * tensorWidth(dimension));
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const phases = drawn.map(([start, ...slopes]) =>
        slopes.reduce((sum, slope, axis) => sum + (slope * coordinates[vertex * dimension + axis]) / diagonal, start),
      );
      const sizes = phases
        .slice(3)
        .map((phase) => diagonal * smallest * (largest / smallest) ** (Math.sin(phase) ** 2));
      const eigenvalues = sizes.map((size) => size ** -2);
      entries.set(turned(eigenvalues, phases), vertex * tensorWidth(dimension));
    }
    return { dimension, tensors: entries };
  });
}

/** A random mesh with a random metric on it. */
export const meshesWithMetrics = (
  options: MeshOptions & MetricOptions = {},
): fc.Arbitrary<{ mesh: Mesh; metric: Metric }> =>
  meshes(options).chain((mesh) => metricFields(mesh, options).map((metric) => ({ mesh, metric })));
