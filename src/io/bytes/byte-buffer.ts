import { limitExceeded } from '../../numerics/failure.js';

/** No larger file can be read back. */
const MAX_BYTES = 2 ** 31 - 1;

const encoder = new TextEncoder();

/** The bytes of a file as it is being written. */
export class ByteBuffer {
  bytes: Uint8Array;
  view: DataView;
  length = 0;

  /** A generous `capacity` costs nothing until it is written to, whereas growing copies. */
  constructor(capacity = 0) {
    this.bytes = new Uint8Array(Math.min(MAX_BYTES, capacity + (1 << 16)));
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `extra` more bytes; `bytes` and `view` may be new afterwards. */
  reserve(extra: number): void {
    if (this.length + extra > this.bytes.length) this.grow(this.length + extra);
  }

  /** Adds `count` bytes for the caller to fill, and returns where they begin. */
  extend(count: number): number {
    this.reserve(count);
    return (this.length += count) - count;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length, this.length + 3 * text.length)).written;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private grow(needed: number): void {
    if (needed > MAX_BYTES) throw limitExceeded('the file would be larger than the limit of 2 GiB');
    const bytes = new Uint8Array(Math.min(MAX_BYTES, Math.max(needed, 4 * this.bytes.length)));
    bytes.set(this.finish());
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
