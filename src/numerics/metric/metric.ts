import type { Reals } from '../arrays.js';
import type { Dimension } from '../mesh/mesh.js';

/**
 * A symmetric positive-definite tensor at each vertex of a mesh. An edge e has the wanted length where eᵀMe = 1.
 * Entries are in Medit's order: m11 m12 m22, then m13 m23 m33 in space.
 */
export interface Metric {
  /** The mesh's `spaceDimension`. */
  readonly dimension: Dimension;
  readonly tensors: Reals;
}

/** The entries that a symmetric tensor stores. */
export const tensorWidth = (dimension: Dimension): 3 | 6 => (dimension === 2 ? 3 : 6);
