/** Applies one operation to the first `count` entries of its operands. `out` may be one of them. */
export type Kernel = (out: Float64Array, count: number, a: Float64Array, b: Float64Array, c: Float64Array) => void;

// A loop shared by several functions cannot inline them, so only the rare operations use this one.
const each =
  (f: (a: number, b: number) => number): Kernel =>
  (out, count, a, b) => {
    for (let i = 0; i < count; i++) out[i] = f(a[i], b[i]);
  };

/** Every operation of the language. Comparisons pass NaN on, so that it is not mistaken for "false". */
export const KERNELS = {
  add(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  },
  subtract(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  },
  multiply(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  },
  /** A product that is 0 where one factor is, even if the other is infinite or undefined. */
  gate(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] === 0 || b[i] === 0 ? 0 : a[i] * b[i];
  },
  divide(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  },
  negate(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = -a[i];
  },
  pow(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] ** b[i];
  },
  less(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] < b[i] ? 1 : a[i] >= b[i] ? 0 : NaN;
  },
  atMost(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] <= b[i] ? 1 : a[i] > b[i] ? 0 : NaN;
  },
  equal(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] === b[i] ? 1 : a[i] < b[i] || a[i] > b[i] ? 0 : NaN;
  },
  if(out, count, a, b, c) {
    for (let i = 0; i < count; i++) out[i] = a[i] === 0 ? c[i] : Number.isNaN(a[i]) ? NaN : b[i];
  },
  min(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = Math.min(a[i], b[i]);
  },
  max(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = Math.max(a[i], b[i]);
  },
  atan2(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = Math.atan2(a[i], b[i]);
  },
  sqrt(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Math.sqrt(a[i]);
  },
  abs(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Math.abs(a[i]);
  },
  exp(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Math.exp(a[i]);
  },
  log(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Math.log(a[i]);
  },
  sin(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Math.sin(a[i]);
  },
  cos(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Math.cos(a[i]);
  },
  tanh(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Math.tanh(a[i]);
  },
  atan(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Math.atan(a[i]);
  },
  hypot(out, count, a, b) {
    for (let i = 0; i < count; i++) {
      // Math.hypot is ten times slower, and needed only where the squares overflow or vanish.
      const square = a[i] * a[i] + b[i] * b[i];
      out[i] = square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(a[i], b[i]);
    }
  },
  mod: each((a, b) => a - b * Math.floor(a / b)),
  tan: each(Math.tan),
  asin: each(Math.asin),
  acos: each(Math.acos),
  sinh: each(Math.sinh),
  cosh: each(Math.cosh),
  asinh: each(Math.asinh),
  acosh: each(Math.acosh),
  atanh: each(Math.atanh),
  log10: each(Math.log10),
  log2: each(Math.log2),
  cbrt: each(Math.cbrt),
  sign: each(Math.sign),
  floor: each(Math.floor),
  ceil: each(Math.ceil),
  round: each(Math.round),
} satisfies Record<string, Kernel>;

export type Operation = keyof typeof KERNELS;

/** a^b from c = a^(b + 1): a division where that is safe, which is several times faster than a power. */
export const powerFromAbove: Kernel = (out, count, a, b, c) => {
  for (let i = 0; i < count; i++) out[i] = c[i] > 1e-290 && c[i] < 1e290 ? c[i] / a[i] : a[i] ** b[i];
};
