import { attempt, within, type Result } from '../numerics/failure.js';
import { seligOrder } from './airfoil/contour.js';
import { parseTable } from './airfoil/table.js';
import type { ReadOptions } from './mesh-file.js';
import { decodeText } from './text.js';

export interface AirfoilFile {
  /** The table's title, or ''. */
  readonly name: string;
  /**
   * In the file's units, counterclockwise from the trailing edge over the upper surface (Selig's order).
   * The last point equals the first if the edge is sharp.
   */
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly notes: readonly string[];
}

/** Reads a table of airfoil coordinates: in Selig's or Lednicer's order, in either direction, as plain text or CSV. */
export function readAirfoil(bytes: Uint8Array, { name }: ReadOptions = {}): Result<AirfoilFile> {
  return attempt(() =>
    within({ file: name }, () => {
      const notes: string[] = [];
      const { title, points } = parseTable(decodeText(bytes), notes);
      // Adding 0 turns -0 into 0.
      return { name: title, points: seligOrder(points, notes).map(({ x, y }) => [x + 0, y + 0] as const), notes };
    }),
  );
}
