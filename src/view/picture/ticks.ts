/** A number in few characters. */
export function shortNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

/** The digits that tell apart numbers a tenth of this range from each other. */
export const digitsWithin = (low: number, high: number): number =>
  Math.min(16, 3 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / (high - low))) || 0));

/** About `count` multiples of 1, 2 or 5 times a power of ten. */
export function linearTicks(low: number, high: number, count: number): number[] {
  if (!(high > low)) return [low];
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => 1.5 * factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** At most about `count` round numbers for a logarithmic axis. */
export function logTicks(low: number, high: number, count: number): number[] {
  const decades = Math.log10(high / low);
  if (!(decades >= 0.8)) return linearTicks(low, high, count - 1);
  const stride = Math.ceil(decades / count);
  const factors = 3 * decades <= count ? [1, 2, 5] : 2 * decades <= count + 1 ? [1, 3] : [1];
  const ticks: number[] = [];
  for (let power = stride * Math.floor(Math.log10(low) / stride); power <= Math.log10(high); power += stride)
    ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  return ticks.filter((tick) => tick >= low && tick <= high);
}
