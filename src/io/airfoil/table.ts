import { invalidInput } from '../../numerics/failure.js';
import { quoted } from '../text.js';
import { rowsOf, type Row } from './rows.js';

export interface TablePoint {
  readonly x: number;
  readonly y: number;
  readonly line: number;
}

interface Table {
  readonly title: string;
  readonly points: readonly TablePoint[];
}

const isPoint = ({ numbers = [] }: Row): boolean => numbers.length >= 2;

/** The points of a table in the file's order, without titles, count lines, headings and remarks. */
export function parseTable(text: string, notes: string[]): Table {
  const all = rowsOf(text);
  if (all.every((row) => row.text === '')) throw invalidInput('the file is empty');
  const rows = all.filter(({ cells }) => cells.length > 0 && !/^sep=/i.test(cells[0]));
  const first = rows.findIndex(isPoint);
  if (first < 0) throw invalidInput('it has no lines of two numbers; is it an airfoil table?');
  // Tables from airfoiltools.com go on with the camber and chord lines.
  const extra = rows.findIndex((row, i) => i > first && /^"?(camber|chord)\b/i.test(row.text));
  const last = (extra < 0 ? rows : rows.slice(0, extra)).findLastIndex(isPoint);

  rows.slice(0, extra < 0 ? undefined : extra).forEach((row, i) => {
    if (isPoint(row) || row.isHeading) return;
    const numeric = row.cells.filter((cell) => /^[-+(]*[.,]?\d/.test(cell));
    const inside = i < last && (i > first || rows[i - 1]?.isHeading);
    const damaged = inside ? numeric.length > 0 || /nan|inf/i.test(row.text) : looksLikePoint(row, i > last);
    if (damaged)
      throw invalidInput(`expected x and y, but found ${quoted(row.text)}; mend or remove it`, { line: row.line });
  });
  if (last + 1 < rows.length) notes.push(`the text from line ${rows[last + 1].line} on is not part of the airfoil`);

  const points = pointsOf(rows.slice(first, last + 1).filter(isPoint), notes);
  const named = all
    .slice(0, rows[first].line - 1)
    .filter(({ text, numbers }) => (!numbers || /^\d{4}/.test(text)) && !/^sep=/i.test(text));
  const titles = named
    .filter(({ isHeading }) => !isHeading)
    .map(({ text }) => text.replace(/^[#!%/"\s]+|^Name,|[",;\s]+$/g, ''));
  return { title: titles.find(Boolean) ?? '', points };
}

/** Whether a line before or after the points is one of them, damaged, rather than a title, a count or a remark. */
function looksLikePoint({ cells }: Row, afterPoints: boolean): boolean {
  if (cells.length <= 3 && cells.some((cell) => /^(nan|[-+]?inf(inity)?|n\/a|#.*)$/i.test(cell))) return true;
  const number = afterPoints ? /^[-+(]*[.,]?\d/ : /^[-+(]*\d*[.,]\d+\S*$/;
  return (
    number.test(cells[0]) &&
    cells.length <= 3 &&
    (cells.length > 1 || afterPoints) &&
    !/\p{L}{4}/u.test(cells.join(' '))
  );
}

function pointsOf(rows: readonly Row[], notes: string[]): TablePoint[] {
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
  const varies = (column: readonly number[]): boolean => column.some((value) => value !== column[0]);
  const counting = (column: readonly number[]): boolean => column.every((value, i) => value === column[0] + i);
  const kept = width === 2 ? columns : columns.filter((column, k) => varies(column) && !(k === 0 && counting(column)));
  if (kept.length === 2) return pair(kept[0], kept[1]);

  // Reports print the surfaces side by side: x, upper y, lower y; or x and y twice.
  const rising = kept[0]?.every((value, i) => i === 0 || value >= kept[0][i - 1]);
  if (rising && kept.length <= 4 && kept.length > 2)
    return [...pair(kept[0], kept[1]), ...pair(kept[kept.length === 3 ? 0 : 2], kept[kept.length - 1])];
  throw invalidInput(`cannot tell x and y among ${width} columns; keep those two, or name them x and y in a heading`, {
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
