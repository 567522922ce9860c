import { grown } from '../../arrays.js';
import type { Simplices } from './simplices.js';

/** Simplices to remove, and the cones that replace them: copies of some of them with the apex at one corner. */
export class Plan {
  removed: Int32Array = new Int32Array(64);
  removedCount = 0;
  cones: Int32Array = new Int32Array(64);
  costs: Float64Array = new Float64Array(64);
  coneCount = 0;

  constructor(readonly layer: Simplices) {}

  clear(): void {
    this.removedCount = this.coneCount = 0;
  }

  remove(simplex: number): void {
    if (this.removedCount === this.removed.length)
      this.removed = grown(this.removed, new Int32Array(2 * this.removedCount));
    this.removed[this.removedCount++] = simplex;
  }

  addCone(corner: number, cost = 0): void {
    if (this.coneCount === this.cones.length) {
      this.cones = grown(this.cones, new Int32Array(2 * this.coneCount));
      this.costs = grown(this.costs, new Float64Array(2 * this.coneCount));
    }
    this.costs[this.coneCount] = cost;
    this.cones[this.coneCount++] = corner;
  }

  dropCone(index: number): void {
    this.cones[index] = this.cones[--this.coneCount];
    this.costs[index] = this.costs[this.coneCount];
  }

  /** Replaces the simplices on the edge ab. With a new apex that is a split; with one of their vertices, a swap. */
  replaceEdge(a: number, b: number, apex: number): void {
    const { layer } = this;
    for (let i = 0, count = layer.around(a, b); i < count; i++) {
      const simplex = layer.found[i] >> 2;
      this.remove(simplex);
      if (layer.cornerAt(simplex, apex) >= 0) continue;
      this.addCone(layer.found[i]);
      this.addCone(layer.cornerAt(simplex, b));
    }
  }

  /** Replaces the simplices at a vertex. Those that also hold `partner` vanish, unless `partnerDone` has seen to it. */
  replaceVertex(vertex: number, partner: number, partnerDone = false): void {
    const { layer } = this;
    for (let i = layer.starts[vertex], end = i + layer.sizes[vertex]; i < end; i++) {
      const corner = layer.corners[i];
      const vanishes = partner >= 0 && layer.cornerAt(corner >> 2, partner) >= 0;
      if (!vanishes) this.addCone(corner);
      if (!vanishes || !partnerDone) this.remove(corner >> 2);
    }
  }

  apply(apex: number): void {
    const { layer, removed } = this;
    for (let i = 0; i < this.removedCount; i++) layer.detach(removed[i]);
    for (let i = 0; i < this.coneCount; i++) layer.addCone(this.cones[i], apex, this.costs[i]);
    for (let i = 0; i < this.removedCount; i++) layer.release(removed[i]);
  }
}
