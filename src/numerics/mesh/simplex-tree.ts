import type { Reals } from '../arrays.js';
import { projectOnSimplex, type SimplexTable } from './project-simplex.js';

const LEAF_SIZE = 4;

/** Reorders `order[from..to)` so that no key before `middle` is above one after it (Hoare's selection). */
function partition(
  order: Int32Array,
  keys: Float64Array,
  axis: number,
  from: number,
  to: number,
  middle: number,
): void {
  for (let low = from, high = to - 1; low < high;) {
    const pivot = keys[3 * order[(low + high) >> 1] + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (keys[3 * order[i] + axis] < pivot) i++;
      while (keys[3 * order[j] + axis] > pivot) j--;
      if (i > j) break;
      const swapped = order[i];
      order[i++] = order[j];
      order[j--] = swapped;
    }
    if (middle <= j) high = j;
    else if (middle >= i) low = i;
    else return;
  }
}

/** Finds the simplex nearest to a point in space: a balanced tree of boxes, with node n above 2n and 2n + 1. */
export class SimplexTree {
  /** After `nearest`: the squared distance to the simplex that it returned. */
  square = Infinity;
  private readonly order: Int32Array;
  private readonly boxes: Float64Array;
  private best = -1;
  private readonly box = new Float64Array(6);

