import type { Reals } from '../arrays.js';
import { rootIn } from '../mesh/parts.js';

/** Joins sets of nodes, and keeps the weight and the size of each at its root. */
export class Clusters {
  private readonly parents: Int32Array;
  readonly weights: Float64Array;
  readonly sizes: Int32Array;

  constructor(weights: Reals) {
    this.parents = Int32Array.from(weights, (_, node) => node);
    this.weights = weights.slice();
    this.sizes = new Int32Array(weights.length).fill(1);
  }

  rootOf(node: number): number {
    return rootIn(this.parents, node);
  }

  join(a: number, b: number): void {
    const [root, other] = [this.rootOf(a), this.rootOf(b)];
    if (root === other) return;
    this.parents[root] = other;
    this.weights[other] += this.weights[root];
    this.sizes[other] += this.sizes[root];
  }
}
