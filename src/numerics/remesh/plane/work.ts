import type { CurveEvaluator } from '../../geometry/curve.js';
import type { Kernels } from './kernels.js';
import type { Triangulation } from './triangulation.js';

/** A run of edges from one fixed vertex to the next, with one label and one shape. */
export interface Line {
  /** Its place among the lines, by which the kernels know it. */
  readonly index: number;
  /** `loose` lines are remeshed. A `required` line is one facet that is kept; `hidden` edges are kept, but no facets. */
  readonly status: 'loose' | 'required' | 'hidden';
  readonly label: number;
  /** An index into the geometry's curves, or `STRAIGHT`. */
  readonly curve: number;
  readonly evaluate: CurveEvaluator | undefined;
  readonly start: number;
  readonly startParameter: number;
  end: number;
  endParameter: number;
  /** A background cell beside the line. */
  readonly hint: number;
  /** As loaded; the kernels keep the count from then on. */
  edgeCount: number;
  /** With fewer edges the line would close up, or fall on another with the same ends. */
  fewestEdges: number;
}

/** What the stages of one remeshing share. */
export interface Work {
  readonly mesh: Triangulation;
  readonly kernels: Kernels;
  readonly lines: readonly Line[];
  /** Where fans of cells meet only at a vertex, each further fan has a copy of it; this maps the copies back. */
  readonly originals: ReadonlyMap<number, number>;
  readonly curveTolerance: number;
}
