import { attempt, invalidInput, limitExceeded, type Result } from '../failure.js';

/** Options of `equidistribute`. */
export interface EquidistributionOptions {
  /** The ends of the interval. Default [0, 1]. */
  readonly interval?: readonly [number, number];
  /** The number of segments, at most a million. */
  readonly segments: number;
  /** The norm of the P1 interpolation error to make least. Default `Linf`, which equidistributes ∫√|u″|. */
  readonly norm?: keyof typeof DENSITY_POWERS;
}

/** The best density of points is |u″| to the power p/(2p + 1) for Lᵖ, and 2/3 for the H1 seminorm. */
const DENSITY_POWERS = { Linf: 1 / 2, L2: 2 / 5, L1: 1 / 3, H1: 2 / 3 } as const;
const MAX_SEGMENTS = 1_000_000;
const MIN_SAMPLES = 8192;
const ROUNDS = 5;

/** Cuts a fine grid into parts of equal mass; `masses` are those of its steps. */
function cutEvenly(grid: Float64Array, masses: Float64Array, parts: number): Float64Array {
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  const points = new Float64Array(parts + 1);
  for (let part = 1, step = 0, before = 0; part < parts; part++) {
    const wanted = (total * part) / parts;
    while (step < masses.length - 1 && before + masses[step] < wanted) before += masses[step++];
    points[part] = grid[step] + ((grid[step + 1] - grid[step]) * (wanted - before)) / masses[step];
  }
  points[0] = grid[0];
  points[parts] = grid[masses.length];
  return points;
}

/**
 * The points, ends included, that cut an interval into segments with equal shares of the interpolation error of a
 * function with the given second derivative. It may be infinite at the ends.
 *
 * @example equidistribute((x) => 1e4 * Math.exp(-100 * x), { segments: 20 })
 */
export function equidistribute(
  secondDerivative: (x: number) => number,
  { interval = [0, 1], segments, norm = 'Linf' }: EquidistributionOptions,
): Result<Float64Array> {
  return attempt(() => {
    const [start, end] = interval;
    if (!(start < end && Number.isFinite(end - start)))
      throw invalidInput(`must rise from one number to another, not ${interval}`, { key: 'interval' });
    if (!(Number.isInteger(segments) && segments > 0))
      throw invalidInput(`must be a whole number above 0, not ${segments}`, { key: 'segments' });
    if (segments > MAX_SEGMENTS) throw limitExceeded(`the limit is ${MAX_SEGMENTS}`, { key: 'segments' });
    if (!Object.hasOwn(DENSITY_POWERS, norm))
      throw invalidInput(`must be H1, L1, L2 or Linf, not ${norm}`, { key: 'norm' });

    const samples = Math.max(MIN_SAMPLES, 4 * segments);
    let grid = cutEvenly(Float64Array.of(start, end), Float64Array.of(1), samples);
    for (let round = 1; ; round++) {
      const steps = grid.subarray(1).map((x, i) => x - grid[i]);
      const masses = steps.map((step, i) => {
        const x = grid[i] + step / 2;
        const value = step > 0 ? secondDerivative(x) : 0;
        if (!Number.isFinite(value)) throw invalidInput(`the second derivative is ${value} at ${x}`);
        return step * Math.abs(value) ** DENSITY_POWERS[norm];
      });
      const total = masses.reduce((sum, mass) => sum + mass, 0);
      if (total === 0) return cutEvenly(grid, steps, segments);
      if (round === ROUNDS) return cutEvenly(grid, masses, segments);
      // The samples follow the mass too, so that thin layers are integrated well; half of them stay even.
      const blended = masses.map((mass, i) => mass / total + steps[i] / (end - start));
      grid = cutEvenly(grid, blended, samples);
    }
  });
}

/** Bounds on the P1 interpolation error on a segment, from its length and the largest |u″| on it. */
export function segmentErrorBounds(length: number, largest: number): Readonly<Record<'L1' | 'L2' | 'Linf', number>> {
  const peak = length * length * largest;
  return { Linf: peak / 8, L1: (peak * length) / 12, L2: peak * Math.sqrt(length / 120) };
}
