import type { Indices, Reals } from '../../arrays.js';

/** The patch of a triangle that lies in a flat face. */
export const FLAT = -1;

/** Cubic Bézier segments or triangles, each part of one curve or patch. */
export interface Cubics {
  /** 4 points a segment or 10 a triangle: the corners, two on each side, and the triangle's centre. */
  readonly controls: Reals;
  /** The curve or patch of each. */
  readonly owners: Indices;
}

/**
 * The true shape of a surface mesh, or of a tetrahedral mesh's facets. It is made once and carried through every
 * adaptation. Patches end at the mesh's ridges (a surface's also at its facets), and curves at its corners.
 */
export interface SurfaceGeometry {
  readonly kind: 'surface';
  readonly patches: Cubics;
  readonly curves: Cubics;
  /** For each cell of a surface, or each facet of a tetrahedral mesh: its patch, or `FLAT`. */
  readonly trianglePatches: Indices;
  /** For each facet of a surface, then for each ridge: its curve, or `STRAIGHT`. */
  readonly lineCurves: Indices;
}
