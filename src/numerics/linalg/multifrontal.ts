import type { Indices } from '../arrays.js';
import { indefinite, singular } from './checks.js';
import { type FrontTree, triangle, withRoom } from './fronts.js';
import type { MatrixKind } from './solver.js';
import type { SparseMatrix } from './sparse.js';
import { type Triangles, trapezoid } from './triangles.js';
import { type Workspace, frontRoom, withWorkspace } from './workspace.js';

interface Elimination extends Triangles {
  readonly smallestPivot: number;
}

/** The reals that the workspace needs, unless pivots are put off. */
export const workspaceRoom = (tree: FrontTree, kind: MatrixKind): number =>
  tree.order.length + (kind === 'unsymmetric' ? 2 : 1) * tree.largestStack + frontRoom(tree.largestFront);

/** Factors an equilibrated matrix front by front, children first. Only an `unsymmetric` one is pivoted. */
export function eliminate(matrix: SparseMatrix, mirrors: Indices, tree: FrontTree, kind: MatrixKind): Elimination {
  return withWorkspace(workspaceRoom(tree, kind), (workspace) => {
    const eliminator = new Eliminator(matrix, mirrors, tree, kind, workspace);
    eliminator.eliminateAll();
    return eliminator.result();
  });
}

/** A triangle under construction. Pivots that are put off make it longer than the symbolic phase foresaw. */
class GrowingTriangle {
  values: Float64Array;
  names: Int32Array;

  constructor(tree: FrontTree) {
    this.values = new Float64Array(tree.entries);
    this.names = new Int32Array(tree.order.length + tree.borderStarts[tree.childCounts.length]);
  }

  reserve(valueCount: number, nameCount: number): void {
    this.names = withRoom(this.names, nameCount);
    if (valueCount <= this.values.length) return;
    const longer = new Float64Array(Math.ceil(1.3 * valueCount));
    longer.set(this.values);
    this.values = longer;
  }
}

/**
 * The workspace holds two lists of n integers, then the stack of updates that wait for their parents, then the front.
 * A front's unknowns are its supernode's own, those that its children put off, and its border.
 */
