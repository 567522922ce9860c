import { BinaryScanner, viewOf } from '../bytes/binary-scanner.js';
import type { NumberSource } from '../bytes/source.js';
import { TextScanner, parseNumber } from '../bytes/text-scanner.js';
import { asciiCompatible, listed } from '../text.js';
import { CODES } from './keywords.js';

export interface Section {
  readonly keyword: string;
  /** The section's first numbers, which are 32 bits wide in every version but for counts. */
  readonly header: NumberSource;
  readonly rows: NumberSource;
}

/** Reads a section's data and returns true, or returns false to skip it. */
type SectionReader = (section: Section) => boolean;

const BY_NAME = new Map(Object.keys(CODES).map((keyword) => [keyword.toLowerCase(), keyword]));
const BY_CODE = new Map<number, string>(Object.entries(CODES).map(([keyword, code]) => [code, keyword]));

/** Headers, and BAMG's links to other files and to its own regions: they say nothing more about the mesh. */
const BOOKKEEPING = /^(meshversion|identi|geometry|meshsupport|subdomainfrom|(vertex|edge)on(geometric|support))/i;

export function isBinaryMedit(bytes: Uint8Array): boolean {
  if (bytes.length < 8) return false;
  const view = viewOf(bytes);
  return [true, false].some((little) => view.getInt32(0, little) === 1 && (view.getInt32(4, little) - 1) >>> 0 < 4);
}

/** Hands each section of a text or binary file to `read`, and returns notes on the others. */
export function readSections(bytes: Uint8Array, read: SectionReader): string[] {
  const skipped = new Set<string>();
  const ended = (isBinaryMedit(bytes) ? readBinary : readText)(bytes, read, skipped);
  return [
    ...(skipped.size > 0 ? [`skipped sections: ${listed(skipped)}`] : []),
    ...(ended ? [] : ['the file has no End, so it may be cut short']),
  ];
}

function readText(bytes: Uint8Array, read: SectionReader, skipped: Set<string>): boolean {
  const text = new TextScanner(asciiCompatible(bytes), '#');
  while (text.hasMore()) {
    const word = text.word();
    if (!/^[a-z]\w*$/i.test(word) || parseNumber(word) !== undefined) throw text.unexpected('a keyword', word);
    const keyword = BY_NAME.get(word.toLowerCase()) ?? word;
    if (keyword === 'End') return true;
    if (read({ keyword, header: text, rows: text })) continue;
    if (text.peek() !== '0' && !BOOKKEEPING.test(keyword)) skipped.add(keyword);
    skipData(text);
  }
  // A last line without its end may have lost digits.
  if (text.bytes[text.bytes.length - 1] > 32) throw text.unexpected('End', '');
  return false;
}

function skipData(text: TextScanner): void {
  while (text.hasMore()) {
    const first = String.fromCharCode(text.bytes[text.at]);
    if (first === '"' || first === "'") text.skipLine();
    else if (/[a-z]/i.test(first) && /^\w+$/.test(text.peek()) && parseNumber(text.peek()) === undefined) return;
    else text.word();
  }
}

function readBinary(bytes: Uint8Array, read: SectionReader, skipped: Set<string>): boolean {
  const littleEndian = bytes[0] === 1;
  const version = viewOf(bytes).getInt32(4, littleEndian);
  const cursor = { bytes, at: 8 };
  const layout = { littleEndian, sizeBytes: version === 4 ? 8 : 4, realBytes: version === 1 ? 4 : 8 } as const;
  const header = new BinaryScanner(cursor, layout);
  const rows = version === 4 ? new WideScanner(cursor, layout) : header;
  while (cursor.at < bytes.length) {
    const code = header.integer();
    if (code === CODES.End) return true;
    const next = version >= 3 ? header.long() : header.integer() >>> 0;
    const keyword = BY_CODE.get(code) ?? `keyword ${code}`;
    // Some writers give no positions, or wrong ones, so they are trusted only where they are needed.
    if (read({ keyword, header, rows })) continue;
    skipped.add(keyword);
    if (next === 0) return true;
    if (next < cursor.at) throw header.fail(`the section after ${keyword} is said to be at byte ${next}`);
    header.skip(next - cursor.at);
  }
  return false;
}

/** In version 4, indices and tags have 64 bits. */
class WideScanner extends BinaryScanner {
  override integer(): number {
    const value = this.long();
    if ((value | 0) !== value) throw this.fail(`${value} is too large; indices and tags must be below 2³¹`);
    return value;
  }
}
