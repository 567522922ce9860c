import type { Reals } from '../arrays.js';
import { invalidInput, within } from '../failure.js';
import { compileFormulas, type CompiledFormulas } from '../formula/compile.js';
import { differentiate } from '../formula/differentiate.js';
import { constantValue } from '../formula/formula.js';
import { parseFormula, type Definitions } from '../formula/parse.js';
import type { Mesh } from '../mesh/mesh.js';
import { describeCoordinates } from '../mesh/naming.js';
import { outsideInner, selectRegions, tagsInUse } from '../mesh/tags.js';
import { pointArrays } from './batch.js';

/** A number, a formula in x, y and, in space, z, or a function of them. In the plane, a function gets 0 for z. */
export type Expression = number | string | ((x: number, y: number, z: number) => number);

/** An expression, or one for each region by its name or tag. The key `all` stands for the regions not named. */
export type Coefficient = Expression | Readonly<Record<string, Expression>>;

/** Up to `BATCH_SIZE` points in one region. A `Batch` is one. */
export interface Places {
  readonly region: number;
  readonly count: number;
  readonly position: readonly Reals[];
}

/** Places that know the scale of the mesh around them, which is the scale on which a function is differenced. */
interface ScaledPlaces extends Places {
  heightAt(point: number): number;
}

/** A coefficient on a mesh. The arrays that it returns are its own, and last until the next call. */
export interface Sampler {
  /** Whether it is constant within each region. */
  readonly uniform: boolean;
  /** Its value in each region where it is constant. */
  readonly constants: ReadonlyMap<number, number | undefined>;
  /** Whether it is the same in all regions too. */
  readonly constant: boolean;
  /** Whether its derivatives come from formulas, and so can be had on the boundary too. */
  readonly analytic: boolean;
  /** Whether it is 0 everywhere. */
  readonly zero: boolean;
  /** Its values. Throws, naming the point, where one is not finite or has the wrong sign. */
  at(places: Places): Reals;
  /** Its values, then its derivative along each axis of space. They are not checked. */
  withGradient(places: ScaledPlaces): readonly Reals[];
}

export interface SamplerOptions {
  /** The option's name, for messages. */
  readonly key: string;
  readonly definitions?: Definitions;
  readonly sign?: 'positive' | 'non-negative';
  /** The regions in which it is needed. Default: all. */
  readonly regions?: readonly number[];
}

interface Piece {
  readonly constant?: number;
  values(places: Places, out: readonly Float64Array[]): void;
  gradients(places: ScaledPlaces, out: readonly Float64Array[]): void;
}

const AXES = ['x', 'y', 'z'];
const DIFFERENCE_STEP = 1e-4;

function formulaPiece(source: string | number, axes: number, definitions?: Definitions): Piece {
  const formula = parseFormula(source, { variables: AXES.slice(0, axes), definitions });
  let plain: CompiledFormulas | undefined;
  let derived: CompiledFormulas | undefined;
  return {
    constant: constantValue(formula),
    values: ({ position, count }, out) =>
      (plain ??= compileFormulas([formula], AXES))(position, out.slice(0, 1), count),
    gradients({ position, count }, out) {
      derived ??= compileFormulas([formula, ...AXES.slice(0, axes).map((axis) => differentiate(formula, axis))], AXES);
      derived(position, out, count);
    },
  };
}

/** A step near this one that round-off does not change when it is added to x. */
const representable = (x: number, step: number): number => x + Math.max(step, 1e-13 * Math.abs(x)) - x;

function functionPiece(f: (x: number, y: number, z: number) => number, axes: number): Piece {
  const values = ({ count, position: [xs, ys, zs] }: Places, [out]: readonly Float64Array[]): void => {
    for (let p = 0; p < count; p++) out[p] = f(xs[p], ys[p], zs[p]);
  };
  return {
    values,
    gradients(places, out) {
      values(places, out);
      const [xs, ys, zs] = places.position;
      for (let p = 0; p < places.count; p++) {
        const x = xs[p];
        const y = ys[p];
        const z = zs[p];
        const step = DIFFERENCE_STEP * places.heightAt(p);
        const dx = representable(x, step);
        const dy = representable(y, step);
        const dz = representable(z, step);
        out[1][p] = (f(x + dx, y, z) - f(x - dx, y, z)) / (2 * dx);
        out[2][p] = (f(x, y + dy, z) - f(x, y - dy, z)) / (2 * dy);
        if (axes === 3) out[3][p] = (f(x, y, z + dz) - f(x, y, z - dz)) / (2 * dz);
      }
    },
  };
}

