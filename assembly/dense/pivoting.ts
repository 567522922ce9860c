import { entry, updateColumn } from './columns';
import { updateBlock } from './product';

const PANEL: usize = 24;
/** A pivot is at least this share of its column's largest entry, which bounds the growth in each step. */
const THRESHOLD: f64 = 0.02;

/** Exchanges two rows or columns, whose entries are `step` bytes apart, and their names. */
function exchange(front: usize, size: usize, names: usize, a: usize, b: usize, lineBytes: usize, step: usize): void {
  if (a === b) return;
  const name = load<i32>(names + (a << 2));
  store<i32>(names + (a << 2), load<i32>(names + (b << 2)));
  store<i32>(names + (b << 2), name);
  for (let at = front, end = front + size * step; at < end; at += step) {
    const value = load<f64>(at + a * lineBytes);
    store<f64>(at + a * lineBytes, load<f64>(at + b * lineBytes));
    store<f64>(at + b * lineBytes, value);
  }
}

/** The row below `candidates` of a safe pivot for the column, by preference the diagonal; `size` if there is none. */
function choosePivot(front: usize, size: usize, column: usize, candidates: usize): usize {
  let best = column;
  let largest: f64 = 0;
  let largestOutside: f64 = 0;
  for (let row = column; row < size; row++) {
    const magnitude = abs(load<f64>(entry(front, size, row, column)));
    if (row >= candidates) {
      if (magnitude > largestOutside) largestOutside = magnitude;
    } else if (magnitude > largest) {
      largest = magnitude;
      best = row;
    }
  }
  if (largest === 0 || largest < THRESHOLD * largestOutside) return size;
  return abs(load<f64>(entry(front, size, column, column))) >= 0.5 * largest ? column : best;
}

/**
 * Eliminates as many as is safe of the first `candidates` rows and columns, and returns their number. The others move
 * behind them, to be tried again in the parent's front. The two lists of i32 names follow the exchanges.
 */
export function eliminateWithPivoting(
  front: usize,
  size: usize,
  candidates: usize,
  rowNames: usize,
  columnNames: usize,
): usize {
  const columnBytes = size << 3;
  let pivot: usize = 0;
  let untried = candidates;
  while (pivot < untried) {
    const first = pivot;
    const panelEnd = min(first + PANEL, untried);
    let refused = panelEnd;
    while (pivot < refused) {
      const row = choosePivot(front, size, pivot, candidates);
      if (row === size) {
        exchange(front, size, columnNames, pivot, --refused, columnBytes, 8);
        continue;
      }
      exchange(front, size, rowNames, pivot, row, 8, columnBytes);
      for (let column = pivot + 1; column < panelEnd; column++) {
        updateColumn(front, size, pivot, column, pivot + 1, size, load<f64>(entry(front, size, pivot, column)));
      }
      pivot++;
    }
    for (let earlier = first; earlier + 1 < pivot; earlier++) {
      for (let column = panelEnd; column < size; column++) {
        updateColumn(front, size, earlier, column, earlier + 1, pivot, load<f64>(entry(front, size, earlier, column)));
      }
    }
    updateBlock(front, size, first, pivot, panelEnd, size, false);
    for (let column = panelEnd; column > refused;) {
      exchange(front, size, columnNames, --column, --untried, columnBytes, 8);
    }
  }
  return pivot;
}
