import type { Indices } from '../arrays.js';
import { edgesOf } from '../mesh/topology.js';
import { BATCH_SIZE, pointArrays } from './batch.js';
import type { ErrorSource } from './error-parts.js';

/** The exact solution and its gradient, four numbers each, at the vertices and then at the middles of the edges. */
export class NodeSamples {
  readonly values: Float64Array;
  /** For each node, the last call of `take` that it was sampled in: a formula may differ from region to region. */
  private readonly sampledIn: Int32Array;
  private calls = 0;
  private readonly nodes: Int32Array;
  private readonly position = pointArrays(3);

  constructor(private readonly source: ErrorSource) {
    const { mesh } = source.space;
    this.sampledIn = new Int32Array(mesh.vertexCount + edgesOf(mesh).count);
    this.nodes = new Int32Array(this.sampledIn.length);
    this.values = new Float64Array(4 * this.sampledIn.length);
  }

  /** Samples the nodes of some cells of one region. */
  take(cells: Indices): void {
    const { mesh } = this.source.space;
    this.calls++;
    const vertices = this.list(cells, mesh.cells, 0, 0);
    const count = this.list(cells, edgesOf(mesh).ofCells, mesh.vertexCount, vertices);
    for (let first = 0; first < count; first += BATCH_SIZE)
      this.sample(this.nodes.subarray(first, Math.min(first + BATCH_SIZE, count)), mesh.regions[cells[0]]);
  }

  /** Appends to the first `count` nodes those of the cells' rows in `table` that are new, and returns the new count. */
  private list(cells: Indices, table: Indices, offset: number, count: number): number {
    const { nodes, sampledIn, calls } = this;
    const width = table.length / this.source.space.mesh.cellCount;
    for (let i = 0; i < cells.length; i++)
      for (let at = cells[i] * width, end = at + width; at < end; at++) {
        if (sampledIn[offset + table[at]] !== calls) nodes[count++] = offset + table[at];
        sampledIn[offset + table[at]] = calls;
      }
    return count;
  }

  private sample(nodes: Indices, region: number): void {
    const { position, values } = this;
    const { space, exact } = this.source;
    const { coordinates, dimension, vertexCount } = space.mesh;
    const { vertices } = edgesOf(space.mesh);
    const [xs, ys, zs] = position;
    for (let p = 0; p < nodes.length; p++) {
      const edge = nodes[p] - vertexCount;
      const a = dimension * (edge < 0 ? nodes[p] : vertices[2 * edge]);
      const b = dimension * (edge < 0 ? nodes[p] : vertices[2 * edge + 1]);
      xs[p] = (coordinates[a] + coordinates[b]) / 2;
      ys[p] = (coordinates[a + 1] + coordinates[b + 1]) / 2;
      if (dimension === 3) zs[p] = (coordinates[a + 2] + coordinates[b + 2]) / 2;
    }
    const sampled = exact.withGradient({ region, count: nodes.length, position, heightAt: () => 0 });
    for (let k = 0; k < sampled.length; k++)
      for (let p = 0, from = sampled[k]; p < nodes.length; p++) values[4 * nodes[p] + k] = from[p];
  }
}
