import { TetrahedronLocator } from './locate-tetrahedra.js';
import { TriangleLocator } from './locate-triangles.js';
import type { Mesh } from './mesh.js';
import { SimplexTree } from './simplex-tree.js';

/** Finds points in a mesh. */
export interface Locator {
  /**
   * The cell that holds `point`, or the nearest one. `weights` gets the barycentric coordinates of the point, or of the
   * cell's nearest point: never negative, with sum 1. `hint` is a cell near the point; by default, the last one found.
   */
  locate(point: ArrayLike<number>, weights: Float64Array, hint?: number): number;
}

function surfaceLocator({ coordinates, cells }: Mesh): Locator {
  const tree = new SimplexTree({ coordinates, vertices: cells, width: 3 });
  let latest = 0;
  return { locate: (point, weights, hint = latest) => (latest = tree.nearest(point, weights, hint)) };
}

/** Finds points in a plane, surface or tetrahedral mesh. Its `weights` need room for `dimension + 1` numbers. */
export function createLocator(mesh: Mesh): Locator {
  if (mesh.dimension === 3) return new TetrahedronLocator(mesh);
  return mesh.spaceDimension === 3 ? surfaceLocator(mesh) : new TriangleLocator(mesh);
}
