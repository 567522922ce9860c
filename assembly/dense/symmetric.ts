import { entry, updateColumn } from './columns';
import { updateBlock } from './product';

/** Factors the columns `first` to `last` by halves, so that nearly all of the work is in block products. */
function factorColumns(front: usize, size: usize, first: usize, last: usize): void {
  if (last - first > 6) {
    const middle = first + (((last - first + 4) >> 3) << 2);
    factorColumns(front, size, first, middle);
    updateBlock(front, size, first, middle, middle, last, true);
    factorColumns(front, size, middle, last);
    return;
  }
  for (let column = first + 1; column < last; column++) {
    for (let pivot = first; pivot < column; pivot++) {
      updateColumn(front, size, pivot, column, column, size, load<f64>(entry(front, size, column, pivot)));
    }
  }
}

/** Eliminates the first `pivots` unknowns of a symmetric front in their order. The caller judges the pivots. */
export function eliminateSymmetric(front: usize, size: usize, pivots: usize): void {
  factorColumns(front, size, 0, pivots);
  updateBlock(front, size, 0, pivots, pivots, size, true);
}
