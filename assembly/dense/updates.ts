// An update is what remains of a front after elimination, packed by columns (a symmetric one's from the diagonal down).
import { entry } from './columns';

export function clear(front: usize, size: usize): void {
  memory.fill(front, 0, (size * size) << 3);
}

/** Adds a child's update of `count` rows to a front. `places` lists, as i32, the front's row for each of them. */
export function addUpdate(
  front: usize,
  size: usize,
  update: usize,
  count: usize,
  places: usize,
  symmetric: bool,
): void {
  const end = places + (count << 2);
  for (let column = places; column < end; column += 4) {
    const top = entry(front, size, 0, load<usize>(column));
    for (let row = symmetric ? column : places; row < end; row += 4, update += 8) {
      const target = top + (load<usize>(row) << 3);
      store<f64>(target, load<f64>(target) + load<f64>(update));
    }
  }
}

/** Moves the update of a front with `pivots` eliminated columns down to `target`, which may overlap the front. */
export function packUpdate(front: usize, size: usize, pivots: usize, target: usize, symmetric: bool): void {
  for (let column = pivots; column < size; column++) {
    const end = entry(front, size, size, column);
    let source = entry(front, size, symmetric ? column : pivots, column);
    for (; source + 8 < end; source += 16, target += 16) v128.store(target, v128.load(source));
    if (source < end) {
      store<f64>(target, load<f64>(source));
      target += 8;
    }
  }
}
