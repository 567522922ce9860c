import type { Indices } from '../arrays.js';
import type { SystemShape } from '../linalg/solver.js';
import type { SparsePattern } from '../linalg/sparse.js';
import { joinIndices, pickRows } from '../mesh/rows.js';
import { allRows, pickIndices } from './excerpts.js';

/** Some unknowns of a system, with their block of its matrix. */
export interface Subdomain {
  /** In rising order, with the overlap. */
  readonly unknowns: Indices;
  /** The places in `unknowns` of those that are its own. */
  readonly own: Indices;
  /** For each entry of the block, its place in the whole matrix. */
  readonly entries: Indices;
  readonly shape: SystemShape;
}

/** The median, or another quantile, is taken among this many unknowns. */
const SAMPLES = 1024;

type Points = NonNullable<SystemShape['points']>;

/** Those below a level on an axis, and the others. */
function split(unknowns: Indices, { coordinates, dimension }: Points, axis: number, level: number): [Indices, Indices] {
  const [low, high] = [new Int32Array(unknowns.length), new Int32Array(unknowns.length)];
  let lows = 0;
  for (let at = 0; at < unknowns.length; at++)
    if (coordinates[unknowns[at] * dimension + axis] < level) low[lows++] = unknowns[at];
    else high[at - lows] = unknowns[at];
  return [low.subarray(0, lows), high.subarray(0, unknowns.length - lows)];
}

/** Recursive bisection across the axis along which the middle half of the unknowns spreads most. */
function groupsOf(unknowns: Indices, count: number, points?: Points): Indices[] {
  if (count === 1 || unknowns.length < 2) return [unknowns];
  const lower = count >> 1;
  const halves = (low: Indices, high: Indices): Indices[] => [
    ...groupsOf(low, lower, points),
    ...groupsOf(high, count - lower, points),
  ];
  const middle = Math.ceil((unknowns.length * lower) / count);
  if (!points) return halves(unknowns.subarray(0, middle), unknowns.subarray(middle));
  const { coordinates, dimension } = points;
  const axes = Array.from({ length: dimension }, (_, axis) => {
    const sorted = new Float64Array(SAMPLES)
      .map((_, i) => coordinates[unknowns[Math.floor((i * unknowns.length) / SAMPLES)] * dimension + axis])
      .sort();
    const spread = sorted[0.75 * SAMPLES] - sorted[0.25 * SAMPLES];
    return { axis, spread, level: sorted[Math.floor((SAMPLES * lower) / count)] };
  });
  const { axis, level } = axes.reduce((best, other) => (other.spread > best.spread ? other : best));
  return halves(...split(unknowns, points, axis, level));
}

/** Two lists in rising order, as one. */
function merged(many: Indices, few: Indices): Indices {
  const all = new Int32Array(many.length + few.length);
  for (let at = 0, taken = 0; at < all.length; at++)
    all[at] =
      taken < few.length && (at - taken === many.length || few[taken] < many[at - taken])
        ? few[taken++]
        : many[at - taken];
  return all;
}

/** The neighbors of some unknowns that have no place yet. They get the place 0. */
function layerAround({ rowStarts, columns }: SparsePattern, inner: Indices, places: Int32Array): Indices {
  const found: number[] = [];
  for (let i = 0; i < inner.length; i++)
    for (let at = rowStarts[inner[i]], end = rowStarts[inner[i] + 1]; at < end; at++) {
      if (places[columns[at]] >= 0) continue;
      places[columns[at]] = 0;
      found.push(columns[at]);
    }
  return Int32Array.from(found);
}

/** Adds layers of neighbors to a group in rising order, and leaves all of them at 0 in `places`. */
function widened(pattern: SparsePattern, group: Indices, count: number, places: Int32Array): Indices {
  for (let i = 0; i < group.length; i++) places[group[i]] = 0;
  const layers = [group];
  for (let layer = 0; layer < count; layer++) layers.push(layerAround(pattern, layers[layer], places));
  return merged(group, joinIndices(...layers.slice(1)).sort());
}

/** `places` is −1 for every unknown, before and after. */
function subdomainOf(
  { pattern, kind, points }: SystemShape,
  group: Indices,
  overlap: number,
  places: Int32Array,
): Subdomain {
  const unknowns = widened(pattern, group, overlap, places);
  const size = unknowns.length;
  let most = 0;
  for (let row = 0; row < size; row++) {
    places[unknowns[row]] = row;
    most += pattern.rowStarts[unknowns[row] + 1] - pattern.rowStarts[unknowns[row]];
  }
  const rowStarts = new Int32Array(size + 1);
  const [columns, entries] = [new Int32Array(most), new Int32Array(most)];
  let count = 0;
  for (let row = 0; row < size; rowStarts[++row] = count)
    for (let at = pattern.rowStarts[unknowns[row]], end = pattern.rowStarts[unknowns[row] + 1]; at < end; at++) {
      if (places[pattern.columns[at]] < 0) continue;
      columns[count] = places[pattern.columns[at]];
      entries[count++] = at;
    }
  const own = pickIndices(places, 1, group);
  for (let row = 0; row < size; row++) places[unknowns[row]] = -1;
  const shape = {
    pattern: { size, rowStarts, columns: columns.subarray(0, count) },
    kind,
    points: points && { ...points, coordinates: pickRows(points.coordinates, points.dimension, unknowns) },
  };
  return { unknowns, own, entries: entries.subarray(0, count), shape };
}

/** Divides a system into about equal subdomains, each widened by `overlap` layers of neighbors. */
export function subdomainsOf(shape: SystemShape, count: number, overlap: number): Subdomain[] {
  const { size } = shape.pattern;
  const places = new Int32Array(size).fill(-1);
  const all = allRows(size);
  return groupsOf(all, count, shape.points)
    .filter((group) => group.length > 0)
    .map((group) => subdomainOf(shape, group, overlap, places));
}
