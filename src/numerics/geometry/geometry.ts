import type { Indices, Reals } from '../arrays.js';
import type { Curve } from './curve.js';

/** The curve index of a facet that is exactly straight. */
export const STRAIGHT = -1;

/**
 * The true shape of a plane mesh's facets. It is made once and carried through every adaptation.
 *
 * Every end of a curve, and every point where straight facets turn, is among the mesh's `corners`; so the two facets at
 * any other vertex lie on one curve, or on one straight line. A closed curve has a corner where its parameter wraps.
 */
export interface PlaneGeometry {
  readonly kind: 'curves';
  readonly curves: readonly Curve[];
  /** For each facet, its index in `curves`, or `STRAIGHT`. */
  readonly facetCurves: Indices;
  /** For each facet, the curve's parameters at its first and second vertex; unused for straight facets. */
  readonly facetParameters: Reals;
}
