import type { Indices, Reals } from '../../numerics/arrays.js';
import type { ByteBuffer } from './byte-buffer.js';
import { MAX_EXPONENT, POWER_TAILS, POWERS, productError } from './decimal.js';

/** Numbers into a file, so that one printer writes a format's text and binary forms. */
export interface NumberSink {
  integer(value: number): void;
  /** A count or an index, in the width that the format has for them. */
  size(value: number): void;
  real(value: number): void;
  endRow(): void;
}

/** Little-endian numbers; reals are doubles. */
export class BinarySink implements NumberSink {
  constructor(
    private readonly out: ByteBuffer,
    private readonly sizeBytes: 4 | 8,
  ) {}

  integer(value: number): void {
    const at = this.out.extend(4);
    this.out.view.setInt32(at, value, true);
  }

  size(value: number): void {
    this.integer(value);
    if (this.sizeBytes === 8) this.integer(0);
  }

  real(value: number): void {
    const at = this.out.extend(8);
    this.out.view.setFloat64(at, value, true);
  }

  endRow(): void {}
}

const [LF, SPACE, MINUS, POINT, ZERO, LETTER_E] = [10, 32, 45, 46, 48, 101];

/** Writes the last `count` digits of a whole number below 2³¹, and returns their end. */
function putDigits(bytes: Uint8Array, at: number, value: number, count: number): number {
  for (let i = at + count - 1, rest = value | 0; i >= at; i--) {
    const next = (rest / 10) | 0;
    bytes[i] = ZERO + rest - 10 * next;
    rest = next;
  }
  return at + count;
}

/** Numbers separated by blanks. Every real reads back as the same double, and has 15 digits or fewer if they suffice. */
export class TextSink implements NumberSink {
  constructor(private readonly out: ByteBuffer) {}

  integer(value: number): void {
    const { out } = this;
    if (value < 0) return out.text(`${value} `);
    out.reserve(11);
    let count = 1;
    for (let limit = 10; value >= limit; limit *= 10) count++;
    const end = putDigits(out.bytes, out.length, value, count);
    out.bytes[end] = SPACE;
    out.length = end + 1;
  }

  size(value: number): void {
    this.integer(value);
  }

  real(value: number): void {
    if ((value | 0) === value && value >= 0) return this.integer(value | 0);
    const size = Math.abs(value);
    const exponent = Math.floor(Math.log10(size));
    if (!(exponent > 16 - MAX_EXPONENT && exponent < 15)) return this.out.text(`${value} `);

    // size = (head · 10⁸ + tail) · 10^(exponent − 16), with nine digits in the head.
    const scale = POWERS[MAX_EXPONENT + 14 - exponent];
    const short = Math.round(size * scale);
    let head = Math.floor(short / 1e6);
    let tail = (short - head * 1e6) * 100;
    if (exponent < -8 || short / scale !== size) {
      const power = POWERS[MAX_EXPONENT + 16 - exponent];
      const product = size * power;
      const rest = productError(size, power, product) + size * POWER_TAILS[MAX_EXPONENT + 16 - exponent];
      head = Math.floor(product / 1e8);
      tail = Math.round(product - head * 1e8 + rest);
    }
    if (tail < 0 || tail >= 1e8 || head < 1e8 || head >= 1e9) return this.out.text(`${value} `);
    this.putDecimal(value < 0, head, tail, exponent);
  }

  endRow(): void {
    this.out.bytes[this.out.length - 1] = LF;
  }

  private putDecimal(negative: boolean, head: number, tail: number, exponent: number): void {
    const { out } = this;
    out.reserve(32);
    const { bytes } = out;
    let at = out.length;
    if (negative) bytes[at++] = MINUS;
    const scientific = exponent < -4;
    const whole = scientific ? 1 : exponent + 1;
    let end;
    if (whole > 0) {
      end = putDigits(bytes, putDigits(bytes, at + 1, head, 9), tail, 8);
      for (let i = 0; i < whole; i++) bytes[at + i] = bytes[at + i + 1];
      bytes[at + whole] = POINT;
    } else {
      end = putDigits(bytes, putDigits(bytes, putDigits(bytes, at, 0, 2 - whole), head, 9), tail, 8);
      bytes[at + 1] = POINT;
    }
    while (bytes[end - 1] === ZERO) end--;
    if (bytes[end - 1] === POINT) end--;
    if (scientific) {
      bytes[end++] = LETTER_E;
      bytes[end++] = MINUS;
      end = putDigits(bytes, end, -exponent, 2);
    }
    bytes[end] = SPACE;
    out.length = end + 1;
  }
}

/** Writes a vertex's coordinates, with zeros up to `width`. */
export function putPoint(sink: NumberSink, coordinates: Reals, dimension: number, vertex: number, width: number): void {
  for (let axis = 0; axis < width; axis++) sink.real(axis < dimension ? coordinates[vertex * dimension + axis] : 0);
}

/** Writes a row for each simplex: its vertices counted from 1, then its tag. */
export function putTaggedRows(sink: NumberSink, table: Indices, width: number, tags: Indices): void {
  for (let row = 0, at = 0; row < tags.length; row++) {
    for (let k = 0; k < width; k++) sink.integer(table[at++] + 1);
    sink.integer(tags[row]);
    sink.endRow();
  }
}
