import type { Indices } from '../arrays.js';
import type { SparsePattern } from '../linalg/sparse.js';
import { rowsByValue } from '../mesh/topology.js';

/** Groups of nodes that are all coupled to one another. A `Space` is one, with its cells as the groups. */
interface Couplings {
  readonly nodeCount: number;
  readonly nodesPerCell: number;
  readonly cellNodes: Indices;
}

function nodePattern({ nodeCount, nodesPerCell: width, cellNodes }: Couplings): SparsePattern {
  const { starts, items } = rowsByValue(cellNodes, width, nodeCount);
  const rowStarts = new Int32Array(nodeCount + 1);
  const columns = new Int32Array(cellNodes.length * (width - 1) + nodeCount);
  const seenIn = new Int32Array(nodeCount).fill(-1);
  let end = 0;
  for (let row = 0; row < nodeCount; row++) {
    const first = end;
    columns[end++] = seenIn[row] = row;
    for (let s = starts[row]; s < starts[row + 1]; s++) {
      for (let at = items[s] * width, last = at + width; at < last; at++) {
        const column = cellNodes[at];
        if (seenIn[column] === row) continue;
        seenIn[column] = row;
        let slot = end++;
        for (; slot > first && columns[slot - 1] > column; slot--) columns[slot] = columns[slot - 1];
        columns[slot] = column;
      }
    }
    rowStarts[row + 1] = end;
  }
  return { size: nodeCount, rowStarts, columns: columns.slice(0, end) };
}

/** Where a matrix has entries, with `components` unknowns at each node that are numbered together. */
export function patternOf(couplings: Couplings, components = 1): SparsePattern {
  const nodes = nodePattern(couplings);
  if (components === 1) return nodes;
  const size = nodes.size * components;
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(nodes.columns.length * components ** 2);
  for (let row = 0, end = 0; row < size; row++) {
    const node = Math.floor(row / components);
    for (let at = nodes.rowStarts[node]; at < nodes.rowStarts[node + 1]; at++)
      for (let c = 0; c < components; c++) columns[end++] = nodes.columns[at] * components + c;
    rowStarts[row + 1] = end;
  }
  return { size, rowStarts, columns };
}

/** Where a column is in the stretch of a row from `first` up to `end`, which must hold it. */
export function slotBetween(columns: Indices, first: number, end: number, column: number): number {
  let low = first;
  // Rows are short and in no order that a processor could predict, so this search has no branch.
  for (let span = end - first; span > 1; span -= span >> 1) {
    const half = span >> 1;
    low += half & ~((column - columns[low + half]) >> 31);
  }
  return low;
}

/** The index among a matrix's values of an entry, which must be in the pattern. */
export const slotOf = ({ rowStarts, columns }: SparsePattern, row: number, column: number): number =>
  slotBetween(columns, rowStarts[row], rowStarts[row + 1], column);
