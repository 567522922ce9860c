import { TetrahedronLocator } from './locate-tetrahedra.js';
import { TriangleLocator, type Locator } from './locate-triangles.js';
import type { Mesh } from './mesh.js';
import { SimplexTree } from './simplex-tree.js';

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
