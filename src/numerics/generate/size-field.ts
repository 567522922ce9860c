import type { Reals } from '../arrays.js';
import { invalidInput, within } from '../failure.js';
import { compileFormulas } from '../formula/compile.js';
import { define, type Defined } from '../formula/define.js';
import { constantValue } from '../formula/formula.js';
import { parseFormula, type Definitions } from '../formula/parse.js';
import { TriangleLocator } from '../mesh/locate-triangles.js';
import type { Mesh } from '../mesh/mesh.js';
import { describeVertex } from '../mesh/naming.js';

/** Sizes at the vertices of a plane mesh; between them, their logarithm is linear. */
export interface BackgroundSizes {
  readonly mesh: Mesh;
  readonly sizes: Reals;
}

/** The wanted length of edges: a number, a formula in x and y, a function, or values on a background mesh. */
export type Size = number | string | ((x: number, y: number) => number) | BackgroundSizes;

export interface SizeField {
  /** Outside the domain it may be any value, NaN too. */
  at(x: number, y: number): number;
  /** Where the last reading was made. Put back before a reading near there, it saves a search. */
  hint: number;
  /** Set where the size is the same everywhere. */
  readonly uniform?: number;
  readonly background?: BackgroundSizes;
}

function backgroundField(background: BackgroundSizes): SizeField {
  const { mesh, sizes } = background;
  if (mesh.spaceDimension !== 2) throw invalidInput('the background mesh must be in the plane');
  if (sizes.length !== mesh.vertexCount)
    throw invalidInput(`there are ${sizes.length} sizes for the ${mesh.vertexCount} vertices of the background mesh`);
  const logs = new Float64Array(sizes).map(Math.log);
  const bad = logs.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw invalidInput(`must be above 0, but is ${sizes[bad]} at ${describeVertex(mesh, bad)}`);
  const locator = new TriangleLocator(mesh);
  const point = new Float64Array(2);
  const weights = new Float64Array(3);
  return {
    background,
    hint: 0,
    at(x, y) {
      point[0] = x;
      point[1] = y;
      this.hint = locator.locate(point, weights, this.hint);
      let log = 0;
      for (let k = 0; k < 3; k++) log += weights[k] * logs[mesh.cells[3 * this.hint + k]];
      return Math.exp(log);
    },
  };
}

function uniformField(size: number): SizeField {
  if (!(size > 0)) throw invalidInput(`must be above 0, not ${size}`);
  return { uniform: size, hint: 0, at: () => size };
}

function formulaField(text: string, definitions: Definitions): SizeField {
  const formula = parseFormula(text, { variables: ['x', 'y'], definitions });
  const value = constantValue(formula);
  if (value !== undefined) return uniformField(value);
  const compiled = compileFormulas([formula], ['x', 'y']);
  const inputs = [new Float64Array(1), new Float64Array(1)];
  const outputs = [new Float64Array(1)];
  return {
    hint: 0,
    at(x, y) {
      inputs[0][0] = x;
      inputs[1][0] = y;
      compiled(inputs, outputs, 1);
      return outputs[0][0];
    },
  };
}

export function sizeFieldOf(size: Size, defined: Defined = {}): SizeField {
  const definitions = within({ key: 'define' }, () => define(defined));
  return within({ key: 'size' }, () => {
    if (typeof size === 'number') return uniformField(size);
    if (typeof size === 'string') return formulaField(size, definitions);
    return typeof size === 'function' ? { hint: 0, at: (x, y) => size(x, y) } : backgroundField(size);
  });
}
