import type { Indices, Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import { BATCH_SIZE, pointArrays } from './batch.js';
import type { ErrorSource } from './error-parts.js';
import { ErrorSums, SMOOTHNESS } from './error-sums.js';
import { EDGE_ENDS } from './lagrange.js';
import { simplexRule } from './quadrature.js';
import { barycentricGradients } from './simplex-map.js';

/** The exact solution's cubic part along an edge may be this share of the error; its square is then what is missed. */
const CUBIC_SHARE = 0.06;

/** Writes the exact solution and its gradient, four numbers each, at the vertices and then the middles of edges of some cells. */
function sampleNodes(
  { space: { mesh }, exact }: ErrorSource,
  cells: Indices,
  samples: Float64Array,
  sampledIn: Int32Array,
  stamp: number,
): void {
  const { coordinates, dimension, vertexCount } = mesh;
  const { vertices, ofCells } = edgesOf(mesh);
  const position = pointArrays(3);
  const nodes = new Int32Array(BATCH_SIZE);
  let count = 0;
  const flush = (): void => {
    exact.withGradient({ region: mesh.regions[cells[0]], count, position, heightAt: () => 0 }).forEach((values, k) => {
      for (let p = 0; p < count; p++) samples[4 * nodes[p] + k] = values[p];
    });
    count = 0;
  };
  const add = (node: number, a: number, b: number): void => {
    sampledIn[node] = stamp;
    for (let axis = 0; axis < dimension; axis++)
      position[axis][count] = (coordinates[a * dimension + axis] + coordinates[b * dimension + axis]) / 2;
    nodes[count++] = node;
    if (count === BATCH_SIZE) flush();
  };
  const [width, edges] = [dimension + 1, EDGE_ENDS[dimension].length / 2];
  for (let i = 0; i < cells.length; i++) {
    for (let at = cells[i] * width, end = at + width; at < end; at++)
      if (sampledIn[mesh.cells[at]] !== stamp) add(mesh.cells[at], mesh.cells[at], mesh.cells[at]);
    for (let at = cells[i] * edges, end = at + edges; at < end; at++)
      if (sampledIn[vertexCount + ofCells[at]] !== stamp)
        add(vertexCount + ofCells[at], vertices[2 * ofCells[at]], vertices[2 * ofCells[at] + 1]);
  }
  flush();
}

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

/** Sets `sums` to the integrals of the quadratic that interpolates the error, and of those that interpolate its gradient. */
function integrateQuadratic(error: Reals, table: Reals, weights: Reals, measure: number, sums: ErrorSums): void {
  let gradient = 0;
  let square = 0;
  let absolute = 0;
  let largest = 0;
  for (let q = 0, at = 0; q < weights.length; q++) {
    let e = 0;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 0; i < error.length; i += 4) {
      const share = table[at++];
      e += share * error[i];
      x += share * error[i + 1];
      y += share * error[i + 2];
      z += share * error[i + 3];
    }
    gradient += weights[q] * (x * x + y * y + z * z);
    square += weights[q] * e * e;
    absolute += weights[q] * Math.abs(e);
    if (Math.abs(e) > largest) largest = Math.abs(e);
  }
  for (let i = 0; i < error.length; i += 4) if (Math.abs(error[i]) > largest) largest = Math.abs(error[i]);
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
export function integrateLinearErrors(source: ErrorSource, cells: Indices, sums: ErrorSums): number[] {
  const { mesh } = source.space;
  const sampledIn = new Int32Array(mesh.vertexCount + edgesOf(mesh).count);
  const samples = new Float64Array(4 * sampledIn.length);
  const others: number[] = [];
  for (let first = 0, end = 0; first < cells.length; first = end) {
    while (end < cells.length && mesh.regions[cells[end]] === mesh.regions[cells[first]]) end++;
    sampleNodes(source, cells.subarray(first, end), samples, sampledIn, end);
    integrateRegion(source, cells.subarray(first, end), samples, sums, others);
  }
  return others;
}
