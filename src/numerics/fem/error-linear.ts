import type { Indices, Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import type { ErrorSource } from './error-parts.js';
import { ErrorSums, SMOOTHNESS } from './error-sums.js';
import { EDGE_ENDS } from './lagrange.js';
import { NodeSamples } from './node-samples.js';
import { simplexRule } from './quadrature.js';
import { barycentricGradients } from './simplex-map.js';

/** The exact solution's cubic part along an edge may be this share of the error; its square is then what is missed. */
const CUBIC_SHARE = 0.06;

/** For each point of a rule, the quadratic Lagrange basis there. */
function quadraticTable({ dimension }: Mesh, points: Reals): Float64Array {
  const ends = EDGE_ENDS[dimension];
  const table: number[] = [];
  for (let at = 0; at < points.length; at += dimension + 1) {
    for (let k = 0; k <= dimension; k++) table.push(points[at + k] * (2 * points[at + k] - 1));
    for (let e = 0; e < ends.length; e += 2) table.push(4 * points[at + ends[e]] * points[at + ends[e + 1]]);
  }
  return Float64Array.from(table);
}

/** Whether the error, given with its gradient at a cell's quadratic nodes, is close to a quadratic along each edge. */
function isQuadratic(dimension: 2 | 3, corners: Reals, error: Reals, noise: number): boolean {
  const ends = EDGE_ENDS[dimension];
  let bulge = 0;
  let cubic = 0;
  let missed = 0;
  for (let e = 0; e < ends.length; e += 2) {
    const a = 4 * ends[e];
    const b = 4 * ends[e + 1];
    const m = 4 * (dimension + 1) + 2 * e;
    let atEnds = 0;
    let atMiddle = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const step = corners[ends[e + 1] * dimension + axis] - corners[ends[e] * dimension + axis];
      atEnds += step * (error[a + 1 + axis] + error[b + 1 + axis]);
      atMiddle += step * error[m + 1 + axis];
    }
    bulge = Math.max(bulge, Math.abs(error[m] - (error[a] + error[b]) / 2));
    cubic = Math.max(cubic, Math.abs(atEnds - 2 * atMiddle) / 31);
    missed = Math.max(missed, Math.abs(error[b] - error[a] - (atEnds + 4 * atMiddle) / 6));
  }
  return cubic <= CUBIC_SHARE * bulge + noise && missed <= SMOOTHNESS * bulge + noise;
}

/** The mean square, over a triangle, of the quadratic with the values `nodes[k]`, `nodes[4 + k]`, …; P2's mass matrix. */
function meanSquareInTriangle(nodes: Reals, k: number): number {
  const a = nodes[k];
  const b = nodes[4 + k];
  const c = nodes[8 + k];
  const bc = nodes[12 + k];
  const ca = nodes[16 + k];
  const ab = nodes[20 + k];
  const atCorners = a * (3 * a - b - 4 * bc) + b * (3 * b - c - 4 * ca) + c * (3 * c - a - 4 * ab);
  return (atCorners + 16 * (bc * (bc + ca) + ca * (ca + ab) + ab * (ab + bc))) / 90;
}

/** The same over a tetrahedron, by a rule. */
function meanSquareByRule(nodes: Reals, k: number, table: Reals, weights: Reals): number {
  let mean = 0;
  for (let q = 0, at = 0; q < weights.length; q++) {
    let value = 0;
    for (let i = k; i < nodes.length; i += 4) value += table[at++] * nodes[i];
    mean += weights[q] * value * value;
  }
  return mean;
}

