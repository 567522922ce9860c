/** `wolfe` uses derivatives, and mostly needs one trial. The other two narrow a bracket around the minimum. */
export type LineSearch = 'wolfe' | 'dichotomy' | 'fibonacci';

/** A function of the step's length: 0 at 0, and Infinity where a step cannot be taken. The caller keeps the best trial. */
interface Line {
  /** At length 0; negative. */
  readonly slope: number;
  valueAt(length: number): number;
  /** At the length that was tried last. */
  latestSlope(): number;
}

const MAX_TRIALS = 20;
/** Bracketing searches end at this share of their first bracket. */
const RESOLUTION = 0.005;

/** Looks for a sufficient decrease at which the slope has flattened to `flatness` of the first. */
function wolfe(line: Line, first: number, flatness: number): void {
  let [low, lowValue, lowSlope, high] = [0, 0, line.slope, Infinity];
  for (let trial = 0, length = first; trial < (low > 0 ? 5 : MAX_TRIALS); trial++) {
    const value = line.valueAt(length);
    const span = length - low;
    const slope = value < lowValue + 1e-4 * span * lowSlope ? line.latestSlope() : Infinity;
    if (Math.abs(slope) <= -flatness * line.slope) return;
    if (slope < 0) {
      // The zero of the line through the two slopes.
      const onwards = slope > lowSlope ? (span * slope) / (lowSlope - slope) : Infinity;
      [low, lowValue, lowSlope] = [length, value, slope];
      length += Math.min(onwards, 3 * length, (high - length) / 2);
    } else {
      // The minimum of the parabola through the two values and the lower slope.
      const share = (-lowSlope * span) / (2 * (value - lowValue - lowSlope * span));
      high = length;
      length = low + span * Math.min(0.9, Math.max(0.1, share || 0));
    }
  }
}

/** An interval that holds a minimum, by halving or doubling. */
function bracket(line: Line, first: number): readonly [number, number] | undefined {
  let length = first;
  let value = line.valueAt(length);
  for (let trial = 0; !(value < 0); trial++) {
    if (trial === MAX_TRIALS) return undefined;
    value = line.valueAt((length /= 2));
  }
  if (length < first) return [0, 2 * length];
  for (let trial = 0, low = 0; ; trial++, low = length, length *= 2) {
    const next = line.valueAt(2 * length);
    if (!(next < value) || trial === MAX_TRIALS) return [low, 2 * length];
    value = next;
  }
}

function dichotomy(line: Line, [from, to]: readonly [number, number]): void {
  const gap = (RESOLUTION * (to - from)) / 8;
  for (let [low, high] = [from, to]; high - low > RESOLUTION * (to - from);) {
    const middle = (low + high) / 2;
    if (line.valueAt(middle - gap) <= line.valueAt(middle + gap)) high = middle + gap;
    else low = middle - gap;
  }
}

/** The interval is always a Fibonacci number of units long, so one of its two inner points is known already. */
function fibonacci(line: Line, [from, to]: readonly [number, number]): void {
  let [shorter, longer] = [1, 2];
  while ((shorter + longer) * RESOLUTION < 1) [shorter, longer] = [longer, shorter + longer];
  const unit = (to - from) / (shorter + longer);
  let low = from;
  let [left, right] = [line.valueAt(low + shorter * unit), line.valueAt(low + longer * unit)];
  while (shorter > 1) {
    const keepsLeft = left <= right;
    if (!keepsLeft) low += shorter * unit;
    [shorter, longer] = [longer - shorter, shorter];
    [left, right] = keepsLeft ? [line.valueAt(low + shorter * unit), left] : [right, line.valueAt(low + longer * unit)];
  }
}

/** Tries lengths along a line, starting at `first`. */
export function searchLine(method: LineSearch, line: Line, first: number, flatness: number): void {
  if (method === 'wolfe') return wolfe(line, first, flatness);
  const interval = bracket(line, first);
  if (interval) (method === 'dichotomy' ? dichotomy : fibonacci)(line, interval);
}
