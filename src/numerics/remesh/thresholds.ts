// The kernels in assembly/plane/ are compiled with this file too.

/** Edges between these lengths in the metric count as unit edges. */
export const SHORT = Math.SQRT1_2;
export const LONG = Math.SQRT2;

/** The largest distance of an edge from its curve or surface, over its length; a quarter circle has 0.207. */
export const MAX_BULGE = 0.22;

/** The fraction of the way along an edge where it reaches `share` of its length, if it grows `ratio` times as dense. */
export function fractionOfEdge(ratio: number, share: number): number {
  return Math.abs(ratio - 1) < 1e-6 ? share : Math.log(1 + share * (ratio - 1)) / Math.log(ratio);
}
