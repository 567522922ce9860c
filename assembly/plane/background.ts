// The input mesh with its metric, which every new or moved vertex reads.
import { NONE, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { meanTensor, nearestCell } from './host';
import { NO_FLAGS, NO_INTEGERS, NO_REALS, Reals, allocate, freeAll, zeros } from '../common/tables';
import { hints, points } from './triangulation';

/** A point this far below zero in a barycentric coordinate still counts as inside. */
const ROUND_OFF = 1e-12;
/** A longer walk is slower than the caller's tree, or is going round in circles. */
const MAX_STEPS = 600;

export let inputCoordinates = NO_REALS;
export let inputTensors = NO_REALS;
export let inputCells = NO_INTEGERS;
export let inputNeighbors = NO_INTEGERS;
export let inputRegions = NO_INTEGERS;
/** For each vertex, log M = [[m + p, q], [q, m − p]] as m, p, q; taken when first needed. */
let logarithms = NO_REALS;
let hasLogarithm = NO_FLAGS;
let isLogEuclidean: bool;

/** The barycentric coordinates of the point that is being read. */
export let weights = NO_REALS;
/** What the caller returns, if it is more than a number. */
export let sample = NO_REALS;

/** Begins a remeshing. The caller then fills the input's tables. */
export function allocateBackground(vertexCount: i32, cellCount: i32, logEuclidean: bool): void {
  freeAll();
  inputCoordinates = allocate<f64>(2 * vertexCount);
  inputTensors = allocate<f64>(3 * vertexCount);
  inputCells = allocate<i32>(3 * cellCount);
  inputNeighbors = allocate<i32>(3 * cellCount);
  inputRegions = allocate<i32>(cellCount);
  logarithms = allocate<f64>(3 * vertexCount);
  hasLogarithm = zeros<u8>(vertexCount);
  weights = allocate<f64>(3);
  sample = allocate<f64>(4);
  isLogEuclidean = logEuclidean;
}

/** Gives a vertex the Cholesky factor of a tensor. */
export function setMetric(vertex: i32, tensors: Reals, at: i32): void {
  const a = sqrt(tensors[at]);
  const b = tensors[at + 1] / a;
  const m22 = tensors[at + 2];
  points[STRIDE * vertex + 2] = a;
  points[STRIDE * vertex + 3] = b;
  points[STRIDE * vertex + 4] = sqrt(max(m22 - b * b, f64.EPSILON * m22));
}

/** The cell that holds a point, walking there from `cell`. Sets `weights`. */
function locate(x: f64, y: f64, cell: i32): i32 {
  for (let step = 0; step < MAX_STEPS; step++) {
    const at = 3 * cell;
    const ax = inputCoordinates[2 * inputCells[at]] - x;
    const ay = inputCoordinates[2 * inputCells[at] + 1] - y;
    const bx = inputCoordinates[2 * inputCells[at + 1]] - x;
    const by = inputCoordinates[2 * inputCells[at + 1] + 1] - y;
    const cx = inputCoordinates[2 * inputCells[at + 2]] - x;
    const cy = inputCoordinates[2 * inputCells[at + 2] + 1] - y;
    const u = bx * cy - by * cx;
    const v = cx * ay - cy * ax;
    const w = ax * by - ay * bx;
    let lowest = -ROUND_OFF * abs(u + v + w);
    if (u >= lowest && v >= lowest && w >= lowest && u + v + w > 0) {
      setWeights(u > 0 ? u : 0, v > 0 ? v : 0, w > 0 ? w : 0);
      return cell;
    }
    let beyond = NONE;
    if (u < lowest && inputNeighbors[at] >= 0) {
      lowest = u;
      beyond = inputNeighbors[at];
    }
    if (v < lowest && inputNeighbors[at + 1] >= 0) {
      lowest = v;
      beyond = inputNeighbors[at + 1];
    }
    if (w < lowest && inputNeighbors[at + 2] >= 0) beyond = inputNeighbors[at + 2];
    if (beyond === NONE) break;
    cell = beyond;
  }
  return nearestCell(cell, x, y);
}

function setWeights(u: f64, v: f64, w: f64): void {
  const scale = 1 / (u + v + w);
  weights[0] = u * scale;
  weights[1] = v * scale;
  weights[2] = w * scale;
}

/** Sets the metric of a vertex from its place. */
export function readMetric(vertex: i32): void {
  const at = STRIDE * vertex;
  const cell = locate(points[at], points[at + 1], hints[vertex]);
  hints[vertex] = cell;
  if (!isLogEuclidean) {
    meanTensor(cell);
    setMetric(vertex, sample, 0);
    return;
  }
  let m: f64 = 0;
  let p: f64 = 0;
  let q: f64 = 0;
  for (let k = 0; k < 3; k++) {
    const corner = inputCells[3 * cell + k];
    if (!hasLogarithm[corner]) takeLogarithm(corner);
    m += weights[k] * logarithms[3 * corner];
    p += weights[k] * logarithms[3 * corner + 1];
    q += weights[k] * logarithms[3 * corner + 2];
  }
  // The eigenvalues of M are exp(m ± r), and √det M = exp(m).
  const root = Math.exp(m);
  const r = sqrt(p * p + q * q);
  let m11 = root;
  let m12: f64 = 0;
  if (r > 1e-12) {
    const stretch = Math.exp(r);
    const large = (root * stretch) / (2 * r);
    const small = root / (2 * r * stretch);
    m11 = large * (r + p) + small * (r - p);
    m12 = (large - small) * q;
  }
  const a = sqrt(m11);
  points[at + 2] = a;
  points[at + 3] = m12 / a;
  points[at + 4] = root / a;
}

function takeLogarithm(vertex: i32): void {
  const at = 3 * vertex;
  hasLogarithm[vertex] = 1;
  const m11 = inputTensors[at];
  const m12 = inputTensors[at + 1];
  const m22 = inputTensors[at + 2];
  const half = (m11 - m22) / 2;
  const radius = sqrt(half * half + m12 * m12);
  const large = (m11 + m22) / 2 + radius;
  const small = (m11 / large) * max(m22 - (m12 / m11) * m12, f64.EPSILON * m22);
  const r = radius > 0 ? Math.log(large / small) / 2 : 0;
  logarithms[at] = Math.log(large) - r;
  logarithms[at + 1] = radius > 0 ? (r * half) / radius : 0;
  logarithms[at + 2] = radius > 0 ? (r * m12) / radius : 0;
}
