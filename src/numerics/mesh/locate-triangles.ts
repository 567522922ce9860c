import type Flatbush from 'flatbush';
import type { Indices, Reals } from '../arrays.js';
import { boxIndex } from './box-index.js';
import type { Locator } from './locate.js';
import type { Mesh } from './mesh.js';
import { cellNeighbors } from './topology.js';

/** A point this far below zero in a barycentric coordinate still counts as inside. */
const ROUND_OFF = 1e-12;
/** A longer walk is slower than the tree, or is going round in circles. */
const MAX_STEPS = 600;

/** Locates points in a plane mesh by walking from cell to cell; a tree of boxes is built only if a walk is blocked. */
export class TriangleLocator implements Locator {
  /** After `walk`: whether the cell that it returned holds the point. */
  private arrived = false;
  private readonly coordinates: Reals;
  private readonly cells: Indices;
  private readonly neighbors: Indices;
  private tree: Flatbush | undefined;
  private latest = 0;

  constructor(mesh: Mesh) {
    this.coordinates = mesh.coordinates;
    this.cells = mesh.cells;
    this.neighbors = cellNeighbors(mesh);
  }

  locate(point: ArrayLike<number>, weights: Float64Array, hint = this.latest): number {
    const cell = this.walk(point, weights, hint);
    return (this.latest = this.arrived ? cell : this.nearest(point, weights, cell));
  }

  /** Walks towards the point until a cell holds it or the boundary is in the way; `weights` are set only on arrival. */
  private walk(point: ArrayLike<number>, weights: Float64Array, start: number): number {
    const { coordinates: p, cells, neighbors } = this;
    const x = point[0];
    const y = point[1];
    let cell = start;
    for (let step = 0; step < MAX_STEPS; step++) {
      const at = 3 * cell;
      const ax = p[2 * cells[at]] - x;
      const ay = p[2 * cells[at] + 1] - y;
      const bx = p[2 * cells[at + 1]] - x;
      const by = p[2 * cells[at + 1] + 1] - y;
      const cx = p[2 * cells[at + 2]] - x;
      const cy = p[2 * cells[at + 2] + 1] - y;
      const u = bx * cy - by * cx;
      const v = cx * ay - cy * ax;
      const w = ax * by - ay * bx;
      let lowest = -ROUND_OFF * Math.abs(u + v + w);
      if (u >= lowest && v >= lowest && w >= lowest && u + v + w > 0) {
        weights[0] = u > 0 ? u : 0;
        weights[1] = v > 0 ? v : 0;
        weights[2] = w > 0 ? w : 0;
        const scale = 1 / (weights[0] + weights[1] + weights[2]);
        for (let k = 0; k < 3; k++) weights[k] *= scale;
        this.arrived = true;
        return cell;
      }
      let beyond = -1;
      if (u < lowest && neighbors[at] >= 0) {
        lowest = u;
        beyond = neighbors[at];
      }
      if (v < lowest && neighbors[at + 1] >= 0) {
        lowest = v;
        beyond = neighbors[at + 1];
      }
      if (w < lowest && neighbors[at + 2] >= 0) beyond = neighbors[at + 2];
      if (beyond < 0) break;
      cell = beyond;
    }
    this.arrived = false;
    return cell;
  }

  /** The nearest cell among those that `accepts`; `guess` is one of them, and wins a tie. */
  nearest(point: ArrayLike<number>, weights: Float64Array, guess: number, accepts?: (cell: number) => boolean): number {
    const tree = (this.tree ??= boxIndex(this.coordinates, 2, this.cells, 3));
    const [x, y] = [point[0], point[1]];
    let best = guess;
    let distance = this.project(point, weights, guess);
    const consider = (cell: number): boolean => {
      if (distance === 0 || (accepts && !accepts(cell))) return false;
      const candidate = this.project(point, weights, cell);
      if (candidate < distance) {
        distance = candidate;
        best = cell;
      }
      return false;
    };
    // The nearest box bounds the distance, and so the boxes that are worth a look.
    tree.neighbors(x, y, 1, Infinity, accepts).forEach(consider);
    if (distance > 0) tree.search(x - distance, y - distance, x + distance, y + distance, consider);
    this.project(point, weights, best);
    return best;
  }

  /** The distance from the point to a cell; `weights` gets the cell's nearest point. */
  project(point: ArrayLike<number>, weights: Float64Array, cell: number): number {
    const { coordinates: p, cells } = this;
    let nearestSquare = Infinity;
    let nearestSide = 0;
    let nearestShare = 0;
    for (let side = 0; side < 3; side++) {
      const a = 2 * cells[3 * cell + ((side + 1) % 3)];
      const b = 2 * cells[3 * cell + ((side + 2) % 3)];
      const ex = p[b] - p[a];
      const ey = p[b + 1] - p[a + 1];
      const dx = point[0] - p[a];
      const dy = point[1] - p[a + 1];
      weights[side] = ex * dy - ey * dx;
      const share = Math.min(1, Math.max(0, (ex * dx + ey * dy) / (ex * ex + ey * ey)));
      const square = (dx - share * ex) ** 2 + (dy - share * ey) ** 2;
      if (square >= nearestSquare) continue;
      nearestSquare = square;
      nearestSide = side;
      nearestShare = share;
    }
    const sum = weights[0] + weights[1] + weights[2];
    if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0 && sum > 0) {
      for (let k = 0; k < 3; k++) weights[k] /= sum;
      return 0;
    }
    weights[nearestSide] = 0;
    weights[(nearestSide + 1) % 3] = 1 - nearestShare;
    weights[(nearestSide + 2) % 3] = nearestShare;
    return Math.sqrt(nearestSquare);
  }
}
