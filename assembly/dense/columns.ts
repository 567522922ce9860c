/** The address of an entry of a front. */
export function entry(front: usize, size: usize, row: usize, column: usize): usize {
  return front + ((column * size + row) << 3);
}

/** target −= factor · source, over `count` numbers. */
export function subtractMultiple(target: usize, source: usize, count: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  const pairsEnd = target + ((count >> 1) << 4);
  for (; target < pairsEnd; target += 16, source += 16) {
    v128.store(target, f64x2.sub(v128.load(target), f64x2.mul(v128.load(source), factors)));
  }
  if (count & 1) store<f64>(target, load<f64>(target) - load<f64>(source) * factor);
}

/** Subtracts a pivot's share from the rows `from` to `to` of one column. `coupling` is the pivot row's entry in it. */
export function updateColumn(
  front: usize,
  size: usize,
  pivot: usize,
  column: usize,
  from: usize,
  to: usize,
  coupling: f64,
): void {
  const factor = coupling / load<f64>(entry(front, size, pivot, pivot));
  subtractMultiple(entry(front, size, from, column), entry(front, size, from, pivot), to - from, factor);
}
