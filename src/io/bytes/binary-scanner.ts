import { invalidInput, limitExceeded, type Failure } from '../../numerics/failure.js';
import { MAX_FILE_ENTITIES, type NumberSource } from './source.js';

interface BinaryLayout {
  readonly littleEndian: boolean;
  /** Bytes of a `size` and of a `real`. */
  readonly sizeBytes: 4 | 8;
  readonly realBytes: 4 | 8;
}

export const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, byteLength);

/** Reads binary numbers at a cursor, which it shares with a `TextScanner` where a file mixes both. */
export class BinaryScanner implements NumberSource {
  private readonly view: DataView;

  constructor(
    private readonly cursor: { readonly bytes: Uint8Array; at: number },
    private readonly layout: BinaryLayout,
  ) {
    this.view = viewOf(cursor.bytes);
  }

  integer(): number {
    return this.view.getInt32(this.skip(4), this.layout.littleEndian);
  }

  size(): number {
    return this.layout.sizeBytes === 4 ? this.integer() : this.long();
  }

  /** A 64-bit whole number. */
  long(): number {
    const { littleEndian } = this.layout;
    const at = this.skip(8);
    const high = this.view.getInt32(littleEndian ? at + 4 : at, littleEndian);
    return high * 2 ** 32 + this.view.getUint32(littleEndian ? at : at + 4, littleEndian);
  }

  real(): number {
    const { littleEndian, realBytes } = this.layout;
    const at = this.skip(realBytes);
    return realBytes === 8 ? this.view.getFloat64(at, littleEndian) : this.view.getFloat32(at, littleEndian);
  }

  rows(count: number, width: number, nouns: string): number {
    if (count < 0) throw this.fail(`there cannot be ${count} ${nouns}`);
    if (4 * count * width > this.view.byteLength - this.cursor.at)
      throw this.fail(`${count} ${nouns} are declared, but the file ends too soon; is it cut short?`);
    if (count > MAX_FILE_ENTITIES) throw limitExceeded(`it has ${count} ${nouns}; the limit is ${MAX_FILE_ENTITIES}`);
    return count;
  }

  fail(reason: string): Failure {
    return invalidInput(`at byte ${this.cursor.at}: ${reason}`);
  }

  /** Moves on by `length` bytes, and returns where they begin. */
  skip(length: number): number {
    const { at } = this.cursor;
    if (at + length > this.view.byteLength) throw this.fail('the file ends too soon; is it cut short?');
    this.cursor.at = at + length;
    return at;
  }
}
