import { invalidInput, limitExceeded, type Failure } from '../failure.js';

/** The most cells that rxfem makes unless told otherwise (`maxCells`); remeshing to this takes several gigabytes. */
export const DEFAULT_MAX_CELLS = 20_000_000;

export function checkMaxCells(maxCells: number): void {
  if (!(maxCells >= 1)) throw invalidInput(`must be at least 1, not ${maxCells}`, { key: 'maxCells' });
}

/** The refusal of a mesh above the limit; `cause` says what asks for it. */
export function tooManyCells(cause: string, cells: number, maxCells: number): Failure {
  const count = (n: number): string => (n < 1e12 ? Math.round(n).toLocaleString('en-US') : n.toPrecision(3));
  const asked = Number.isFinite(cells) ? `about ${count(Number(cells.toPrecision(3)))}` : 'more than 1e+300';
  return limitExceeded(
    `${cause} asks for ${asked} cells, and the limit is ${count(maxCells)}; ` +
      'use larger sizes, or lift the limit with maxCells (on the command line, --max-cells)',
  );
}