/** Sets `sums` to the integrals of the quadratic that interpolates the error, and of those that interpolate its gradient. */
function integrateQuadratic(error: Reals, table: Reals, weights: Reals, measure: number, sums: ErrorSums): void {
  const isTriangle = error.length === 24;
  let square = 0;
  let absolute = 0;
  let largest = 0;
  for (let q = 0, at = 0; q < weights.length; q++, at += 6) {
    let e = table[at] * error[0] + table[at + 1] * error[4] + table[at + 2] * error[8];
    e += table[at + 3] * error[12] + table[at + 4] * error[16] + table[at + 5] * error[20];
    for (let i = 24; i < error.length; i += 4) e += table[6 + at++] * error[i];
    square += weights[q] * e * e;
    absolute += weights[q] * Math.abs(e);
    largest = Math.max(largest, Math.abs(e));
  }
  for (let i = 0; i < error.length; i += 4) largest = Math.max(largest, Math.abs(error[i]));
  let gradient = 0;
  if (isTriangle) gradient = meanSquareInTriangle(error, 1) + meanSquareInTriangle(error, 2);
  else for (let k = 1; k <= 3; k++) gradient += meanSquareByRule(error, k, table, weights);
  sums.gradient = measure * gradient;
  sums.square = measure * square;
  sums.absolute = measure * absolute;
  sums.largest = largest;
}

function integrateRegion(source: ErrorSource, cells: Indices, samples: Reals, sums: ErrorSums, others: number[]): void {
  const { weights, noise, components = 1, component = 0 } = source;
  const { mesh } = source.space;
  const { dimension, coordinates, vertexCount } = mesh;
  const { ofCells } = edgesOf(mesh);
  const ends = EDGE_ENDS[dimension];
  const [width, edges] = [dimension + 1, ends.length / 2];
  const rule = simplexRule(dimension, 5);
  const table = quadraticTable(mesh, rule.points);
  const [corners, slopes, values, error] = [12, 12, 4, 4 * (width + edges)].map((length) => new Float64Array(length));
  const inCell = new ErrorSums();
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    for (let k = 0; k < width; k++) {
      const vertex = mesh.cells[cell * width + k];
      values[k] = weights[vertex * components + component];
      for (let axis = 0; axis < dimension; axis++)
        corners[k * dimension + axis] = coordinates[vertex * dimension + axis];
    }
    const measure = barycentricGradients(mesh, corners, slopes);
    let x = 0;
    let y = 0;
    let z = 0;
    for (let k = 1; k < width; k++) {
      x += (values[k] - values[0]) * slopes[k * dimension];
      y += (values[k] - values[0]) * slopes[k * dimension + 1];
      if (dimension === 3) z += (values[k] - values[0]) * slopes[k * dimension + 2];
    }
    for (let k = 0; k < width + edges; k++) {
      const e = k - width;
      const from = 4 * (e < 0 ? mesh.cells[cell * width + k] : vertexCount + ofCells[cell * edges + e]);
      error[4 * k] = samples[from] - (e < 0 ? values[k] : (values[ends[2 * e]] + values[ends[2 * e + 1]]) / 2);
      error[4 * k + 1] = samples[from + 1] - x;
      error[4 * k + 2] = samples[from + 2] - y;
      error[4 * k + 3] = samples[from + 3] - z;
    }
    integrateQuadratic(error, table, rule.weights, measure, inCell);
    if (inCell.gradient + inCell.square < Infinity && isQuadratic(dimension, corners, error, noise))
      sums.add(inCell, cell);
    else others.push(cell);
  }
}

/**
 * The quick way for P1: where the error is nearly quadratic, the exact solution at the vertices and the middles of edges
 * determines it, and cells share those. Takes cells sorted by region, and returns those that need quadrature.
 */
export function integrateLinearErrors(source: ErrorSource, cells: Indices, sums: ErrorSums): Indices {
  const { mesh } = source.space;
  const samples = new NodeSamples(source);
  const others: number[] = [];
  for (let first = 0, end = 0; first < cells.length; first = end) {
    while (end < cells.length && mesh.regions[cells[end]] === mesh.regions[cells[first]]) end++;
    samples.take(cells.subarray(first, end));
    integrateRegion(source, cells.subarray(first, end), samples.values, sums, others);
  }
  return Int32Array.from(others);
}
