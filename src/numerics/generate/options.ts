import { invalidInput } from '../failure.js';
import type { Defined } from '../formula/define.js';
import { checkMaxCells, DEFAULT_MAX_CELLS } from '../mesh/limits.js';
import { DEFAULT_GRADATION } from '../metric/gradation.js';
import type { Size } from './size-field.js';

export interface GenerateOptions {
  /** The wanted length of edges. Default: a tenth of the diagonal of the box around the outline. */
  readonly size?: Size;
  /** Named numbers and formulas that a formula may use. */
  readonly define?: Defined;
  /** The largest ratio of neighboring edges' lengths; sizes are lowered to keep it. Default 1.5; above 3 counts as 3. */
  readonly gradation?: number;
  /** About the most degrees that a curve turns along one edge, from 1 to 90. Default 30. */
  readonly maxTurn?: number;
  /** The largest distance between an edge and its curve. Default: no bound. */
  readonly curveTolerance?: number;
  /** Sizes that ask for more cells are refused. Default 20,000,000. */
  readonly maxCells?: number;
}

export interface Settings {
  readonly slope: number;
  /** In radians. */
  readonly maxTurn: number;
  readonly tolerance: number;
  readonly maxCells: number;
}

export function settingsOf(options: GenerateOptions): Settings {
  const { gradation = DEFAULT_GRADATION, maxTurn = 30, curveTolerance = Infinity } = options;
  const { maxCells = DEFAULT_MAX_CELLS } = options;
  if (!(gradation > 1)) throw invalidInput(`must be above 1, not ${gradation}`, { key: 'gradation' });
  if (!(maxTurn >= 1 && maxTurn <= 90)) throw invalidInput(`must be from 1 to 90, not ${maxTurn}`, { key: 'maxTurn' });
  if (!(curveTolerance > 0)) throw invalidInput(`must be above 0, not ${curveTolerance}`, { key: 'curveTolerance' });
  checkMaxCells(maxCells);
  const slope = Math.log(Math.min(gradation, 3));
  return { slope, maxTurn: (maxTurn * Math.PI) / 180, tolerance: curveTolerance, maxCells };
}
