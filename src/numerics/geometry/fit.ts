import { invalidInput } from '../failure.js';
import type { Mesh } from '../mesh/mesh.js';
import { trespassingFacets } from './bulges.js';
import { chainsOf } from './chains.js';
import { checkCornerAngle, cornersOf, DEFAULT_CORNER_ANGLE } from './corners.js';
import type { Curve } from './curve.js';
import { fitChain } from './fit-chain.js';
import { STRAIGHT, type PlaneGeometry } from './geometry.js';
import { airfoilNoses } from './noses.js';

export interface FitOptions {
  /** A larger turn, in degrees, is a corner. Default 40; 0 keeps the polygon as it is. */
  readonly cornerAngle?: number;
}

export type ShapedMesh = Mesh & { readonly geometry: PlaneGeometry };

function fitBetween(mesh: Mesh, isCorner: Uint8Array): ShapedMesh {
  const curves: Curve[] = [];
  const facetCurves = new Int32Array(mesh.labels.length).fill(STRAIGHT);
  const facetParameters = new Float64Array(mesh.facets.length);
  const corners = new Set(mesh.corners);
  for (const chain of chainsOf(mesh, isCorner)) {
    corners.add(chain.vertices[0]).add(chain.vertices[chain.facets.length]);
    const curve = fitChain(mesh.coordinates, chain);
    if (!curve) continue;
    chain.facets.forEach((facet, i) => {
      const backwards = mesh.facets[2 * facet] === chain.vertices[i] ? 0 : 1;
      facetCurves[facet] = curves.length;
      facetParameters[2 * facet + backwards] = curve.knots[3 * i + 1];
      facetParameters[2 * facet + 1 - backwards] = curve.knots[3 * i + 4];
    });
    curves.push(curve);
  }
  const geometry: PlaneGeometry = { kind: 'curves', curves, facetCurves, facetParameters };
  return { ...mesh, corners: Int32Array.from(corners).sort(), geometry };
}

const isShaped = (mesh: Mesh): mesh is ShapedMesh => mesh.geometry?.kind === 'curves';

/** Finds a bare plane mesh's corners and fits smooth curves between them. A mesh that has its geometry keeps it. */
export function withPlaneGeometry(mesh: Mesh, { cornerAngle = DEFAULT_CORNER_ANGLE }: FitOptions = {}): ShapedMesh {
  checkCornerAngle(cornerAngle);
  if (mesh.spaceDimension !== 2) throw invalidInput('curves can only be fitted to a mesh in the plane');
  if (isShaped(mesh)) return mesh;
  const isCorner = cornersOf(mesh, cornerAngle);
  if (cornerAngle >= DEFAULT_CORNER_ANGLE) for (const vertex of airfoilNoses(mesh)) isCorner[vertex] = 0;
  for (;;) {
    const fitted = fitBetween(mesh, isCorner);
    const trespassers = trespassingFacets(mesh, fitted.geometry);
    if (trespassers.length === 0) return fitted;
    // Between two corners, a facet is straight.
    for (const facet of trespassers) isCorner[mesh.facets[2 * facet]] = isCorner[mesh.facets[2 * facet + 1]] = 1;
  }
}
