import type { Indices, Reals } from '../../arrays.js';
import { TriangleLocator } from '../../mesh/locate-triangles.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellNeighbors } from '../../mesh/topology.js';
import { tensorMean, type TensorInterpolation, type TensorMean } from '../../metric/interpolation.js';
import type { Metric } from '../../metric/metric.js';
import { STRIDE, type Triangulation } from './triangulation.js';

/** Writes a tensor's Cholesky factor, as the triangulation keeps it. */
function factor(tensors: Reals, at: number, out: Float64Array, to: number): void {
  const a = Math.sqrt(tensors[at]);
  const b = tensors[at + 1] / a;
  const m22 = tensors[at + 2];
  out[to] = a;
  out[to + 1] = b;
  out[to + 2] = Math.sqrt(Math.max(m22 - b * b, Number.EPSILON * m22));
}

/** The input mesh with its metric, which every new or moved vertex reads. */
export class Background {
  private readonly locator: TriangleLocator;
  /** For each vertex, log M = [[m + p, q], [q, m − p]] as m, p, q; taken when first needed, and NaN before. */
  private readonly logarithms: Float64Array;
  /** Absent for log-Euclidean interpolation, which has a faster way. */
  private readonly mean?: TensorMean;
  private readonly point = new Float64Array(2);
  private readonly weights = new Float64Array(3);
  private components: Indices | undefined;

  constructor(
    private readonly input: Mesh,
    private readonly metric: Metric,
    interpolation: TensorInterpolation = 'log-euclidean',
  ) {
    if (interpolation !== 'log-euclidean') this.mean = tensorMean(metric, interpolation, 3);
    this.locator = new TriangleLocator(input);
    this.logarithms = new Float64Array(metric.tensors.length).fill(NaN);
  }

  /** Gives the input's vertices their own metrics. */
  readInput({ points }: Triangulation): void {
    const { tensors } = this.metric;
    for (let vertex = 0; vertex < this.input.vertexCount; vertex++)
      factor(tensors, 3 * vertex, points, STRIDE * vertex + 2);
  }

  /** Sets the metric of a vertex from its place, walking there from its hint. */
  read({ points, hints }: Triangulation, vertex: number): void {
    const { point, weights, logarithms, locator } = this;
    const { cells } = this.input;
    const at = STRIDE * vertex;
    point[0] = points[at];
    point[1] = points[at + 1];
    let cell = locator.walk(point, weights, hints[vertex]);
    if (!locator.arrived) cell = this.nearest(cell);
    hints[vertex] = cell;
    if (this.mean) {
      this.mean(cells, 3 * cell, weights, points, at + 2);
      return factor(points, at + 2, points, at + 2);
    }
    let m = 0;
    let p = 0;
    let q = 0;
    for (let k = 0; k < 3; k++) {
      const corner = 3 * cells[3 * cell + k];
      if (Number.isNaN(logarithms[corner])) this.takeLogarithm(corner);
      m += weights[k] * logarithms[corner];
      p += weights[k] * logarithms[corner + 1];
      q += weights[k] * logarithms[corner + 2];
    }
    // The eigenvalues of M are exp(m ± r), and √det M = exp(m).
    const root = Math.exp(m);
    const r = Math.sqrt(p * p + q * q);
    let m11 = root;
    let m12 = 0;
    if (r > 1e-12) {
      const stretch = Math.exp(r);
      const large = (root * stretch) / (2 * r);
      const small = root / (2 * r * stretch);
      m11 = large * (r + p) + small * (r - p);
      m12 = (large - small) * q;
    }
    const a = Math.sqrt(m11);
    points[at + 2] = a;
    points[at + 3] = m12 / a;
    points[at + 4] = root / a;
  }

  private takeLogarithm(at: number): void {
    const { tensors } = this.metric;
    const m11 = tensors[at];
    const m12 = tensors[at + 1];
    const m22 = tensors[at + 2];
    const half = (m11 - m22) / 2;
    const radius = Math.sqrt(half * half + m12 * m12);
    const large = (m11 + m22) / 2 + radius;
    const small = (m11 / large) * Math.max(m22 - (m12 / m11) * m12, Number.EPSILON * m22);
    const r = radius > 0 ? Math.log(large / small) / 2 : 0;
    this.logarithms[at] = Math.log(large) - r;
    this.logarithms[at + 1] = radius > 0 ? (r * half) / radius : 0;
    this.logarithms[at + 2] = radius > 0 ? (r * m12) / radius : 0;
  }

  /** The cell to read where a walk stopped at `cell`, short of the point. */
  private nearest(cell: number): number {
    if (this.facesPoint(cell)) return cell;
    const components = (this.components ??= componentsOf(this.input));
    return this.locator.nearest(this.point, this.weights, cell, (other) => components[other] === components[cell]);
  }

  /** Whether the point is just beyond a boundary side of the cell, as where a curve bulges out of the input mesh. */
  private facesPoint(cell: number): boolean {
    const { weights } = this;
    const { cells, coordinates } = this.input;
    const distance = this.locator.project(this.point, weights, cell);
    for (let side = 0; side < 3; side++) {
      if (weights[side] > 0 || cellNeighbors(this.input)[3 * cell + side] >= 0) continue;
      const a = 2 * cells[3 * cell + ((side + 1) % 3)];
      const b = 2 * cells[3 * cell + ((side + 2) % 3)];
      const length = Math.hypot(coordinates[b] - coordinates[a], coordinates[b + 1] - coordinates[a + 1]);
      const share = weights[(side + 1) % 3];
      if (distance <= share * (1 - share) * length) return true;
    }
    return false;
  }
}

/** For each cell, the first cell that it is joined to through sides. */
function componentsOf(mesh: Mesh): Indices {
  const neighbors = cellNeighbors(mesh);
  const components = new Int32Array(mesh.cellCount).fill(-1);
  const stack = new Int32Array(mesh.cellCount);
  for (let seed = 0; seed < mesh.cellCount; seed++) {
    if (components[seed] >= 0) continue;
    components[seed] = stack[0] = seed;
    for (let size = 1; size > 0;) {
      const cell = stack[--size];
      for (let side = 3 * cell; side < 3 * cell + 3; side++) {
        if (neighbors[side] < 0 || components[neighbors[side]] >= 0) continue;
        components[neighbors[side]] = seed;
        stack[size++] = neighbors[side];
      }
    }
  }
  return components;
}