class Eliminator {
  private readonly symmetric: boolean;
  private readonly lower: GrowingTriangle;
  private readonly upper: GrowingTriangle;
  private readonly frontSizes: Int32Array;
  private readonly pivotCounts: Int32Array;
  private readonly nameStarts: Int32Array;
  /** Each unknown's row in the current front. */
  private readonly places: Int32Array;
  private readonly waiting: Int32Array;
  private waitingCount = 0;
  private stackEnd: number;
  private valueCount = 0;
  private largestFront = 0;
  private smallestPivot = Infinity;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly mirrors: Indices,
    private readonly tree: FrontTree,
    private readonly kind: MatrixKind,
    private readonly workspace: Workspace,
  ) {
    const nodes = tree.childCounts.length;
    this.symmetric = kind !== 'unsymmetric';
    this.lower = new GrowingTriangle(tree);
    this.upper = this.symmetric ? this.lower : new GrowingTriangle(tree);
    this.frontSizes = new Int32Array(nodes);
    this.pivotCounts = new Int32Array(nodes);
    this.nameStarts = new Int32Array(nodes + 1);
    this.places = new Int32Array(matrix.size);
    this.waiting = new Int32Array(nodes);
    this.stackEnd = matrix.size;
  }

  eliminateAll(): void {
    for (let node = 0; node < this.frontSizes.length; node++) this.eliminateFront(node);
  }

  result(): Elimination {
    const { lower, upper, frontSizes, pivotCounts, largestFront, valueCount, smallestPivot } = this;
    const nameCount = this.nameStarts[frontSizes.length];
    return { lower, upper, frontSizes, pivotCounts, largestFront, valueCount, nameCount, smallestPivot };
  }

  private eliminateFront(node: number): void {
    const { workspace, tree, symmetric } = this;
    const candidates = this.nameUnknowns(node);
    const size = this.frontSizes[node];
    const front = this.stackEnd;
    this.largestFront = Math.max(this.largestFront, size);
    workspace.reserve(front + frontRoom(size));
    workspace.kernels.clear(8 * front, size);
    this.addEntries(node, front, size);
    for (let child = 0; child < tree.childCounts[node]; child++) this.addTopUpdate(front, size);

    let pivots = candidates;
    if (symmetric) workspace.kernels.eliminateSymmetric(8 * front, size, pivots);
    else pivots = this.pivot(node, front, size, candidates);
    this.pivotCounts[node] = pivots;
    this.store(node, front, size, pivots);

    workspace.kernels.packUpdate(8 * front, size, pivots, 8 * this.stackEnd, symmetric ? 1 : 0);
    this.stackEnd += this.updateLength(size - pivots);
    this.waiting[this.waitingCount++] = node;
  }

  private updateLength(count: number): number {
    return this.symmetric ? triangle(count) : count * count;
  }

  private borderSize(node: number): number {
    return this.tree.borderStarts[node + 1] - this.tree.borderStarts[node];
  }

  private putOffBy(node: number): number {
    return this.frontSizes[node] - this.pivotCounts[node] - this.borderSize(node);
  }

  /** Lists a front's unknowns, and returns how many of them may be eliminated in it. */
  private nameUnknowns(node: number): number {
    const { lower, upper, places, waiting, nameStarts } = this;
    const { blockStarts, borderStarts, borders, childCounts } = this.tree;
    const firstChild = this.waitingCount - childCounts[node];
    let candidates = blockStarts[node + 1] - blockStarts[node];
    for (let at = firstChild; at < this.waitingCount; at++) candidates += this.putOffBy(waiting[at]);
    const size = (this.frontSizes[node] = candidates + this.borderSize(node));
    const start = nameStarts[node];
    nameStarts[node + 1] = start + size;
    lower.reserve(this.valueCount + trapezoid(size, candidates), start + size);
    upper.reserve(this.valueCount + trapezoid(size, candidates), start + size);

    const rows = lower.names;
    const columns = upper.names;
    let place = 0;
    for (let own = blockStarts[node]; own < blockStarts[node + 1]; own++) {
      rows[start + place] = columns[start + place] = own;
      places[own] = place++;
    }
    for (let at = firstChild; at < this.waitingCount; at++) {
      const child = waiting[at];
      for (let from = nameStarts[child] + this.pivotCounts[child], left = this.putOffBy(child); left > 0; left--) {
        rows[start + place] = rows[from];
        columns[start + place] = columns[from];
        places[rows[from++]] = place++;
      }
    }
    for (let at = borderStarts[node]; at < borderStarts[node + 1]; at++) {
      rows[start + place] = columns[start + place] = borders[at];
      places[borders[at]] = place++;
    }
    return candidates;
  }

  /** Writes the matrix's entries in the rows and columns of the supernode's own unknowns. */
  private addEntries(node: number, front: number, size: number): void {
    const { places, mirrors, symmetric } = this;
    const { rowStarts, columns, values } = this.matrix;
    const { blockStarts, order, ranks } = this.tree;
    const { reals } = this.workspace;
    for (let own = blockStarts[node], pivot = 0; own < blockStarts[node + 1]; own++, pivot++) {
      for (let at = rowStarts[order[own]], end = rowStarts[order[own] + 1]; at < end; at++) {
        const rank = ranks[columns[at]];
        if (rank < own) continue;
        reals[front + pivot * size + places[rank]] = values[symmetric ? at : mirrors[at]];
        if (!symmetric) reals[front + places[rank] * size + pivot] = values[at];
      }
    }
  }

  private addTopUpdate(front: number, size: number): void {
    const { places } = this;
    const { integers, kernels } = this.workspace;
    const { names } = this.lower;
    const child = this.waiting[--this.waitingCount];
    const count = this.frontSizes[child] - this.pivotCounts[child];
    const start = this.nameStarts[child + 1] - count;
    for (let at = 0; at < count; at++) integers[at] = places[names[start + at]];
    this.stackEnd -= this.updateLength(count);
    kernels.addUpdate(8 * front, size, 8 * this.stackEnd, count, 0, this.symmetric ? 1 : 0);
  }

  private pivot(node: number, front: number, size: number, candidates: number): number {
    const { integers, kernels } = this.workspace;
    const start = this.nameStarts[node];
    const rows = this.lower.names;
    const columns = this.upper.names;
    for (let at = 0; at < candidates; at++) {
      integers[at] = rows[start + at];
      integers[candidates + at] = columns[start + at];
    }
    const pivots = kernels.eliminateWithPivoting(8 * front, size, candidates, 0, 4 * candidates);
    for (let at = 0; at < candidates; at++) {
      rows[start + at] = integers[at];
      columns[start + at] = integers[candidates + at];
    }
    if (pivots < candidates && candidates === size) throw singular(this.tree.order[columns[start + pivots]]);
    return pivots;
  }

  /** Judges the pivots, and copies their columns and rows out of the workspace. */
  private store(node: number, front: number, size: number, pivots: number): void {
    const { reals } = this.workspace;
    const lower = this.lower.values;
    const upper = this.upper.values;
    let target = this.valueCount;
    for (let pivot = 0; pivot < pivots; pivot++) {
      const diagonal = front + pivot * (size + 1);
      const magnitude = this.kind === 'positive-definite' ? reals[diagonal] : Math.abs(reals[diagonal]);
      if (!(magnitude > 0 && magnitude < Infinity)) {
        const unknown = this.tree.order[this.upper.names[this.nameStarts[node] + pivot]];
        throw this.kind === 'positive-definite' ? indefinite(unknown) : singular(unknown);
      }
      if (magnitude < this.smallestPivot) this.smallestPivot = magnitude;
      const length = size - pivot;
      for (let at = 0; at < length; at++) lower[target + at] = reals[diagonal + at];
      if (!this.symmetric) for (let at = 0; at < length; at++) upper[target + at] = reals[diagonal + at * size];
      target += length;
    }
    this.valueCount = target;
  }
}
