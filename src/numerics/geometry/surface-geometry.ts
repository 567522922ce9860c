/** The true shape of a surface mesh, or of a tetrahedral mesh's facets. */
export interface SurfaceGeometry {
  readonly kind: 'surface';
}
