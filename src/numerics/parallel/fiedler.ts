import type { Reals } from '../arrays.js';
import { directSolver } from '../linalg/direct.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { dot, maxNorm, probeVector } from '../linalg/vectors.js';

/** The neighbors of each node. */
export type Graph = readonly (readonly number[])[];

const MAX_STEPS = 40;
/** A cut needs only the order of the entries, so the iteration may stop at this share of change. */
const TOLERANCE = 1e-5;

/** The graph's Laplacian, with a spring at node 0 that fixes the constant and carries no load. */
function groundedLaplacian(graph: Graph): SparseMatrix {
  const rowStarts = new Int32Array(graph.length + 1);
  const columns: number[] = [];
  const values: number[] = [];
  graph.forEach((neighbors, node) => {
    for (const column of [node, ...neighbors].sort((a, b) => a - b)) {
      columns.push(column);
      values.push(column === node ? neighbors.length + Number(node === 0) : -1);
    }
    rowStarts[node + 1] = columns.length;
  });
  return { size: graph.length, rowStarts, columns: Int32Array.from(columns), values: Float64Array.from(values) };
}

function withoutMean(vector: Float64Array): Float64Array {
  const mean = vector.reduce((sum, value) => sum + value, 0) / vector.length;
  const centered = vector.map((value) => value - mean);
  const norm = maxNorm(centered);
  return centered.map((value) => value / norm);
}

/** The eigenvector of a connected graph's Laplacian with the least eigenvalue above 0, by inverse iteration. */
export function fiedlerVector(graph: Graph): Reals {
  const { values, ...pattern } = groundedLaplacian(graph);
  const factor = directSolver.analyze({ pattern, kind: 'positive-definite' }).factor(values);
  let vector = withoutMean(probeVector(graph.length));
  for (let step = 0, change = 1; step < MAX_STEPS && change > TOLERANCE; step++) {
    const next = withoutMean(factor.solve(vector));
    change = 1 - dot(next, vector) ** 2 / (dot(next, next) * dot(vector, vector));
    vector = next;
  }
  return vector;
}
