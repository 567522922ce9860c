import type { Reals } from '../arrays.js';
import type { TagGroups, TagNames } from '../mesh/mesh.js';
import { evaluatorOf, type Curve, type CurveEvaluator } from './curve.js';
import { STRAIGHT } from './geometry.js';
import type { Point } from './point.js';

/** A smooth stretch of an outline between two of its nodes. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  /** Its index in the outline's `curves`, or `STRAIGHT`. */
  readonly curve: number;
  /** The curve's parameters at `from` and at `to`; 0 and 1 for a straight piece. */
  readonly start: number;
  readonly end: number;
  readonly label: number;
  /** The zones that it bounds: crossing it enters or leaves each. */
  readonly zones: readonly number[];
  /** How the user knows it, for messages. */
  readonly name: string;
  /** The key of the shape that it is part of, if a spec gave it. */
  readonly key?: string;
  /** Its edges are at most this long. */
  readonly size?: number;
  /** It stays one edge, which is a facet of the mesh or only a required edge. */
  readonly required?: 'facet' | 'edge';
}

/** A region or a hole: all that its pieces enclose but for smaller zones, or else the one face that holds its seed. */
export interface Zone {
  /** Absent for a hole. */
  readonly region?: number;
  readonly seed?: Point;
  /** Its edges are at most this long. */
  readonly size?: number;
  /** None of its cells is larger. */
  readonly maxArea?: number;
  readonly name: string;
  /** The key of its seed, if a spec gave it. */
  readonly key?: string;
}

/** A plane domain before it is meshed, as plain data. Pieces meet only at nodes. */
export interface Outline {
  /** x and y of each node. Those in the domain become the mesh's corners. */
  readonly nodes: Reals;
  readonly pieces: readonly Piece[];
  readonly curves: readonly Curve[];
  readonly zones: readonly Zone[];
  /** The region of enclosed faces that are in no zone. Without it, they are left out. */
  readonly fill?: number;
  readonly requiredNodes?: readonly number[];
  /** The nodes of the user's `points`, each of which must be in the domain. */
  readonly insideNodes?: readonly number[];
  readonly labelNames: TagNames;
  readonly regionNames: TagNames;
  readonly groups?: TagGroups;
}

/** Evaluates each piece in its own parameter. */
export function pieceEvaluators(outline: Pick<Outline, 'nodes' | 'pieces' | 'curves'>): CurveEvaluator[] {
  const { nodes } = outline;
  const evaluators = outline.curves.map(evaluatorOf);
  return outline.pieces.map(({ from, to, curve }) => {
    if (curve !== STRAIGHT) return evaluators[curve];
    return (t, out) => {
      // From the nearer end, so that very small edges are resolved at both.
      const [node, share] = t < 0.5 ? [from, t] : [to, t - 1];
      out[2] = nodes[2 * to] - nodes[2 * from];
      out[3] = nodes[2 * to + 1] - nodes[2 * from + 1];
      out[0] = nodes[2 * node] + share * out[2];
      out[1] = nodes[2 * node + 1] + share * out[3];
    };
  });
}
