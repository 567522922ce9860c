import type { Reals } from '../../numerics/arrays.js';

/** Finds the rows of a table by their tags, which may come in any order and have gaps. */
export class TagIndex {
  /** The tags in rising order. */
  readonly sorted: Reals;
  /** The row of each sorted tag; absent if they came in order. */
  readonly rows?: Int32Array;

  constructor(tags: Reals) {
    this.sorted = tags;
    if (tags.every((tag, row) => row === 0 || tags[row - 1] <= tag)) return;
    const rows = Int32Array.from(tags, (_, row) => row).sort((a, b) => tags[a] - tags[b]);
    this.rows = rows;
    this.sorted = Float64Array.from(rows, (row) => tags[row]);
  }

  /** The place of a tag among the sorted ones, or -1. */
  rankOf(tag: number): number {
    const { sorted } = this;
    if (sorted[tag - sorted[0]] === tag) return tag - sorted[0];
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < tag) low = middle + 1;
      else high = middle;
    }
    return sorted[low] === tag ? low : -1;
  }

  /** The row of a tag, or -1. */
  rowOf(tag: number): number {
    const rank = this.rankOf(tag);
    return rank < 0 || !this.rows ? rank : this.rows[rank];
  }
}
