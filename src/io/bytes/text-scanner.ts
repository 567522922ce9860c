import { invalidInput, limitExceeded, type Failure } from '../../numerics/failure.js';
import { decodeText, isUtf8, listed, printable, quoted } from '../text.js';
import { fromDigits } from './decimal.js';
import { MAX_FILE_ENTITIES, type NumberSource } from './source.js';

const [LF, CR, SPACE, PLUS, COMMA, MINUS, POINT, ZERO] = [10, 13, 32, 43, 44, 45, 46, 48];
const [LOWER_CASE, LETTER_D, LETTER_E] = [32, 100, 101];

/** Names and other lines that are kept as strings may be this long. */
const MAX_LINE_BYTES = 65536;

/** A number as C, Fortran or a European locale prints it, or undefined. */
export function parseNumber(word: string): number | undefined {
  if (/^[+-]?(\d+([.,]\d*)?|[.,]\d+)([de][+-]?\d+)?$/i.test(word))
    return Number(word.replace(',', '.').replace(/d/i, 'e'));
  if (/^[+-]?nan(\(\w*\))?$/i.test(word)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}

/** Reads words and numbers straight from the bytes of a text. Lines are counted only when something fails. */
export class TextScanner implements NumberSource {
  at = 0;
  private readonly comment: number;
  private readonly legacyNames = new Set<string>();

  /** A `comment` character hides the rest of its line. */
  constructor(
    readonly bytes: Uint8Array,
    comment?: string,
  ) {
    this.comment = comment?.charCodeAt(0) ?? -1;
  }

  /** Moves to the next word, and tells whether there is one. */
  hasMore(): boolean {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length) {
      if (bytes[at] === this.comment) at = this.endOfLine(at);
      else if (bytes[at] <= SPACE) at++;
      else break;
    }
    this.at = at;
    return at < bytes.length;
  }

  /** Moves to the next word on this line, and tells whether there is one. */
  lineHasMore(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === LF || byte === CR || byte === this.comment) return false;
      if (byte > SPACE) return true;
    }
    return false;
  }

  /** The scanner itself, once it is sure that this line goes on. */
  onLine(): this {
    if (!this.lineHasMore()) throw this.fail('this line has too few numbers');
    return this;
  }

  /** Moves past the end of this line. */
  skipLine(): void {
    const end = this.endOfLine(this.at);
    this.at = Math.min(this.bytes.length, end + (this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1));
  }

  /** The rest of this line, trimmed. Stays on the line. */
  restOfLine(): string {
    return this.take(this.endOfLine(this.at)).trim();
  }

  /** The rest of this line as a name. */
  name(): string {
    const { at } = this;
    const name = printable(this.restOfLine()).trim();
    if (!isUtf8(this.bytes.subarray(at, this.at))) this.legacyNames.add(name);
    return name;
  }

  /** A note on the names whose encoding had to be guessed. */
  notesOnNames(): string[] {
    if (this.legacyNames.size === 0) return [];
    return [`names that are not UTF-8 are read as Windows-1252: ${listed(this.legacyNames)}`];
  }

  /** The next word, or '' at the end. It also ends before the character `stop`. */
  word(stop?: string): string {
    this.hasMore();
    const { bytes } = this;
    const code = stop?.charCodeAt(0);
    let end = this.at;
    while (end < bytes.length && bytes[end] > SPACE && bytes[end] !== this.comment && bytes[end] !== code) end++;
    return this.take(end);
  }

  /** The next word, without moving past it. */
  peek(): string {
    this.hasMore();
    const { at } = this;
    const word = this.word();
    this.at = at;
    return word;
  }

  /** Moves past the next word, which must be `expected` in any case. */
  expect(expected: string): void {
    const word = this.word();
    if (word.toLowerCase() !== expected.toLowerCase()) throw this.unexpected(expected, word);
  }

  /** The number of words from here to the end of the next line that has any. */
  wordsOnLine(): number {
    this.hasMore();
    const { at } = this;
    let count = 0;
    for (; this.lineHasMore(); count++) this.word();
    this.at = at;
    return count;
  }

  integer(): number {
    const value = this.size();
    if ((value | 0) !== value) throw this.fail(`${value} is too large; indices and tags must be below 2³¹`);
    return value | 0;
  }

  size(): number {
    const { bytes } = this;
    const start = this.startOfWord();
    let at = start;
    let value = 0;
    for (let digit; at < bytes.length && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) value = value * 10 + digit;
    if (at > start && at - start < 16 && this.endsWord(at)) {
      this.at = at;
      return value;
    }
    const word = this.word();
    const number = parseNumber(word);
    if (number === undefined || !Number.isInteger(number)) throw this.unexpected('a whole number', word);
    return number;
  }

  real(): number {
    const { bytes } = this;
    const end = bytes.length;
    let at = this.startOfWord();
    const negative = at < end && bytes[at] === MINUS;
    if (negative) at++;
    const first = at;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 >= 10) {
        if (point >= 0 || (bytes[at] !== POINT && bytes[at] !== COMMA)) break;
        point = at;
      } else if (head < 1e14) head = head * 10 + digit;
      else {
        tail = tail * 10 + digit;
        tailDigits++;
      }
    }
    let sound = at - first > (point < 0 ? 0 : 1);
    let exponent = point < 0 ? 0 : point + 1 - at;
    if (at + 1 < end && ((bytes[at] | LOWER_CASE) === LETTER_E || (bytes[at] | LOWER_CASE) === LETTER_D)) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      const digits = at;
      let power = 0;
      for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) power = power * 10 + digit;
      sound &&= at > digits;
      exponent += sign * power;
    }
    const value = sound && this.endsWord(at) ? fromDigits(head, tail, tailDigits, exponent) : NaN;
    if (Number.isNaN(value)) return this.unusualReal();
    this.at = at;
    return negative ? -value : value;
  }

  rows(count: number, width: number, nouns: string): number {
    if (count < 0) throw this.fail(`there cannot be ${count} ${nouns}`);
    if (2 * count * width > this.bytes.length - this.at + 1) {
      const last = this.lineAt(this.bytes.length - 1);
      throw this.fail(`${count} ${nouns} are declared, but the file ends at line ${last}; is it cut short?`);
    }
    if (count > MAX_FILE_ENTITIES) throw limitExceeded(`it has ${count} ${nouns}; the limit is ${MAX_FILE_ENTITIES}`);
    return count;
  }

  fail(reason: string): Failure {
    return invalidInput(reason, { line: this.lineAt(Math.min(this.at, this.bytes.length - 1)) });
  }

  unexpected(expected: string, word: string): Failure {
    if (word === '') return this.fail(`expected ${expected}, but the file ends; is it cut short?`);
    const hint = parseNumber(word) === undefined ? '' : '; do the counts above fit the rows?';
    return this.fail(`expected ${expected}, but found ${quoted(word)}${hint}`);
  }

  private unusualReal(): number {
    const word = this.word();
    const number = parseNumber(word);
    if (number === undefined) throw this.unexpected('a number', word);
    return number;
  }

  /** Most words follow a single blank. */
  private startOfWord(): number {
    const { bytes, at } = this;
    if (at + 1 < bytes.length && bytes[at] <= SPACE && bytes[at + 1] >= MINUS) return (this.at = at + 1);
    this.hasMore();
    return this.at;
  }

  private endsWord(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] <= SPACE;
  }

  private endOfLine(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  private take(end: number): string {
    const { bytes, at } = this;
    if (end - at > MAX_LINE_BYTES)
      throw this.fail(`a word or name is longer than the limit of ${MAX_LINE_BYTES} bytes`);
    this.at = end;
    let text = '';
    for (let i = at; i < end; i++) {
      if (bytes[i] > 127) return decodeText(bytes.subarray(at, end));
      text += String.fromCharCode(bytes[i]);
    }
    return text;
  }

  private lineAt(position: number): number {
    const { bytes } = this;
    let line = 1;
    for (let at = 0; at < position; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
    return line;
  }
}
