// Exact conversion between doubles and decimal digits without strings. Products are carried as the sum of two doubles,
// good to about 1e-30, which decides the rounding of all but one number in a million.

/** The largest decimal exponent that is handled here. */
export const MAX_EXPONENT = 80;

/** a·b − `product` exactly, where `product` is a·b rounded (Dekker). */
export function productError(a: number, b: number, product: number): number {
  const splitA = 134217729 * a;
  const splitB = 134217729 * b;
  const highA = splitA - (splitA - a);
  const highB = splitB - (splitB - b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** 10^e is `POWERS[MAX_EXPONENT + e]` + `POWER_TAILS[MAX_EXPONENT + e]`. */
export const POWERS = new Float64Array(2 * MAX_EXPONENT + 1);
export const POWER_TAILS = new Float64Array(2 * MAX_EXPONENT + 1);

for (let e = 0, exact = 1n; e <= MAX_EXPONENT; e++, exact *= 10n) {
  const power = Number(exact);
  const tail = Number(exact - BigInt(power));
  const inverse = 1 / power;
  const one = inverse * power;
  POWERS[MAX_EXPONENT + e] = power;
  POWER_TAILS[MAX_EXPONENT + e] = tail;
  POWERS[MAX_EXPONENT - e] = inverse;
  POWER_TAILS[MAX_EXPONENT - e] = (1 - one - productError(inverse, power, one) - inverse * tail) * inverse;
}

/**
 * The double nearest to (head · 10^tailDigits + tail) · 10^exponent, for head and tail of at most 15 digits each;
 * or NaN where it is too close to call.
 */
export function fromDigits(head: number, tail: number, tailDigits: number, exponent: number): number {
  // Both factors are exact up to 10^22, so one rounding is all there is.
  if (tailDigits === 0 && exponent >= -22 && exponent <= 22)
    return exponent < 0 ? head / POWERS[MAX_EXPONENT - exponent] : head * POWERS[MAX_EXPONENT + exponent];
  if (tailDigits > 15 || exponent < -MAX_EXPONENT || exponent > MAX_EXPONENT) return NaN;
  const shift = POWERS[MAX_EXPONENT + tailDigits];
  const shifted = head * shift;
  const digits = shifted + tail;
  const digitsTail = tail - (digits - shifted) + productError(head, shift, shifted);
  const power = POWERS[MAX_EXPONENT + exponent];
  const product = digits * power;
  const rest =
    productError(digits, power, product) + digits * POWER_TAILS[MAX_EXPONENT + exponent] + digitsTail * power;
  const nearest = product + rest;
  return nearest + (product - nearest + rest) * 1.000001 === nearest ? nearest : NaN;
}
