import { Reals, allocate } from '../common/tables';
import { LEFT, RIGHT, SEPARATOR, columns, cutCost, order, rowStarts, separator, sides } from './partition';

const MOST_SAMPLES = 255;
const QUANTILE_STEP = 0.15;

/** Rearranges the first `count` values so that the one of the given rank is in its place, and returns it. */
function select(values: Reals, count: i32, rank: i32): f64 {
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
@unmanaged
export class Sweeps {
  private count: i32;
  /** Height and reach, by vertex and then by sweep. */
  private table: Reals;
  private samples: Reals;
  private bestSweep: i32;
  private bestLevel: f64;

  static create(count: i32): Sweeps {
    const sweeps = changetype<Sweeps>(allocate<u8>(offsetof<Sweeps>()));
    sweeps.count = count;
    sweeps.table = allocate<f64>(2 * count * order.length);
    sweeps.samples = allocate<f64>(MOST_SAMPLES);
    return sweeps;
  }

  /** Sets one of the functions on a piece. */
  define(sweep: i32, heights: Reals, start: i32, end: i32): void {
    for (let at = start; at < end; at++) {
      const vertex = order[at];
      let reach = heights[vertex];
      for (let edge = rowStarts[vertex], last = rowStarts[vertex + 1]; edge < last; edge++) {
        const height = heights[columns[edge]];
        if (height > reach && sides[columns[edge]] !== SEPARATOR) reach = height;
      }
      this.table[2 * (this.count * vertex + sweep)] = heights[vertex];
      this.table[2 * (this.count * vertex + sweep) + 1] = reach;
    }
  }

  /** Finds the best cut of a piece at the median of each function, and at so many steps to each side of it, and returns its cost. */
  search(start: i32, end: i32, steps: i32): f64 {
    const stride = 2 * this.count;
    const size = end - start;
    const sampleCount = min(min(size, MOST_SAMPLES), 15 + 2 * (size >> 5));
    const spacing = f64(size) / f64(sampleCount);
    let bestCost = Infinity;
    for (let offset = 0; offset < stride; offset += 2) {
      for (let at = 0; at < sampleCount; at++) {
        this.samples[at] = this.table[stride * order[start + i32((f64(at) + 0.5) * spacing)] + offset];
      }
      for (let step = -steps; step <= steps; step++) {
        const level = select(this.samples, sampleCount, i32((0.5 + QUANTILE_STEP * f64(step)) * f64(sampleCount)));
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
  private countUpTo(offset: i32, level: f64, start: i32, end: i32): i32 {
    const stride = 2 * this.count;
    let count = 0;
    for (let at = start; at < end; at++) count += i32(this.table[stride * order[at] + offset] <= level);
    return count;
  }

  /** Gives each vertex its side in the cut that `search` found, lists the separator, and returns its size. */
  cut(start: i32, end: i32): i32 {
    return this.confirmSeparator(this.assignSides(start, end));
  }

  /** Returns the number of vertices on the left that reach across, which it lists. */
  private assignSides(start: i32, end: i32): i32 {
    let candidates = 0;
    for (let at = start; at < end; at++) {
      const vertex = order[at];
      const entry = 2 * (this.count * vertex + this.bestSweep);
      const above = i32(this.table[entry] > this.bestLevel);
      sides[vertex] = LEFT + u8(above);
      separator[candidates] = vertex;
      candidates += i32(this.table[entry + 1] > this.bestLevel) - above;
    }
    return candidates;
  }

  /** A vertex's reach may be due to a neighbour that an earlier separator has taken. */
  private confirmSeparator(candidates: i32): i32 {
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
