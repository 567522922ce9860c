import type { Indices, Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { maxNorm } from '../linalg/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import { bisect } from './bisect.js';
import { dualGraph, type DualGraph } from './dual-graph.js';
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
/** Parts count as equal up to this. */
export const MAX_IMBALANCE = 0.1;

function subgraph(graph: Graph, nodes: readonly number[]): Graph {
  const numbers = new Map(nodes.map((node, number) => [node, number]));
  return nodes.map((node) => graph[node].flatMap((neighbor) => numbers.get(neighbor) ?? []));
}

function checkInput({ cellCount }: Mesh, indicators: Reals, parts: number): void {
  if (!(Number.isInteger(parts) && parts >= 1 && parts <= cellCount))
    throw invalidInput(`must be a whole number from 1 to the mesh's ${cellCount} cells, not ${parts}`, {
      key: 'parts',
    });
  if (indicators.length !== cellCount || !Number.isFinite(maxNorm(indicators)))
    throw invalidInput(`a partition needs a finite indicator for each of the ${cellCount} cells`);
}

function bisected({ graph, nodes }: DualGraph, indicators: Reals, parts: number): Partition {
  const peak = maxNorm(indicators) || 1;
  const weights = new Float64Array(graph.length);
  nodes.forEach((node, cell) => (weights[node] += (indicators[cell] / peak) ** 2 + LEAST_WEIGHT));
  const owners = new Int32Array(graph.length);
  const divide = (members: readonly number[], first: number, count: number): void => {
    if (count === 1) return members.forEach((node) => (owners[node] = first));
    const local = Float64Array.from(members, (node) => weights[node]);
    const inIsland = bisect(subgraph(graph, members), local, count >> 1, count);
    const [island, rest] = [true, false].map((side) => members.filter((_, at) => inIsland[at] === side));
    // With a cell or two for each part, no connected cut may have the right counts.
    const taken = Math.max(count - rest.length, Math.min(count >> 1, island.length));
    divide(island, first, taken);
    divide(rest, first + taken, count - taken);
  };
  divide([...graph.keys()], 0, parts);

  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const shares = new Float64Array(parts);
  owners.forEach((part, node) => (shares[part] += weights[node] / total));
  const imbalance = maxNorm(shares) / shares.reduce((a, b) => Math.min(a, b)) - 1;
  return { owners: nodes.map((node) => owners[node]), shares, imbalance };
}

/** Recursive spectral bisection into connected parts with equal sums of squared indicators. */
export function partitionByError(mesh: Mesh, indicators: Reals, parts: number): Partition {
  checkInput(mesh, indicators, parts);
  const fanned = dualGraph(mesh, true);
  const aroundFans = fanned.graph.length >= parts ? bisected(fanned, indicators, parts) : undefined;
  if (aroundFans && (aroundFans.imbalance <= MAX_IMBALANCE || fanned.graph.length === mesh.cellCount))
    return aroundFans;
  return bisected(dualGraph(mesh, false), indicators, parts);
}
