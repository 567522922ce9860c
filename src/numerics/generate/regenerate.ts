import { unwrap } from '../failure.js';
import { withPlaneGeometry, type FitOptions } from '../geometry/fit.js';
import { outlineOfMesh } from '../geometry/outline-of-mesh.js';
import { forNearbyPairs, segmentsMeet } from '../geometry/segments.js';
import type { Mesh } from '../mesh/mesh.js';
import { generate } from './generate.js';
import type { GenerateOptions } from './options.js';

/** Why a mesh's outline does not describe it, if it does not. */
export function obstacleToRegenerating({ coordinates, facets: f, required, spaceDimension }: Mesh): string | undefined {
  if (spaceDimension !== 2) return 'it is not in the plane';
  if (required.triangles.length > 0) return 'it has required triangles';
  let touches = false;
  forNearbyPairs(coordinates, f, 2, (one, other) => {
    touches ||= segmentsMeet(coordinates, f[2 * one], f[2 * one + 1], f[2 * other], f[2 * other + 1]);
  });
  return touches ? 'its boundary touches itself, as at a slit or between subdomains' : undefined;
}

/** A new mesh of a plane mesh's geometry, with the same regions, labels, inner lines, corners and required edges. */
export function regenerateMesh(mesh: Mesh, options: GenerateOptions & FitOptions): Mesh {
  return unwrap(generate(outlineOfMesh(withPlaneGeometry(mesh, options)), options));
}