  constructor(private readonly table: SimplexTable) {
    const { coordinates, vertices, width } = table;
    const count = vertices.length / width;
    const centres = new Float64Array(3 * count);
    for (let i = 0; i < vertices.length; i++)
      for (let axis = 0; axis < 3; axis++) centres[3 * ((i / width) | 0) + axis] += coordinates[3 * vertices[i] + axis];
    this.order = new Int32Array(count).map((_, i) => i);
    this.boxes = new Float64Array(12 * 2 ** Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE))));
    this.build(1, 0, count, centres);
  }

  /**
   * The nearest simplex that `accepts`, or -1; `weights` gets its nearest point. `guess`, unless -1, is tried first and
   * wins a tie.
   */
  nearest(point: ArrayLike<number>, weights: Float64Array, guess: number, accepts?: (i: number) => boolean): number {
    const first = (this.best = guess >= 0 && (!accepts || accepts(guess)) ? guess : -1);
    this.square = first < 0 ? Infinity : projectOnSimplex(this.table, first, point, weights);
    if (this.square === 0) return first;
    this.search(1, 0, this.order.length, point, weights, accepts);
    if (this.best >= 0) projectOnSimplex(this.table, this.best, point, weights);
    return this.best;
  }

  /** Whether `test` holds for a simplex whose box may meet that of the given one. */
  someNear(simplex: number, test: (other: number) => boolean): boolean {
    const { coordinates, vertices, width } = this.table;
    const box = this.box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let i = width * simplex; i < width * (simplex + 1); i++) {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], coordinates[3 * vertices[i] + axis]);
        box[3 + axis] = Math.max(box[3 + axis], coordinates[3 * vertices[i] + axis]);
      }
    }
    return this.someInBox(1, 0, this.order.length, test);
  }

  private someInBox(node: number, from: number, to: number, test: (other: number) => boolean): boolean {
    const { box, boxes } = this;
    for (let axis = 0; axis < 3; axis++)
      if (boxes[6 * node + axis] > box[3 + axis] || boxes[6 * node + 3 + axis] < box[axis]) return false;
    const middle = (from + to) >> 1;
    if (to - from > LEAF_SIZE)
      return this.someInBox(2 * node, from, middle, test) || this.someInBox(2 * node + 1, middle, to, test);
    for (let i = from; i < to; i++) if (test(this.order[i])) return true;
    return false;
  }

  /** Visits the simplices whose boxes a line may meet. */
  forEachOnLine(origin: Reals, direction: Reals, visit: (simplex: number) => void): void {
    const { boxes, order } = this;
    const descend = (node: number, from: number, to: number): void => {
      let enters = -Infinity;
      let leaves = Infinity;
      for (let axis = 0; axis < 3; axis++) {
        const low = (boxes[6 * node + axis] - origin[axis]) / direction[axis];
        const high = (boxes[6 * node + 3 + axis] - origin[axis]) / direction[axis];
        // A line in the plane of a box's side gives NaN, which limits nothing.
        if (Math.min(low, high) > enters) enters = Math.min(low, high);
        if (Math.max(low, high) < leaves) leaves = Math.max(low, high);
      }
      if (enters > leaves) return;
      if (to - from <= LEAF_SIZE) for (let i = from; i < to; i++) visit(order[i]);
      else {
        descend(2 * node, from, (from + to) >> 1);
        descend(2 * node + 1, (from + to) >> 1, to);
      }
    };
    descend(1, 0, order.length);
  }

  private search(
    node: number,
    from: number,
    to: number,
    point: ArrayLike<number>,
    weights: Float64Array,
    accepts?: (i: number) => boolean,
  ): void {
    if (to - from <= LEAF_SIZE) {
      for (let i = from; i < to; i++) {
        const simplex = this.order[i];
        if (simplex === this.best || (accepts && !accepts(simplex))) continue;
        const square = projectOnSimplex(this.table, simplex, point, weights);
        if (square >= this.square) continue;
        this.square = square;
        this.best = simplex;
      }
      return;
    }
    const middle = (from + to) >> 1;
    const low = this.gap(2 * node, point);
    const high = this.gap(2 * node + 1, point);
    if (low <= high && low < this.square) this.search(2 * node, from, middle, point, weights, accepts);
    if (high < this.square) this.search(2 * node + 1, middle, to, point, weights, accepts);
    if (low > high && low < this.square) this.search(2 * node, from, middle, point, weights, accepts);
  }

  /** The squared distance to a node's box. */
  private gap(node: number, point: ArrayLike<number>): number {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = this.boxes[6 * node + axis] - point[axis];
      const above = point[axis] - this.boxes[6 * node + 3 + axis];
      if (below > 0) square += below * below;
      else if (above > 0) square += above * above;
    }
    return square;
  }

  private build(node: number, from: number, to: number, centres: Float64Array): void {
    const { boxes, order } = this;
    const { coordinates, vertices, width } = this.table;
    const leaf = to - from <= LEAF_SIZE;
    if (!leaf) {
      const middle = (from + to) >> 1;
      partition(order, centres, this.widestAxis(from, to, centres), from, to, middle);
      this.build(2 * node, from, middle, centres);
      this.build(2 * node + 1, middle, to, centres);
    }
    for (let axis = 0; axis < 3; axis++) {
      let min = leaf ? Infinity : Math.min(boxes[12 * node + axis], boxes[12 * node + 6 + axis]);
      let max = leaf ? -Infinity : Math.max(boxes[12 * node + 3 + axis], boxes[12 * node + 9 + axis]);
      for (let i = from; leaf && i < to; i++) {
        for (let k = 0; k < width; k++) {
          min = Math.min(min, coordinates[3 * vertices[width * order[i] + k] + axis]);
          max = Math.max(max, coordinates[3 * vertices[width * order[i] + k] + axis]);
        }
      }
      boxes[6 * node + axis] = min;
      boxes[6 * node + 3 + axis] = max;
    }
  }

  /** Judged from a sample of the centres. */
  private widestAxis(from: number, to: number, centres: Float64Array): number {
    let widest = 0;
    for (let axis = 0, width = 0; axis < 3; axis++) {
      let min = Infinity;
      let max = -Infinity;
      for (let i = from; i < to; i += 1 + ((to - from) >> 5)) {
        min = Math.min(min, centres[3 * this.order[i] + axis]);
        max = Math.max(max, centres[3 * this.order[i] + axis]);
      }
      if (max - min <= width) continue;
      width = max - min;
      widest = axis;
    }
    return widest;
  }
}
