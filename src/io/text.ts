import { invalidInput, limitExceeded } from '../numerics/failure.js';

/** JavaScript engines hold no longer string. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;

const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);

/** Without a byte-order mark, UTF-16 shows in the zero beside each ASCII character. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  const head = bytes.subarray(0, 16);
  const zeroAt = (parity: number): boolean =>
    head.length >= 4 && head.every((b, i) => (b === 0) === (i % 2 === parity));
  return zeroAt(1) ? 'utf-16le' : zeroAt(0) ? 'utf-16be' : undefined;
}

function decode(bytes: Uint8Array, encoding: string, fatal = false): string {
  if (bytes.length > MAX_TEXT_BYTES) throw limitExceeded(`it has ${bytes.length} bytes of text; the limit is 500 MiB`);
  return new TextDecoder(encoding, { fatal }).decode(bytes);
}

/** A file's bytes without a byte-order mark, and as UTF-8 if they were UTF-16. Other bytes are not copied. */
export function asciiCompatible(bytes: Uint8Array): Uint8Array {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff))
    throw invalidInput('the text is in UTF-32; save it as UTF-8');
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextEncoder().encode(decode(bytes, utf16));
  return startsWith(bytes, 0xef, 0xbb, 0xbf) ? bytes.subarray(3) : bytes;
}

/** The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, or else in Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const plain = asciiCompatible(bytes);
  try {
    return decode(plain, 'utf-8', true);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return decode(plain, 'windows-1252');
  }
}

/** Whether a short text is sound UTF-8. */
export const isUtf8 = (bytes: Uint8Array): boolean => !decode(bytes, 'utf-8').includes('\ufffd');

/** A file's text for a message: quoted, short, and without control characters. */
export function quoted(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${printable(short)}"`;
}

/** Text that cannot break a line or steer a terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** The first few of some names, for a note. */
export function listed(names: Iterable<string | number>): string {
  const all = [...new Set(names)].map((name) => printable(String(name)).slice(0, 60));
  return all.length > 8 ? `${all.slice(0, 8).join(', ')} and ${all.length - 8} more` : all.join(', ');
}

/** Where the ASCII `text` next occurs in `bytes`, or -1. */
export function indexOfText(bytes: Uint8Array, text: string, from = 0): number {
  for (let at = bytes.indexOf(text.charCodeAt(0), from); at >= 0; at = bytes.indexOf(text.charCodeAt(0), at + 1)) {
    let matched = 1;
    while (matched < text.length && bytes[at + matched] === text.charCodeAt(matched)) matched++;
    if (matched === text.length) return at;
  }
  return -1;
}
