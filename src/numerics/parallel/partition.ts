import type { Indices, Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { maxNorm } from '../linalg/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellNeighbors } from '../mesh/topology.js';
import { Clusters, bisect } from './bisect.js';
import type { Graph } from './fiedler.js';

/** A mesh's cells, divided among parts. */
export interface Partition {
  /** For each cell, its part, from 0. */
  readonly owners: Indices;
  /** For each part, the sum of its squared indicators as a share of all. */
  readonly shares: Reals;
  /** The largest share over the smallest, less 1. */
  readonly imbalance: number;
}

/** Cells with no error weigh this share of the worst, so that they are spread as well. */
const LEAST_WEIGHT = 1e-12;

/** Cells are neighbors across a side. The separate bodies of a mesh are strung together. */
function dualGraph(mesh: Mesh): Graph {
  const neighbors = cellNeighbors(mesh);
  const sets = Array.from({ length: mesh.cellCount }, () => new Set<number>());
  const bodies = new Clusters(new Float64Array(mesh.cellCount));
  const link = (a: number, b: number): void => {
    sets[a].add(b);
    sets[b].add(a);
    bodies.join(a, b);
  };
  neighbors.forEach((other, side) => other >= 0 && link(Math.floor(side / (mesh.dimension + 1)), other));
  for (let cell = 1; cell < mesh.cellCount; cell++)
    if (bodies.rootOf(cell) !== bodies.rootOf(cell - 1)) link(cell - 1, cell);
  return sets.map((set) => [...set]);
}

function subgraph(graph: Graph, nodes: readonly number[]): Graph {
  const numbers = new Map(nodes.map((node, number) => [node, number]));
  return nodes.map((node) => graph[node].flatMap((neighbor) => numbers.get(neighbor) ?? []));
}

function checkInput({ cellCount }: Mesh, indicators: Reals, parts: number): void {
  if (!(Number.isInteger(parts) && parts >= 1 && parts <= cellCount))
    throw invalidInput(`must be a whole number from 1 to the mesh's ${cellCount} cells, not ${parts}`, { key: 'parts' });
  if (indicators.length !== cellCount || !Number.isFinite(maxNorm(indicators)))
    throw invalidInput(`a partition needs a finite indicator for each of the ${cellCount} cells`);
}

/** Recursive spectral bisection into connected parts with equal sums of squared indicators. */
export function partitionByError(mesh: Mesh, indicators: Reals, parts: number): Partition {
  checkInput(mesh, indicators, parts);
  const peak = maxNorm(indicators) || 1;
  const weights = indicators.map((indicator) => (indicator / peak) ** 2 + LEAST_WEIGHT);
  const graph = dualGraph(mesh);
  const owners = new Int32Array(mesh.cellCount);
  const divide = (cells: readonly number[], first: number, count: number): void => {
    if (count === 1) return cells.forEach((cell) => (owners[cell] = first));
    const local = Float64Array.from(cells, (cell) => weights[cell]);
    const inIsland = bisect(subgraph(graph, cells), local, count >> 1, count);
    const [island, rest] = [true, false].map((side) => cells.filter((_, node) => inIsland[node] === side));
    // With a cell or two for each part, no connected cut may have the right counts.
    const taken = Math.max(count - rest.length, Math.min(count >> 1, island.length));
    divide(island, first, taken);
    divide(rest, first + taken, count - taken);
  };
  divide([...graph.keys()], 0, parts);

  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const shares = new Float64Array(parts);
  owners.forEach((part, cell) => (shares[part] += weights[cell] / total));
  return { owners, shares, imbalance: maxNorm(shares) / shares.reduce((a, b) => Math.min(a, b)) - 1 };
}
