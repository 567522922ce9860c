import FlatQueue from 'flatqueue';
import type { Indices, Reals } from '../arrays.js';
import { Clusters } from './clusters.js';
import { fiedlerVector, type Graph } from './fiedler.js';

/** The order in which water that rises from the lowest node reaches the others. What is flooded is always connected. */
function floodOrder(graph: Graph, heights: Reals): Indices {
  const lowest = heights.reduce((best, height, node) => (height < heights[best] ? node : best), 0);
  const order = new Int32Array(graph.length);
  const seen = new Uint8Array(graph.length);
  const shore = new FlatQueue<number>();
  seen[lowest] = 1;
  for (let node: number | undefined = lowest, count = 0; node !== undefined; node = shore.pop()) {
    order[count++] = node;
    for (const neighbor of graph[node]) {
      if (!seen[neighbor]) shore.push(neighbor, heights[neighbor]);
      seen[neighbor] = 1;
    }
  }
  return order;
}

/** Lets the water fall to the nodes before `level`, and shows each island as it grows. */
function drain(
  graph: Graph,
  weights: Reals,
  order: Indices,
  level: number,
  look?: (islands: Clusters, level: number) => void,
): Clusters {
  const islands = new Clusters(weights);
  const dry = new Uint8Array(graph.length);
  for (let at = order.length - 1; at >= level; at--) {
    dry[order[at]] = 1;
    for (const neighbor of graph[order[at]]) if (dry[neighbor]) islands.join(order[at], neighbor);
    look?.(islands, at);
  }
  return islands;
}

interface Cut {
  /** The island's weight over what it should have, less 1, in size. */
  readonly miss: number;
  readonly island: readonly boolean[];
}

/** The island, at any level, that suits `taken` of the parts best. All else hangs together through the water. */
function bestIsland(graph: Graph, weights: Reals, heights: Reals, taken: number, parts: number): Cut {
  const order = floodOrder(graph, heights);
  const wanted = (weights.reduce((sum, weight) => sum + weight, 0) * taken) / parts;
  let best = { miss: Infinity, level: order.length - 1 };
  drain(graph, weights, order, 1, (islands, level) => {
    const root = islands.rootOf(order[level]);
    const size = islands.sizes[root];
    const lacking = Math.max(0, taken - size, parts - taken - (graph.length - size));
    const miss = Math.abs(islands.weights[root] / wanted - 1) + parts * lacking;
    if (miss < best.miss) best = { miss, level };
  });
  const islands = drain(graph, weights, order, best.level);
  const root = islands.rootOf(order[best.level]);
  return { miss: best.miss, island: graph.map((_, node) => islands.rootOf(node) === root) };
}

/** Cuts a connected graph across its Fiedler vector into two connected sides: true for that of `taken` of the parts. */
export function bisect(graph: Graph, weights: Reals, taken: number, parts: number): readonly boolean[] {
  const rising = fiedlerVector(graph);
  const falling = rising.map((height) => -height);
  const [one, other] = [rising, falling].map((heights) => bestIsland(graph, weights, heights, taken, parts));
  return (other.miss < one.miss ? other : one).island;
}