/** Prepares something for each region, from entries by name, by tag, or `all` for the rest. Throws if they do not match. */
export function byRegion<S, V>(
  mesh: Mesh,
  entries: Readonly<Record<string, S>>,
  make: (given: S) => V,
  needed: readonly number[] = tagsInUse(mesh.regions),
): Map<number, V> {
  const elsewhere = Object.hasOwn(entries, 'all') ? make(entries.all) : undefined;
  const named = new Map<number, V>();
  const keys = Object.keys(entries).filter((key) => key !== 'all');
  const groups = keys.map((key) => within({ key }, () => selectRegions(mesh, key)));
  for (const [index, key] of keys.entries()) {
    within({ key }, () => {
      for (const region of outsideInner(groups[index], groups)) {
        if (named.has(region))
          throw invalidInput(
            `region ${mesh.regionNames[region] ?? region} is given twice; name it once, and use "all" for the rest`,
          );
        named.set(region, make(entries[key]));
      }
    });
  }
  return new Map(
    needed.map((region) => {
      const made = named.get(region) ?? elsewhere;
      if (made !== undefined) return [region, made];
      throw invalidInput(
        `region "${mesh.regionNames[region] ?? region}" has no value; give it one, or give one for "all"`,
      );
    }),
  );
}

/** A point as messages show it. */
export function describePosition({ position }: Pick<Places, 'position'>, point: number, axes: number): string {
  return `(${describeCoordinates(position.slice(0, axes).map((axis) => axis[point]))})`;
}

/** Prepares a coefficient for evaluation on a mesh. Throws if a formula is wrong or the regions do not match. */
export function samplerOf(mesh: Mesh, coefficient: Coefficient, options: SamplerOptions): Sampler {
  const { key, sign } = options;
  const pieceOf = (expression: Expression): Piece =>
    typeof expression === 'function'
      ? functionPiece(expression, mesh.spaceDimension)
      : formulaPiece(expression, mesh.spaceDimension, options.definitions);
  const entries = typeof coefficient === 'object' ? coefficient : { all: coefficient };
  const pieces = within({ key }, () => byRegion(mesh, entries, pieceOf, options.regions));
  const least = sign === 'positive' ? Number.MIN_VALUE : sign === 'non-negative' ? 0 : -Number.MAX_VALUE;
  const out = pointArrays(1 + mesh.spaceDimension);
  const [values] = out;
  const pieceIn = (region: number): Piece => {
    const piece = pieces.get(region);
    if (!piece) throw invalidInput(`region ${region} has no value`, { key });
    return piece;
  };
  const constants = new Map([...pieces].map(([region, piece]) => [region, piece.constant]));
  const distinct = new Set(constants.values());
  const uniform = !distinct.has(undefined);
  return {
    uniform,
    constants,
    constant: uniform && distinct.size === 1,
    analytic: Object.values(entries).every((expression) => typeof expression !== 'function'),
    zero: distinct.size === 1 && distinct.has(0),
    at(places) {
      const piece = pieceIn(places.region);
      if (piece.constant === undefined) piece.values(places, out);
      else values.fill(piece.constant, 0, places.count);
      for (let p = 0, count = piece.constant === undefined ? places.count : 1; p < count; p++) {
        if (values[p] >= least && values[p] < Infinity) continue;
        const where = describePosition(places, p, mesh.spaceDimension);
        throw invalidInput(`it is ${values[p]} at ${where}, and must be a finite${sign ? `, ${sign}` : ''} number`, {
          key,
        });
      }
      return values;
    },
    withGradient(places) {
      pieceIn(places.region).gradients(places, out);
      return out;
    },
  };
}
