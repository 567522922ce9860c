import { invalidInput } from '../../numerics/failure.js';
import { viewOf } from './binary-scanner.js';
import type { ByteBuffer } from './byte-buffer.js';

const ALPHABET = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PADDING = 61;

/** The two characters for each twelve bits. */
const PAIRS = new Uint16Array(4096).map((_, bits) => (ALPHABET[bits >> 6] << 8) | ALPHABET[bits & 63]);

const SEXTETS = new Int8Array(256).fill(-1);
ALPHABET.forEach((character, sextet) => (SEXTETS[character] = sextet));

/** Encodes groups of three bytes. Code after a long loop would be compiled unseen, and undo it on every call. */
function putGroups(target: DataView, start: number, source: DataView, groups: number): void {
  for (let group = 0; group < groups; group++) {
    const bits = source.getInt32(3 * group) >>> 8;
    target.setInt32(start + 4 * group, (PAIRS[bits >> 12] << 16) | PAIRS[bits & 4095]);
  }
}

export function putBase64(out: ByteBuffer, data: Uint8Array): void {
  const start = out.extend(4 * Math.ceil(data.length / 3));
  const { bytes, view } = out;
  const last = data.length - 1;
  // A group is read as four bytes, so the last is left for the end.
  const groups = Math.max(0, Math.floor(last / 3));
  putGroups(view, start, viewOf(data), groups);
  const i = 3 * groups;
  let at = start + 4 * groups;
  if (i <= last) {
    const bits = (data[i] << 16) | (i < last ? data[i + 1] << 8 : 0) | (i + 1 < last ? data[i + 2] : 0);
    bytes[at++] = ALPHABET[bits >> 18];
    bytes[at++] = ALPHABET[(bits >> 12) & 63];
    bytes[at++] = i < last ? ALPHABET[(bits >> 6) & 63] : PADDING;
    bytes[at] = i + 1 < last ? ALPHABET[bits & 63] : PADDING;
  }
}

/** Returns a function that decodes the next `length` bytes. VTK pads in mid-stream, which `atob` refuses. */
export function base64Reader(text: Uint8Array): (length: number) => Uint8Array {
  let [at, bits, bitCount] = [0, 0, 0];
  return (length) => {
    const short = 'the data end too soon; is the file cut short?';
    if (!(6 * (text.length - at) + bitCount >= 8 * length)) throw invalidInput(short);
    const data = new Uint8Array(length);
    for (let filled = 0; filled < length; at++) {
      if (at >= text.length) throw invalidInput(short);
      const sextet = SEXTETS[text[at]];
      if (sextet >= 0) {
        bits = (bits << 6) | sextet;
        bitCount += 6;
        if (bitCount >= 8) data[filled++] = bits >> (bitCount -= 8);
      } else if (text[at] === PADDING) bitCount = 0;
      else if (text[at] > 32) throw invalidInput('the data are damaged or cut short: they are not base64');
    }
    return data;
  };
}
