import type { Defined } from '../formula/define.js';
import type { Tag } from '../mesh/tags.js';
import type { ControlOptions } from './spline.js';

/** A number, or a formula without variables, such as `sqrt(2)/2`. */
export type Quantity = number | string;

/** x and y. */
export type Position = readonly Quantity[];

export interface ShapeOptions {
  /** A name or a tag; for a `line` or a `polygon`, also one for each side. Default: the lowest unused tags. */
  readonly label?: Tag | readonly Tag[];
  /** Its edges are at most this long in the generated mesh. */
  readonly size?: number;
}

export type Arc = { readonly from: Position; readonly to: Position } & (
  { readonly through: Position } | { readonly center: Position; /** Default false. */ readonly clockwise?: boolean }
);

/** x and y as formulas in `t`. */
export interface Parametric {
  readonly x: Quantity;
  readonly y: Quantity;
  /** The first and last `t`. Default [0, 1]. */
  readonly t?: readonly Quantity[];
}

/** A line or a curve. A `spline` passes through its points; a `bspline`'s points are its control polygon. */
export type Shape = ShapeOptions &
  (
    | { readonly line: readonly Position[] }
    | { readonly polygon: readonly Position[] }
    | { readonly arc: Arc }
    | { readonly circle: { readonly center: Position; readonly radius: Quantity } }
    | { readonly spline: readonly Position[]; /** Whether it goes smoothly round. */ readonly closed?: boolean }
    | ({ readonly bspline: readonly Position[] } & ControlOptions)
    | { readonly parametric: Parametric }
  );

/** One closed shape, or several that join end to end, in any order and direction. */
export type Loop = Shape | readonly Shape[];

/** All that a `loop` encloses but for smaller loops, or the part between lines that holds the point `at`. */
export type RegionSpec = {
  /** A name or a tag. Default: the lowest unused tag. */
  readonly name?: Tag;
  /** Its edges are at most this long in the generated mesh. */
  readonly size?: number;
} & ({ readonly loop: Loop } | { readonly at: Position });

export interface OutlineSpec {
  /** The outer loop. It may be left out where the regions' loops make up the domain. */
  readonly boundary?: Loop;
  /** The name or tag of what is inside `boundary` and in none of `regions`. Default: the lowest unused tag. */
  readonly region?: Tag;
  readonly holes?: readonly Loop[];
  readonly regions?: readonly RegionSpec[];
  /** Inner lines that the mesh follows. They may end on other lines, but not cross them. */
  readonly lines?: readonly Shape[];
  /** Points that become vertices of every mesh. */
  readonly points?: readonly Position[];
  /** Named numbers and formulas, for coordinates and curves. */
  readonly define?: Defined;
}
