import type { Indices, Reals } from '../../arrays.js';
import { next, triangleOf } from '../../mesh/half-edges.js';
import { meshOf, type Mesh } from '../../mesh/mesh.js';
import { turnCell } from '../../mesh/orientation.js';
import { FLAT_TURN } from '../polyline.js';
import { flatFaces, triangleNormals } from './faces.js';
import { componentsOf, cutWhere, edgesAlong, linesOf, sidesAcross, skinOf, type Skin } from './skin.js';
import { angleBetween, vectorAt } from './vector.js';

/** Where a mesh's skin is smooth, and where it is not. */
export interface Features {
  /** With every border of a patch listed, and its inner facets oriented alike within each patch. */
  readonly mesh: Mesh;
  readonly skin: Skin;
  readonly normals: Reals;
  /** For each triangle, its flat face or -1. */
  readonly faces: Indices;
  /** Joins the sides within a patch. */
  readonly withinPatches: Indices;
  /** Also joins curved patches that differ only in their tag. */
  readonly smooth: Indices;
}

const runAlike = ({ triangles }: Skin, side: number, other: number): boolean =>
  triangles[next(side)] === triangles[next(other)];

const tagsDiffer = ({ tags }: Skin, side: number, other: number): boolean =>
  tags[triangleOf(side)] !== tags[triangleOf(other)];

/** A facet inside a tetrahedral mesh may face either way. */
function withOrientedFacets(mesh: Mesh): Mesh {
  if (mesh.dimension === 2) return mesh;
  const skin = skinOf(mesh);
  const turned = new Uint8Array(mesh.labels.length);
  componentsOf(sidesAcross(skin, mesh.ridges), (side, other) => {
    if (tagsDiffer(skin, side, other)) return false;
    turned[triangleOf(other)] = turned[triangleOf(side)] ^ Number(runAlike(skin, side, other));
    return true;
  });
  if (!turned.includes(1)) return mesh;
  const facets = mesh.facets.slice();
  turned.forEach((turn, facet) => turn && turnCell(facets, 3, facet));
  return meshOf({ ...mesh, facets });
}

/** The edges where `across` is cut that the mesh does not list, two vertices each. */
function unlistedBorders(mesh: Mesh, skin: Skin, across: Indices): number[] {
  const { ofCells, vertices, count } = skin.edges;
  const listed = new Uint8Array(count);
  for (const edge of edgesAlong(skin, linesOf(mesh))) if (edge >= 0) listed[edge] = 1;
  const borders: number[] = [];
  ofCells.forEach((edge, side) => {
    if (across[side] >= 0 || listed[edge]) return;
    listed[edge] = 1;
    borders.push(vertices[2 * edge], vertices[2 * edge + 1]);
  });
  return borders;
}

/** Whether the mesh lists every edge where its triangles' tags or the given patches change. */
export function listsAllBorders(mesh: Mesh, patches: Indices): boolean {
  const skin = skinOf(mesh);
  const isBorder = (side: number, other: number): boolean =>
    tagsDiffer(skin, side, other) ||
    runAlike(skin, side, other) ||
    patches[triangleOf(side)] !== patches[triangleOf(other)];
  return unlistedBorders(mesh, skin, cutWhere(sidesAcross(skin, mesh.ridges), isBorder)).length === 0;
}

/** Patches end at listed edges, folds above `cornerAngle` (in radians), flat faces, junctions and changes of tag. */
export function findFeatures(bare: Mesh, cornerAngle: number): Features {
  const oriented = withOrientedFacets(bare);
  const skin = skinOf(oriented);
  const normals = triangleNormals(skin);
  const isFold = (side: number, other: number): boolean =>
    runAlike(skin, side, other) ||
    angleBetween(vectorAt(normals, triangleOf(side)), vectorAt(normals, triangleOf(other))) >
      cornerAngle * (1 + 1e-6) + FLAT_TURN;
  const unfolded = cutWhere(sidesAcross(skin, oriented.ridges), isFold);
  const unlisted = sidesAcross(skin, linesOf(oriented));
  const tagged = cutWhere(unfolded, (side, other) => tagsDiffer(skin, side, other));
  const faces = flatFaces(normals, tagged);
  const facesDiffer = (side: number, other: number): boolean => faces[triangleOf(side)] !== faces[triangleOf(other)];
  const withinPatches = cutWhere(tagged, (side, other) => unlisted[side] < 0 || facesDiffer(side, other));

  const ridges = Int32Array.from([...oriented.ridges, ...unlistedBorders(oriented, skin, withinPatches)]);
  const ridgeLabels = new Int32Array(ridges.length / 2);
  ridgeLabels.set(oriented.ridgeLabels);
  const mesh = meshOf({ ...oriented, ridges, ridgeLabels });
  return { mesh, skin, normals, faces, withinPatches, smooth: cutWhere(unfolded, facesDiffer) };
}
