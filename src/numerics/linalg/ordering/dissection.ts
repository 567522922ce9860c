import type { Indices } from '../../arrays.js';
import { invalidInput } from '../../failure.js';
import type { SystemShape } from '../solver.js';
import { type SparsePattern, denseRowLength } from '../sparse.js';
import { Distances } from './distances.js';
import { LEFT, type Partition, SEPARATOR, sortBySide } from './partition.js';
import { Sweeps } from './sweeps.js';

/** An order of elimination in blocks, which are the separators and leaves of a tree, each after its children. */
export interface Dissection {
  readonly order: Indices;
  readonly blockStarts: Indices;
  readonly childCounts: Indices;
}

type Points = NonNullable<SystemShape['points']>;

const LEAF_SIZE = 12;
/** Below this size a better cut saves less than the search for it costs. */
const SMALL_PIECE = 100;
/** From this size on, a piece is searched along the graph whenever its parent was cut that way. */
const LARGE_PIECE = 500;
const MEDIAN = [0.5];
const AROUND_MEDIAN = [0.35, 0.5, 0.65];
// prettier-ignore
const DIRECTIONS = {
  2: [[1, 0], [0, 1], [1, 1], [1, -1]],
  3: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
};

/** Nested dissection. It cuts along planes where that does as well as on a uniform mesh, and else along the graph. */
export function dissect(graph: SparsePattern, points?: Points): Dissection {
  return new Dissector(graph, points).run();
}

function planeSweeps(partition: Partition, { dimension, coordinates }: Points, end: number): Sweeps {
  const { size } = partition.graph;
  if (coordinates.length !== dimension * size) {
    throw invalidInput(`${size} unknowns need ${dimension * size} coordinates, not ${coordinates.length}`);
  }
  const sweeps = new Sweeps(partition, DIRECTIONS[dimension].length);
  const heights = new Float64Array(size);
  DIRECTIONS[dimension].forEach((direction, sweep) => {
    for (let vertex = 0; vertex < size; vertex++) {
      let height = 0;
      for (let axis = 0; axis < dimension; axis++) height += direction[axis] * coordinates[dimension * vertex + axis];
      heights[vertex] = height || 0;
    }
    sweeps.define(sweep, heights, 0, end);
  });
  return sweeps;
}

class Dissector {
  private readonly partition: Partition;
  private readonly blockStarts = [0];
  private readonly childCounts: number[] = [];
  private readonly rowLength: number;
  private planes?: Sweeps;
  private distances?: Distances;

  constructor(
    graph: SparsePattern,
    private readonly points?: Points,
  ) {
    const { size } = graph;
    const [order, separator, spare] = [size, size + 1, size].map((length) => new Int32Array(length));
    this.partition = { graph, order, separator, spare, sides: new Uint8Array(size) };
    this.rowLength = graph.rowStarts[size] / size;
  }

  run(): Dissection {
    const { graph, order, sides } = this.partition;
    // Dense rows go last: they would make every distance short.
    const limit = denseRowLength(graph);
    let [sparseEnd, denseStart] = [0, graph.size];
    for (let vertex = 0; vertex < graph.size; vertex++) {
      const dense = graph.rowStarts[vertex + 1] - graph.rowStarts[vertex] > limit;
      sides[vertex] = dense ? SEPARATOR : LEFT;
      order[dense ? --denseStart : sparseEnd++] = vertex;
    }
    if (this.points) this.planes = planeSweeps(this.partition, this.points, sparseEnd);
    this.addBlock(sparseEnd, graph.size, this.dissectPiece(0, sparseEnd));
    return { order, blockStarts: Int32Array.from(this.blockStarts), childCounts: Int32Array.from(this.childCounts) };
  }

  /** Puts a block above the last `children` trees, unless it is empty. Returns the number of trees that result. */
  private addBlock(start: number, end: number, children: number): number {
    if (start === end) return children;
    this.blockStarts.push(end);
    this.childCounts.push(children);
    return 1;
  }

  /** The separator of a square or cube of this many unknowns in a uniform mesh, whose P1 rows have 7 or 15 entries. */
  private usualCut(size: number): number {
    const { rowLength } = this;
    const flat = this.points?.dimension === 2 || rowLength < 8;
    return flat ? Math.sqrt((size * rowLength) / 7) : Math.cbrt((size * size * rowLength) / 15);
  }

  /** Orders a piece, and returns the number of trees that it became. */
  private dissectPiece(start: number, end: number, warped = false): number {
    const size = end - start;
    if (size <= LEAF_SIZE) return this.addBlock(start, end, 0);
    let best = this.planes;
    const cost = best ? best.search(start, end, MEDIAN) : Infinity;
    if ((warped && size >= LARGE_PIECE) || cost > this.usualCut(size) * (size < SMALL_PIECE ? 2.5 : 1.15)) {
      this.distances ??= new Distances(this.partition);
      const components = this.distances.measure(start, end);
      if (components) return this.dissectComponents(start, components);
      if (this.distances.sweeps.search(start, end, AROUND_MEDIAN) < cost) best = this.distances.sweeps;
      else if (cost === Infinity) best = undefined;
    }
    if (!best) return this.addBlock(start, end, 0);
    const separatorStart = end - best.cut(start, end);
    const rightStart = sortBySide(this.partition, start, end, separatorStart);
    const byGraph = best !== this.planes;
    const children =
      this.dissectPiece(start, rightStart, byGraph) + this.dissectPiece(rightStart, separatorStart, byGraph);
    return this.addBlock(separatorStart, end, children);
  }

  private dissectComponents(start: number, ends: number[]): number {
    let trees = 0;
    for (let at = 0; at < ends.length; at++) trees += this.dissectPiece(at > 0 ? ends[at - 1] : start, ends[at]);
    return trees;
  }
}
