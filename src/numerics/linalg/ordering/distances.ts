import { type Partition, SEPARATOR, copy } from './partition.js';
import { Sweeps } from './sweeps.js';

/**
 * Sweeps made of distances in the graph. An adapted mesh is uniform in them, however graded or stretched it is in
 * space. They are the distances from the two ends of a long path, and their difference.
 */
export class Distances {
  readonly sweeps: Sweeps;
  private readonly fromOneEnd: Float64Array;
  private readonly fromOtherEnd: Float64Array;
  private readonly queue: Int32Array;

  constructor(private readonly partition: Partition) {
    const { size } = partition.graph;
    this.sweeps = new Sweeps(partition, 3);
    this.fromOneEnd = new Float64Array(size);
    this.fromOtherEnd = new Float64Array(size);
    this.queue = new Int32Array(size);
  }

  /** Defines the sweeps on a connected piece. Any other is sorted by component instead, and their ends are returned. */
  measure(start: number, end: number): number[] | undefined {
    const { fromOneEnd, fromOtherEnd, queue, sweeps } = this;
    const { order } = this.partition;
    this.forget(fromOneEnd, start, end);
    let reached = this.spread(fromOneEnd, order[start], start);
    if (reached < end) {
      const ends = [reached];
      for (let at = start; at < end; at++) {
        if (fromOneEnd[order[at]] < 0) ends.push((reached = this.spread(fromOneEnd, order[at], reached)));
      }
      copy(order, start, end, queue, start);
      return ends;
    }
    this.forget(fromOneEnd, start, end);
    this.spread(fromOneEnd, queue[end - 1], start);
    this.forget(fromOtherEnd, start, end);
    this.spread(fromOtherEnd, queue[end - 1], start);
    sweeps.define(0, fromOneEnd, start, end);
    sweeps.define(1, fromOtherEnd, start, end);
    this.subtract(fromOneEnd, fromOtherEnd, start, end);
    sweeps.define(2, fromOneEnd, start, end);
    return undefined;
  }

  private subtract(distances: Float64Array, others: Float64Array, start: number, end: number): void {
    const { order } = this.partition;
    for (let at = start; at < end; at++) distances[order[at]] -= others[order[at]];
  }

  private forget(distances: Float64Array, start: number, end: number): void {
    const { order } = this.partition;
    for (let at = start; at < end; at++) distances[order[at]] = -1;
  }

  /** Breadth-first search. It lists the vertices in `queue` from `start` on, and returns where the list ends. */
  private spread(distances: Float64Array, source: number, start: number): number {
    const { queue } = this;
    const { sides } = this.partition;
    const { rowStarts, columns } = this.partition.graph;
    let end = start;
    queue[end++] = source;
    distances[source] = 0;
    for (let at = start; at < end; at++) {
      const vertex = queue[at];
      for (let edge = rowStarts[vertex], last = rowStarts[vertex + 1]; edge < last; edge++) {
        const neighbour = columns[edge];
        if (distances[neighbour] >= 0 || sides[neighbour] === SEPARATOR) continue;
        distances[neighbour] = distances[vertex] + 1;
        queue[end++] = neighbour;
      }
    }
    return end;
  }
}
