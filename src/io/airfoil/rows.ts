import { limitExceeded } from '../../numerics/failure.js';
import { parseNumber } from '../bytes/text-scanner.js';
import { printable } from '../text.js';

const MAX_LINES = 20_000;
const MAX_LINE_LENGTH = 2000;

export interface Row {
  readonly line: number;
  readonly text: string;
  /** Under a heading that names x and y, only those columns, and z. */
  readonly cells: readonly string[];
  /** Absent unless all cells are numbers. */
  readonly numbers?: readonly number[];
  /** Whether it names the columns x and y. */
  readonly isHeading: boolean;
}

/** Spreadsheets begin their errors with # too, and quoted text may hold anything. */
const withoutComment = (text: string): string =>
  text.replace(/("[^"]*")|(?:#(?!N\/A|[A-Z/\d]+[!?])|(?<![A-Z\d])!|\/\/|^\s*%).*/g, '$1');

/** A comma separates cells, unless blanks, semicolons or quotes do; then it is a decimal comma. */
function cellsOf(text: string): string[] {
  const bare = text.replace(/\s+/g, ' ').replace(/^[ ,;|]+(?!\d)|^ |(?<![ ,;|])[ ,;|]+$/g, '');
  if (bare.includes('"')) return bare.split(/ ?[,;]? ?"[ ,;]*/).filter(Boolean);
  return bare.split(/[ ;|]/.test(bare) ? /,?[ ;|]+(?:,(?=[-+]|\d*\.| ))?/ : ',').filter(Boolean);
}

/** The cells between one delimiter, empty ones too. */
function splitAt(text: string, delimiter: string): string[] {
  if (delimiter === ' ') return text.trim().split(/\s+/);
  const masked = text.replace(/"([^"]*)"/g, (_, inner: string) => inner.replaceAll(delimiter, '\0'));
  return masked.split(delimiter).map((cell) => cell.replaceAll('\0', delimiter).trim());
}

type Picker = (text: string) => string[] | undefined;

/** If this line is a heading with one x and one y, a function that picks the coordinates from the lines below it. */
function pickerUnder(heading: string): Picker | undefined {
  const delimiter = ['\t', ';', '|', ','].find((mark) => heading.includes(mark)) ?? ' ';
  const names = splitAt(heading, delimiter);
  const [x, y, z] = [/^x/i, /^y/i, /^z/i].map((axis) =>
    names.flatMap((name, column) => (axis.test(name) && /^.(\/c|_?c|\s*[([].*)?$/i.test(name) ? [column] : [])),
  );
  if (x.length !== 1 || y.length !== 1) return undefined;
  return (text) => {
    const cells = splitAt(text, delimiter);
    if (cells.length !== names.length) return undefined;
    return [...x, ...y, ...z].map((column) => cells[column]).filter(Boolean);
  };
}

export function rowsOf(file: string): Row[] {
  const lines = file.split(/\r\n|\r|\n/, MAX_LINES + 1);
  if (lines.length > MAX_LINES) throw limitExceeded(`an airfoil table may have ${MAX_LINES} lines at most`);
  let pick: Picker | undefined;
  return lines.map((whole, index) => {
    const line = index + 1;
    if (whole.length > MAX_LINE_LENGTH) throw limitExceeded(`a line may have ${MAX_LINE_LENGTH} characters`, { line });
    const plain = whole
      .normalize('NFKC')
      .replace(/[−–]/g, '-')
      .replace(/(?!\t)\p{Cc}/gu, ' ');
    const picker = /x/i.test(plain) ? pickerUnder(plain) : undefined;
    const content = withoutComment(plain);
    const cells = (picker ? undefined : pick?.(content)) ?? cellsOf(content);
    pick = picker ?? pick;
    const numbers = cells.flatMap((cell) => parseNumber(cell) ?? []).filter(Number.isFinite);
    const numeric = cells.length > 0 && numbers.length === cells.length;
    return { line, text: printable(whole).trim(), cells, isHeading: picker !== undefined, ...(numeric && { numbers }) };
  });
}
