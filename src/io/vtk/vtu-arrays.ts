import { Unzlib } from 'fflate';
import { Failure, invalidInput, limitExceeded } from '../../numerics/failure.js';
import { base64Reader } from '../bytes/base64.js';
import { viewOf } from '../bytes/binary-scanner.js';
import { readReals } from '../bytes/source.js';
import { TextScanner } from '../bytes/text-scanner.js';
import { quoted } from '../text.js';
import { decodeScalars, type ScalarType } from './scalars.js';

/** How a file stores its binary arrays. */
export interface Storage {
  readonly littleEndian: boolean;
  readonly header: ScalarType;
  readonly compressor: string | undefined;
  readonly appended: Uint8Array;
  readonly appendedIsRaw: boolean;
  /** The bytes that arrays may yet unpack to. Arrays that share their data could otherwise fill any memory. */
  budget: number;
}

/** Deflate packs no tighter than this. */
export const MAX_COMPRESSION = 1032;

type Take = (length: number) => Uint8Array;

/** The `count` numbers of an array in text. */
export function textArray(content: string, count: number): Float64Array {
  const text = new TextScanner(new TextEncoder().encode(content));
  if (2 * count > text.bytes.length + 1) throw invalidInput(`it has fewer than the ${count} numbers that are declared`);
  try {
    const values = readReals(text, count);
    if (text.hasMore()) throw text.fail(`it has more than the ${count} numbers that are declared`);
    return values;
  } catch (error) {
    // Its line is counted from the start of the array, not of the file.
    throw error instanceof Failure ? invalidInput(error.reason.replace('the file ends', 'the array ends')) : error;
  }
}

/** The `count` numbers of an array in base64 `content`, or at an offset of the appended data. */
export function binaryArray(storage: Storage, place: string | number, type: ScalarType, count: number): Float64Array {
  const length = count * type.bytes;
  if ((storage.budget -= length) < 0) throw limitExceeded(`${count} numbers are declared, more than the file can hold`);
  const bytes = typeof place === 'string' ? new TextEncoder().encode(place) : storage.appended.subarray(place);
  const take = typeof place === 'number' && storage.appendedIsRaw ? rawReader(bytes) : base64Reader(bytes);
  const header = (words: number): Float64Array =>
    decodeScalars(take(words * storage.header.bytes), storage.header, storage.littleEndian);
  const checkLength = (found: number): void => {
    if (found !== length) throw invalidInput(`it has ${found} bytes, but the declared counts need ${length}`);
  };
  if (count === 0) return new Float64Array(0);
  if (!storage.compressor) {
    checkLength(header(1)[0]);
    return decodeScalars(take(length), type, storage.littleEndian);
  }
  if (storage.compressor !== 'vtkZLibDataCompressor')
    throw invalidInput(`it is packed by ${quoted(storage.compressor)}; save the file with ZLib or without compression`);
  const [blockCount, blockLength, lastLength] = header(3);
  checkLength((blockCount - 1) * blockLength + (lastLength || blockLength));
  const blocks = Array.from(header(blockCount), (packed) => take(packed));
  return decodeScalars(inflate(blocks, length), type, storage.littleEndian);
}

function rawReader(bytes: Uint8Array): Take {
  let at = 0;
  return (length) => {
    if (at + length > bytes.length) throw invalidInput('the data end too soon; is the file cut short?');
    return bytes.subarray(at, (at += length));
  };
}

function inflate(blocks: readonly Uint8Array[], length: number): Uint8Array {
  const damaged = invalidInput('the compressed data are damaged');
  if (length > MAX_COMPRESSION * blocks.reduce((sum, block) => sum + block.length, 0)) throw damaged;
  const data = new Uint8Array(length);
  let filled = 0;
  // Small pushes, so that a block that unpacks to more than it declared is stopped early.
  const STEP = 1 << 15;
  try {
    for (const block of blocks) {
      const start = filled;
      const stream = new Unzlib((chunk) => {
        data.set(chunk, filled);
        filled += chunk.length;
      });
      for (let at = 0; at < block.length; at += STEP)
        stream.push(block.subarray(at, at + STEP), at + STEP >= block.length);
      if (adler32(data.subarray(start, filled)) !== viewOf(block).getUint32(block.length - 4)) throw damaged;
    }
  } catch {
    throw damaged;
  }
  if (filled < length) throw damaged;
  return data;
}

/** The checksum that ends a zlib stream; fflate does not test it. */
function adler32(data: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let i = 0; i < data.length; i++) {
    low = (low + data[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}
