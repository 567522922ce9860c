import type { Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import type { VertexBounds } from './bounds.js';
import { searchFamily } from './budget.js';
import { CELLS_PER_VERTEX, UNIT_MEASURE, integrateDensity } from './complexity.js';
import { compose, createEigen, decompose } from './eigen.js';
import { tensorWidth, type Metric } from './metric.js';
import { vertexNormals } from '../mesh/normals.js';
import { projectOnPlane, trace } from './tensor.js';

/** Ellipses at the vertices, split into shape and size. Logarithms keep sizes of 1e-30 and their powers in range. */
export interface Shapes {
  /** Unit vectors of `spaceDimension` numbers, along the longest axis first. A surface's normal comes last. */
  readonly axes: Reals;
  /** For each of the mesh's dimensions, ln of the semi-axis over the geometric mean of all. */
  readonly stretches: Reals;
  /** ln of the geometric mean of the semi-axes. */
  readonly sizes: Reals;
}

/** Where a tensor vanishes, it counts as this share of the mean of all. */
const NEGLIGIBLE = 1e-20;

/** The ellipses xᵀAx = 1 of semidefinite tensors A, with their long axes cut to the allowed stretch. */
export function shapesOf(mesh: Mesh, tensors: Reals, maxStretch: Reals): Shapes {
  const { dimension, spaceDimension: d, vertexCount } = mesh;
  const width = tensorWidth(d);
  const normals = dimension < d ? vertexNormals(mesh) : undefined;
  const axes = new Float64Array(vertexCount * d * d);
  const stretches = new Float64Array(vertexCount * dimension);
  const sizes = new Float64Array(vertexCount);
  // A mean of square roots, so that a singularity does not lift the floor everywhere.
  let typical = 0;
  for (let at = 0; at < tensors.length; at += width) typical += trace(d, tensors, at) ** 0.25 / vertexCount;
  const floor = NEGLIGIBLE * typical ** 4 || 1;
  const tensor = new Float64Array(6);
  const eigen = createEigen();
  const { values, vectors } = eigen;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let i = 0; i < width; i++) tensor[i] = tensors[vertex * width + i];
    if (normals) projectOnPlane(tensor, 0, normals, 3 * vertex, 2 * trace(3, tensor, 0) + floor);
    decompose(d, tensor, 0, eigen);
    const at = vertex * dimension;
    for (let k = 0; k < d; k++) {
      let rank = 0;
      for (let j = 0; j < d; j++) if (values[j] < values[k] || (values[j] === values[k] && j < k)) rank++;
      for (let axis = 0; axis < d; axis++) axes[(vertex * d + rank) * d + axis] = vectors[3 * k + axis];
      if (rank < dimension) stretches[at + rank] = values[k];
    }
    const lowest = Math.max(floor, stretches[at + dimension - 1] / (maxStretch[vertex] * maxStretch[vertex]));
    for (let k = 0; k < dimension; k++) {
      stretches[at + k] = -Math.log(Math.max(stretches[at + k], lowest)) / 2;
      sizes[vertex] += stretches[at + k] / dimension;
    }
    for (let k = 0; k < dimension; k++) stretches[at + k] -= sizes[vertex];
  }
  return { axes, stretches, sizes };
}

/** Shapes with the sizes that equidistribute an error, up to a common factor. */
export interface Sizing extends Shapes {
  /** The power of the size by which a cell's error grows besides its measure; 0 where the measure is to be kept. */
  readonly stiffness: number;
  /** Turns a vertex's scaled size into the one to ask for. */
  readonly adjust?: (vertex: number, size: number) => number;
}

/**
 * Where the largest size cuts a vertex's axis, ln of the factor by which the others grow until the cell has its share of
 * the error again: otherwise a one-dimensional layer would get needles without number. `room` is ln(largest ÷ mean size).
 */
export function gainAt({ stretches, stiffness }: Sizing, dimension: number, vertex: number, room: number): number {
  let gain = 0;
  for (let k = 0, at = vertex * dimension, lost = 0; k < dimension - 1 && stretches[at + k] + gain > room; k++) {
    lost += stretches[at + k] - room;
    gain = lost / (dimension - k - 1 + stiffness);
  }
  return gain;
}

/** The metric with all sizes multiplied by exp(shift), and cut to the largest. */
export function metricOfSizing(mesh: Mesh, sizing: Sizing, { maxSize }: VertexBounds, shift: number): Metric {
  const { dimension, spaceDimension: d, vertexCount } = mesh;
  const { axes, stretches, sizes, adjust } = sizing;
  const width = tensorWidth(d);
  const tensors = new Float64Array(vertexCount * width);
  const eigen = createEigen();
  const { values, vectors } = eigen;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const free = sizes[vertex] + shift;
    const size = adjust ? adjust(vertex, free) : free;
    const largest = Math.log(maxSize[vertex]);
    const at = vertex * dimension;
    const gain = gainAt(sizing, dimension, vertex, largest - size);
    for (let k = 0; k < d; k++) {
      // Across a surface the size is the longest along it, so that curvature does not lengthen edges.
      values[k] = k < dimension ? Math.exp(-2 * Math.min(size + stretches[at + k] + gain, largest)) : values[0];
      for (let axis = 0; axis < d; axis++) vectors[3 * k + axis] = axes[(vertex * d + k) * d + axis];
    }
    compose(d, eigen, tensors, vertex * width);
  }
  return { dimension: d, tensors };
}

/** ln ∫exp(power·size), without overflow. */
export function logIntegral(mesh: Mesh, sizes: Reals, power: number): number {
  let peak = -Infinity;
  for (let vertex = 0; vertex < sizes.length; vertex++) peak = Math.max(peak, power * sizes[vertex]);
  const density = new Float64Array(sizes.length);
  for (let vertex = 0; vertex < sizes.length; vertex++) density[vertex] = Math.exp(power * sizes[vertex] - peak);
  return peak + Math.log(integrateDensity(mesh, density));
}

/** The member of a sizing's family that has about so many vertices, before constraints. */
export function metricWithVertices(mesh: Mesh, sizing: Sizing, bounds: VertexBounds, vertices: number): Metric {
  const { dimension } = mesh;
  const wanted = vertices * CELLS_PER_VERTEX[dimension] * UNIT_MEASURE[dimension];
  const guess = (logIntegral(mesh, sizing.sizes, -dimension) - Math.log(wanted)) / dimension;
  return searchFamily(mesh, (shift) => metricOfSizing(mesh, sizing, bounds, guess + shift), vertices, 0.05).metric;
}
