import { invalidInput, limitExceeded } from '../../numerics/failure.js';
import { parseNumber } from '../bytes/text-scanner.js';
import { printable, quoted } from '../text.js';

const MAX_LINES = 20_000;
const MAX_LINE_LENGTH = 2000;

export interface TablePoint {
  readonly x: number;
  readonly y: number;
  readonly line: number;
}

export interface Table {
  readonly title: string;
  readonly points: readonly TablePoint[];
}

interface Row {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
  /** Absent unless all cells are numbers. */
  readonly numbers?: readonly number[];
}

/** A comma separates cells, unless blanks, semicolons or quotes do; then it is a decimal comma. */
function cellsOf(text: string): string[] {
  const bare = text.replace(/^[\s,;|]+(?!\d)|[\s,;|]+$/g, '');
  const separator = /"/.test(bare)
    ? /\s*[,;]?\s*"[\s,;]*/
    : /[\s;|]/.test(bare)
      ? /,?[\s;|]+(?:,(?=[-+]|\d*\.|\s))?/
      : /,/;
  return bare.split(separator).filter((cell) => cell !== '');
}

function rowsOf(text: string): Row[] {
  const lines = text.split(/\r\n|\r|\n/, MAX_LINES + 1);
  if (lines.length > MAX_LINES) throw limitExceeded(`an airfoil table may have ${MAX_LINES} lines at most`);
  return lines.flatMap((whole, index) => {
    const line = index + 1;
    if (whole.length > MAX_LINE_LENGTH) throw limitExceeded(`a line may have ${MAX_LINE_LENGTH} characters`, { line });
    const text = printable(whole).trim();
    const cells = cellsOf(text.replace(/(#|!|\/\/|^%).*/, '').replace(/[−–]/g, '-'));
    const numbers = cells.flatMap((cell) => parseNumber(cell) ?? []).filter(Number.isFinite);
    return [{ line, text, cells, ...(cells.length > 0 && numbers.length === cells.length ? { numbers } : {}) }];
  });
}

const isPoint = ({ numbers = [] }: Row): boolean => numbers.length >= 2;

/** The points of a table in the file's order, without titles, count lines, headings and remarks. */
export function parseTable(text: string, notes: string[]): Table {
  const all = rowsOf(text);
  const rows = all.filter(({ cells }) => cells.length > 0 && !/^sep=/i.test(cells[0]));
  const first = rows.findIndex(isPoint);
  if (first < 0) throw invalidInput('it has no lines of two numbers; is it an airfoil table?');
  // Tables from airfoiltools.com go on with the camber and chord lines.
  const extra = rows.findIndex((row, i) => i > first && /^(camber|chord)$/i.test(row.cells[0]));
  const last = (extra < 0 ? rows : rows.slice(0, extra)).findLastIndex(isPoint);

  rows.slice(0, extra < 0 ? undefined : extra).forEach((row, i) => {
    if (isPoint(row)) return;
    const numeric = row.cells.filter((cell) => /^[-+(]*[.,]?\d/.test(cell));
    const inside = i > first && i < last;
    const damaged = inside ? numeric.length > 0 || /nan|inf/i.test(row.text) : looksLikePoint(row, i > last);
    if (damaged)
      throw invalidInput(`expected x and y, but found ${quoted(row.text)}; mend or remove it`, { line: row.line });
  });
  if (last + 1 < rows.length) notes.push(`the text from line ${rows[last + 1].line} on is not part of the airfoil`);

  const heading = rows[first - 1]?.cells ?? [];
  const points = pointsOf(rows.slice(first, last + 1).filter(isPoint), heading, notes);
  const named = all
    .slice(0, rows[first].line - 1)
    .filter(({ text, numbers }) => (!numbers || /^\d{4}/.test(text)) && !/^sep=/i.test(text));
  const titles = named
    .filter(({ cells }) => columnNamed('x', cells) < 0)
    .map(({ text }) => text.replace(/^[#!%/"\s]+|^Name,|[",;\s]+$/g, ''));
  return { title: titles.find(Boolean) ?? '', points };
}

/** Whether a line before or after the points is one of them, damaged, rather than a title, a count or a remark. */
function looksLikePoint({ cells }: Row, afterPoints: boolean): boolean {
  const number = afterPoints ? /^[-+(]*[.,]?\d/ : /^[-+(]*\d*[.,]\d+\S*$/;
  return (
    number.test(cells[0]) &&
    cells.length <= 3 &&
    (cells.length > 1 || afterPoints) &&
    !/\p{L}{4}/u.test(cells.join(' '))
  );
}

const columnNamed = (axis: string, heading: readonly string[]): number =>
  heading.findIndex((cell) => new RegExp(`^${axis}(/c|_?c|[([].*)?$`, 'i').test(cell));

function pointsOf(rows: readonly Row[], heading: readonly string[], notes: string[]): TablePoint[] {
  const width = rows[rows.length >> 1].cells.length;
  // The four numbers that MSES and XFOIL allow before the points bound their plots.
  const body = rows[0].cells.length === 4 && width !== 4 ? rows.slice(1) : rows;
  const counts = isCountLine(body) ? body[0].numbers : undefined;
  const data = counts ? body.slice(1) : body;
  if (counts && counts[0] + counts[1] !== data.length)
    notes.push(`line ${body[0].line} declares ${counts[0]} + ${counts[1]} points, but there are ${data.length}`);
  const odd = data.find(({ cells }) => cells.length !== width);
  if (odd) throw invalidInput(`expected ${width} numbers, but found ${quoted(odd.text)}`, { line: odd.line });

  const pair = (xs: readonly number[], ys: readonly number[]): TablePoint[] =>
    data.map(({ line }, i) => ({ x: xs[i], y: ys[i], line }));
  const columns = Array.from({ length: width }, (_, k) => data.map(({ numbers = [] }) => numbers[k]));
  // The column of an index often has no heading.
  const names = heading.length === width - 1 ? ['', ...heading] : heading;
  const [x, y] = ['x', 'y'].map((axis) => columnNamed(axis, names));
  const varies = (column: readonly number[]): boolean => column.some((value) => value !== column[0]);
  if (names.length === width && x >= 0 && y >= 0 && varies(columns[x]) && varies(columns[y]))
    return pair(columns[x], columns[y]);
  const counting = (column: readonly number[]): boolean => column.every((value, i) => value === column[0] + i);
  const kept = width === 2 ? columns : columns.filter((column, k) => varies(column) && !(k === 0 && counting(column)));
  if (kept.length === 2) return pair(kept[0], kept[1]);

  // Reports print the surfaces side by side: x, upper y, lower y; or x and y twice.
  const rising = kept[0]?.every((value, i) => i === 0 || value >= kept[0][i - 1]);
  if (rising && kept.length <= 4 && kept.length > 2)
    return [...pair(kept[0], kept[1]), ...pair(kept[kept.length === 3 ? 0 : 2], kept[kept.length - 1])];
  throw invalidInput(`cannot tell x and y among ${width} columns; keep those two, or head them x and y`, {
    line: data[0].line,
  });
}

/** Lednicer's counts are followed by the leading edge, whereas a first point such as `100 2` is followed by its neighbor. */
function isCountLine([head, ...rest]: readonly Row[]): boolean {
  const counts = head?.numbers ?? [];
  if (rest.length === 0 || counts.length !== 2 || !counts.every((count) => Number.isInteger(count) && count >= 2))
    return false;
  const xs = rest.map(({ numbers = [] }) => numbers[0]);
  const [low, high] = [Math.min(...xs), Math.max(...xs)];
  const [run, rise] = [counts[0] - xs[0], counts[1] - (rest[0].numbers?.[1] ?? 0)];
  return xs[0] < (low + high) / 2 || Math.abs(run) > 0.5 * (high - low) || Math.abs(rise) > 0.15 * (high - low);
}
