// Nested dissection, in AssemblyScript. It cuts along planes where that does as well as on a uniform mesh, and else
// along the graph. src/numerics/linalg/dissection.ts calls it.
import { NO_INTEGERS, NO_REALS, allocate, freeAll } from '../common/tables';
import { allocateDistances, componentEnds, distanceSweeps, measureDistances } from './distances';
import { LEFT, SEPARATOR, allocatePartition, columns, order, rowStarts, sides, sortBySide } from './partition';
import { Sweeps } from './sweeps';

export { columns, order, rowStarts };

const LEAF_SIZE = 12;
/** Below this size a better cut saves less than the search for it costs. */
const SMALL_PIECE = 100;
/** From this size on, a piece is searched along the graph whenever its parent was cut that way. */
const LARGE_PIECE = 500;

export let coordinates = NO_REALS;
export let blockStarts = NO_INTEGERS;
export let childCounts = NO_INTEGERS;
let blockCount: i32;
/** 0 if there are no coordinates. */
let dimension: i32;
let planes = changetype<Sweeps>(0);

/** The caller then fills `rowStarts`, `columns` and `coordinates`. */
export function allocateGraph(size: i32, entries: i32, axes: i32): void {
  freeAll();
  allocatePartition(size, entries);
  allocateDistances();
  coordinates = allocate<f64>(axes * size);
  blockStarts = allocate<i32>(size + 1);
  childCounts = allocate<i32>(size);
  blockStarts[0] = blockCount = 0;
  dimension = axes;
}

/** Returns the number of blocks. Rows longer than `longestRow` go last: they would make every distance short. */
export function dissect(longestRow: f64): i32 {
  let sparseEnd = 0;
  for (let vertex = 0, denseStart = order.length; vertex < order.length; vertex++) {
    const dense = f64(rowStarts[vertex + 1] - rowStarts[vertex]) > longestRow;
    sides[vertex] = dense ? SEPARATOR : LEFT;
    order[dense ? --denseStart : sparseEnd++] = vertex;
  }
  if (dimension > 0) definePlanes(sparseEnd);
  addBlock(sparseEnd, order.length, dissectPiece(0, sparseEnd, false));
  return blockCount;
}

/** Across each axis, and in the plane across both diagonals too. */
function definePlanes(end: i32): void {
  const count = dimension === 2 ? 4 : 3;
  const heights = allocate<f64>(order.length);
  planes = Sweeps.create(count);
  for (let sweep = 0; sweep < count; sweep++) {
    for (let vertex = 0, at = 0; vertex < order.length; vertex++, at += dimension) {
      const slope: f64 = sweep === 2 ? 1 : -1;
      const height = sweep < dimension ? coordinates[at + sweep] : coordinates[at] + slope * coordinates[at + 1];
      heights[vertex] = isNaN(height) ? 0 : height;
    }
    planes.define(sweep, heights, 0, end);
  }
}

/** Puts a block above the last `children` trees, unless it is empty. Returns the number of trees that result. */
function addBlock(start: i32, end: i32, children: i32): i32 {
  if (start === end) return children;
  childCounts[blockCount++] = children;
  blockStarts[blockCount] = end;
  return 1;
}

/** The separator of a square or cube of this many unknowns in a uniform mesh, whose P1 rows have 7 or 15 entries. */
function usualCut(size: f64): f64 {
  const rowLength = f64(columns.length) / f64(order.length);
  const flat = dimension === 2 || rowLength < 8;
  return flat ? Math.sqrt((size * rowLength) / 7) : Math.cbrt((size * size * rowLength) / 15);
}

/** Orders a piece, and returns the number of trees that it became. */
function dissectPiece(start: i32, end: i32, warped: bool): i32 {
  const size = end - start;
  if (size <= LEAF_SIZE) return addBlock(start, end, 0);
  const cost = dimension > 0 ? planes.search(start, end, 0) : Infinity;
  let byGraph = false;
  if ((warped && size >= LARGE_PIECE) || cost > usualCut(size) * (size < SMALL_PIECE ? 2.5 : 1.15)) {
    if (!measureDistances(start, end)) return dissectComponents(start, end);
    byGraph = distanceSweeps.search(start, end, 1) < cost;
  }
  if (!byGraph && cost === Infinity) return addBlock(start, end, 0);
  const separatorStart = end - (byGraph ? distanceSweeps : planes).cut(start, end);
  const rightStart = sortBySide(start, end, separatorStart);
  const children = dissectPiece(start, rightStart, byGraph) + dissectPiece(rightStart, separatorStart, byGraph);
  return addBlock(separatorStart, end, children);
}

function dissectComponents(start: i32, end: i32): i32 {
  let trees = 0;
  while (start < end) {
    // The component's own dissection may overwrite this.
    const next = componentEnds[start];
    trees += dissectPiece(start, next, false);
    start = next;
  }
  return trees;
}
