// The Schur complement as a product of packed panels, in tiles of 4 × 4.
//
// Panels are padded with zeros, so a tile that overhangs its block subtracts nothing there and no edge needs its own
// code. The caller leaves four columns of slack after the front, and then room for two panels.
import { entry } from './columns';

/** Pivots in one panel. The caller's room for panels follows from it. */
const DEPTH: usize = 128;
/** Rows of the left panel that stay in the second-level cache together. */
const ROWS: usize = 192;

/** Copies `count` numbers, `step` bytes apart and times `factor`, to one layer of a panel of four-wide strips. */
function packLayer(target: usize, stripBytes: usize, source: usize, step: usize, count: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (; count >= 4; count -= 4, source += step << 2, target += stripBytes) {
    const low = v128.load64_lane(source + step, v128.load64_zero(source), 1);
    const high = v128.load64_lane(source + 3 * step, v128.load64_zero(source + 2 * step), 1);
    v128.store(target, f64x2.mul(low, factors));
    v128.store(target, f64x2.mul(high, factors), 16);
  }
  if (count === 0) return;
  store<f64>(target, load<f64>(source) * factor);
  store<f64>(target, count > 1 ? load<f64>(source + step) * factor : 0, 8);
  store<f64>(target, count > 2 ? load<f64>(source + 2 * step) * factor : 0, 16);
  store<f64>(target, 0, 24);
}

function subtractFour(target: usize, low: v128, high: v128): void {
  v128.store(target, f64x2.sub(v128.load(target), low));
  v128.store(target, f64x2.sub(v128.load(target, 16), high), 16);
}

/** Subtracts from four columns the product of `tiles` consecutive strips of the left panel and one of the right. */
function subtractTiles(
  target: usize,
  columnBytes: usize,
  left: usize,
  right: usize,
  stripBytes: usize,
  tiles: usize,
): void {
  const zero = f64x2.splat(0);
  const rightEnd = right + stripBytes;
  for (; tiles > 0; tiles--, target += 32) {
    let low0 = zero,
      high0 = zero,
      low1 = zero,
      high1 = zero,
      low2 = zero,
      high2 = zero,
      low3 = zero,
      high3 = zero;
    let layer = right;
    do {
      const low = v128.load(left);
      const high = v128.load(left, 16);
      let factor = v128.load64_splat(layer);
      low0 = f64x2.add(low0, f64x2.mul(low, factor));
      high0 = f64x2.add(high0, f64x2.mul(high, factor));
      factor = v128.load64_splat(layer, 8);
      low1 = f64x2.add(low1, f64x2.mul(low, factor));
      high1 = f64x2.add(high1, f64x2.mul(high, factor));
      factor = v128.load64_splat(layer, 16);
      low2 = f64x2.add(low2, f64x2.mul(low, factor));
      high2 = f64x2.add(high2, f64x2.mul(high, factor));
      factor = v128.load64_splat(layer, 24);
      low3 = f64x2.add(low3, f64x2.mul(low, factor));
      high3 = f64x2.add(high3, f64x2.mul(high, factor));
      left += 32;
      layer += 32;
    } while (layer < rightEnd);
    subtractFour(target, low0, high0);
    subtractFour(target + columnBytes, low1, high1);
    subtractFour(target + 2 * columnBytes, low2, high2);
    subtractFour(target + 3 * columnBytes, low3, high3);
  }
}

/** Subtracts the share of the pivots `first` to `last` from the columns `from` to `to`, in all rows from `last` on. */
export function updateBlock(
  front: usize,
  size: usize,
  first: usize,
  last: usize,
  from: usize,
  to: usize,
  symmetric: bool,
): void {
  if (from >= to || last >= size) return;
  const rows = size - last;
  const columns = to - from;
  const left = (entry(front, size, 4, size + 4) + 63) & ~63;
  for (let start = first; start < last; start += DEPTH) {
    const depth = min(DEPTH, last - start);
    const stripBytes = depth << 5;
    const right = left + ((rows + 3) >> 2) * stripBytes;
    for (let layer: usize = 0; layer < depth; layer++) {
      const pivot = start + layer;
      const inverse = 1 / load<f64>(entry(front, size, pivot, pivot));
      const pivotRow = symmetric ? entry(front, size, from, pivot) : entry(front, size, pivot, from);
      packLayer(left + (layer << 5), stripBytes, entry(front, size, last, pivot), 8, rows, inverse);
      packLayer(right + (layer << 5), stripBytes, pivotRow, symmetric ? 8 : size << 3, columns, 1);
    }
    for (let top: usize = 0; top < rows; top += ROWS) {
      const bottom = min(top + ROWS, rows);
      const width = symmetric ? min(columns, bottom) : columns;
      for (let column: usize = 0; column < width; column += 4) {
        const row = symmetric ? max(top, column) : top;
        subtractTiles(
          entry(front, size, last + row, from + column),
          size << 3,
          left + (row >> 2) * stripBytes,
          right + (column >> 2) * stripBytes,
          stripBytes,
          (bottom - row + 3) >> 2,
        );
      }
    }
  }
}
