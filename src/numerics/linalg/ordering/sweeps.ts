import type { Reals } from '../../arrays.js';
import { LEFT, type Partition, RIGHT, SEPARATOR, cutCost } from './partition.js';

const MOST_SAMPLES = 255;

/** Rearranges the first `count` values so that the one of the given rank is in its place, and returns it. */
function select(values: Float64Array, count: number, rank: number): number {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/**
 * Some functions on the vertices, whose level sets are the candidates for a cut. Beside its height, a vertex keeps
 * its neighbours' greatest, so a cut is measured without a look at the edges: it takes the vertices whose two numbers
 * lie on either side of the level.
 */
export class Sweeps {
  /** Height and reach, by vertex and then by sweep. */
  private readonly table: Float64Array;
  private readonly samples = new Float64Array(MOST_SAMPLES);
  private bestSweep = 0;
  private bestLevel = 0;

  constructor(
    private readonly partition: Partition,
    private readonly count: number,
  ) {
    this.table = new Float64Array(2 * count * partition.graph.size);
  }

  /** Sets one of the functions on a piece. */
  define(sweep: number, heights: Reals, start: number, end: number): void {
    const { table, count } = this;
    const { order, sides } = this.partition;
    const { rowStarts, columns } = this.partition.graph;
    for (let at = start; at < end; at++) {
      const vertex = order[at];
      let reach = heights[vertex];
      for (let edge = rowStarts[vertex], last = rowStarts[vertex + 1]; edge < last; edge++) {
        const height = heights[columns[edge]];
        if (height > reach && sides[columns[edge]] !== SEPARATOR) reach = height;
      }
      table[2 * (count * vertex + sweep)] = heights[vertex];
      table[2 * (count * vertex + sweep) + 1] = reach;
    }
  }

  /** Finds the best cut of a piece at the given quantiles of each function, and returns its cost. */
  search(start: number, end: number, quantiles: readonly number[]): number {
    const { table, samples } = this;
    const { order } = this.partition;
    const stride = 2 * this.count;
    const size = end - start;
    const sampleCount = Math.min(size, MOST_SAMPLES, 15 + 2 * (size >> 5));
    const spacing = size / sampleCount;
    let bestCost = Infinity;
    for (let offset = 0; offset < stride; offset += 2) {
      for (let at = 0; at < sampleCount; at++) {
        samples[at] = table[stride * order[start + (((at + 0.5) * spacing) | 0)] + offset];
      }
      for (let choice = 0; choice < quantiles.length; choice++) {
        const level = select(samples, sampleCount, (quantiles[choice] * sampleCount) | 0);
        const below = this.countUpTo(offset, level, start, end);
        const wellBelow = this.countUpTo(offset + 1, level, start, end);
        const cost = cutCost(below - wellBelow, wellBelow, size - below);
        if (cost >= bestCost) continue;
        bestCost = cost;
        this.bestSweep = offset / 2;
        this.bestLevel = level;
      }
    }
    return bestCost;
  }

  /** The number of a piece's vertices whose height or reach, at `offset` in the table, is at most `level`. */
  private countUpTo(offset: number, level: number, start: number, end: number): number {
    const { table } = this;
    const { order } = this.partition;
    const stride = 2 * this.count;
    let count = 0;
    for (let at = start; at < end; at++) count += +(table[stride * order[at] + offset] <= level);
    return count;
  }

  /** Gives each vertex its side in the cut that `search` found, lists the separator, and returns its size. */
  cut(start: number, end: number): number {
    return this.confirmSeparator(this.assignSides(start, end));
  }

  /** Returns the number of vertices on the left that reach across, which it lists. */
  private assignSides(start: number, end: number): number {
    const { table, bestLevel } = this;
    const { order, sides, separator } = this.partition;
    let candidates = 0;
    for (let at = start; at < end; at++) {
      const vertex = order[at];
      const entry = 2 * (this.count * vertex + this.bestSweep);
      const above = +(table[entry] > bestLevel);
      sides[vertex] = LEFT + above;
      separator[candidates] = vertex;
      candidates += +(table[entry + 1] > bestLevel) - above;
    }
    return candidates;
  }

  /** A vertex's reach may be due to a neighbour that an earlier separator has taken. */
  private confirmSeparator(candidates: number): number {
    const { sides, separator } = this.partition;
    const { rowStarts, columns } = this.partition.graph;
    let size = 0;
    for (let at = 0; at < candidates; at++) {
      const vertex = separator[at];
      let edge = rowStarts[vertex];
      const last = rowStarts[vertex + 1];
      while (edge < last && sides[columns[edge]] !== RIGHT) edge++;
      if (edge === last) continue;
      sides[vertex] = SEPARATOR;
      separator[size++] = vertex;
    }
    return size;
  }
}
