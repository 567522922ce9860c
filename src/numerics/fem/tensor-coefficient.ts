import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { describePosition, samplerOf } from './coefficient.js';
import type { Coefficient, Expression, Places, Sampler, SamplerOptions } from './coefficient.js';

/** A coefficient for each axis, or such a list for each region. */
export type VectorCoefficient = readonly Coefficient[] | Readonly<Record<string, readonly Expression[]>>;

/** A scalar, a list of the entries on the diagonal, or the rows of a symmetric matrix. */
type TensorOf<Entry> = Entry | readonly Entry[] | readonly (readonly Entry[])[];

/** A tensor of coefficients, or a tensor for each region. */
export type TensorCoefficient = TensorOf<Coefficient> | Readonly<Record<string, TensorOf<Expression>>>;

/** A symmetric positive-definite tensor on a mesh. */
export interface TensorSampler {
  /** One for a scalar; otherwise in the order of `Metric`. */
  readonly entries: readonly Sampler[];
  at(places: Places): readonly Reals[];
}

const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);
const isMap = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !isList(value);
const isExpression = (value: unknown): value is Expression => ['number', 'string', 'function'].includes(typeof value);

/** Picks one part of a vector or tensor, whether regions are told apart outside it or inside. */
function part(whole: unknown, pick: (tensor: unknown) => unknown, key: string): Coefficient {
  const expression = (value: unknown): Expression => {
    if (isExpression(value)) return value;
    throw invalidInput('each entry must be a number, a formula or a function', { key });
  };
  const picked = isMap(whole)
    ? Object.fromEntries(Object.entries(whole).map(([region, tensor]) => [region, pick(tensor)]))
    : pick(whole);
  if (!isMap(picked)) return expression(picked);
  return Object.fromEntries(Object.entries(picked).map(([region, value]) => [region, expression(value)]));
}

function itemOf(list: unknown, index: number, axes: number, key: string): unknown {
  if (isList(list) && list.length === axes) return list[index];
  throw invalidInput(`on this mesh, a list needs ${axes} entries, one for each axis`, { key });
}

/** A sampler for each axis. */
export function vectorSamplers(mesh: Mesh, vector: VectorCoefficient, options: SamplerOptions): Sampler[] {
  const { key } = options;
  const axes = mesh.spaceDimension;
  return Array.from({ length: axes }, (_, axis) =>
    samplerOf(
      mesh,
      part(vector, (list) => itemOf(list, axis, axes, key), key),
      options,
    ),
  );
}

function isPositiveDefinite([xx, xy, yy, xz, yz, zz]: readonly Reals[], p: number, axes: number): boolean {
  const minor = xx[p] * yy[p] - xy[p] ** 2;
  if (!(xx[p] > 0 && minor > 0)) return false;
  return axes === 2 || minor * zz[p] + 2 * xy[p] * xz[p] * yz[p] > xx[p] * yz[p] ** 2 + yy[p] * xz[p] ** 2;
}

/** Prepares a conductivity. Sampling throws where it is not symmetric and positive definite. */
export function tensorSampler(mesh: Mesh, tensor: TensorCoefficient, options: SamplerOptions): TensorSampler {
  const { key } = options;
  const axes = mesh.spaceDimension;
  const entryAt = (row: number, column: number): Coefficient => {
    const pick = (matrix: unknown): unknown => {
      const line = isList(matrix) ? itemOf(matrix, row, axes, key) : matrix;
      return isList(line) ? itemOf(line, column, axes, key) : row === column ? line : 0;
    };
    return part(tensor, pick, key);
  };
  if (!isList(tensor) && !(isMap(tensor) && Object.values(tensor).some(isList))) {
    const scalar = samplerOf(mesh, entryAt(0, 0), { ...options, sign: 'positive' });
    return { entries: [scalar], at: (places) => [scalar.at(places)] };
  }
  const indices = [0, 1, 2]
    .slice(0, axes)
    .flatMap((column) => [0, 1, 2].slice(0, column + 1).map((row) => [row, column]));
  const entries = indices.map(([row, column]) => samplerOf(mesh, entryAt(row, column), options));
  const mirrors = indices.map(([row, column]) =>
    entryAt(row, column) === entryAt(column, row) ? undefined : samplerOf(mesh, entryAt(column, row), options),
  );
  const at = (places: Places): Reals[] => {
    const values = entries.map((entry) => entry.at(places));
    const refuse = (property: string, p: number): never => {
      throw invalidInput(`the tensor is not ${property} at ${describePosition(places, p, axes)}`, { key });
    };
    mirrors.forEach((mirror, k) => {
      const mirrored = mirror?.at(places);
      for (let p = 0; mirrored && p < places.count; p++)
        if (Math.abs(mirrored[p] - values[k][p]) > 1e-10 * Math.abs(values[0][p] + values[2][p]))
          refuse('symmetric', p);
    });
    for (let p = 0; p < places.count; p++) if (!isPositiveDefinite(values, p, axes)) refuse('positive definite', p);
    return values;
  };
  return { entries, at };
}

/** Where entry (row, column) of a symmetric tensor is, in the order of `Metric`. */
export const entryIndex = (row: number, column: number): number =>
  row <= column ? (column * (column + 1)) / 2 + row : (row * (row + 1)) / 2 + column;

/** Entry (row, column) at point p of a tensor as `TensorSampler` gives it. */
export function tensorEntry(tensor: readonly Reals[], row: number, column: number, p: number): number {
  if (tensor.length > 1) return tensor[entryIndex(row, column)][p];
  return row === column ? tensor[0][p] : 0;
}
