import type { Indices } from '../arrays.js';
import { cellsWith, type OpenSides } from './check-cells.js';
import type { Mesh } from './mesh.js';
import { runsAlong, sideVertex } from './orientation.js';
import { cellNeighbors, facetSides, type Connectivity } from './topology.js';

type Regions = Connectivity & Pick<Mesh, 'regions'>;

/** What a side is; a mesh lists all but the `INNER` ones, and may list those. */
export const INNER = 0;
export const BOUNDARY = 1;
export const INTERFACE = 2;

/** The kind of each side. Only the first of the sides that make up a facet is marked, the one that `facetSides` gives. */
export function sideKinds(mesh: Regions, { boundary, seams }: OpenSides): Uint8Array {
  const { regions } = mesh;
  const width = mesh.dimension + 1;
  const neighbors = cellNeighbors(mesh);
  const kinds = new Uint8Array(neighbors.length);
  for (let cell = 0, side = 0; side < neighbors.length; cell++)
    for (let k = 0; k < width; k++, side++)
      if (neighbors[side] > cell && regions[neighbors[side]] !== regions[cell]) kinds[side] = INTERFACE;
  for (const side of boundary) kinds[side] = BOUNDARY;
  for (const side of seams) {
    const [a, b] = [sideVertex(mesh, side, 0), sideVertex(mesh, side, 1)];
    for (const cell of cellsWith(mesh, [a, b]))
      for (let at = 3 * cell; at < 3 * cell + 3; at++)
        if (mesh.cells[at] !== a && mesh.cells[at] !== b) kinds[at] = INNER;
    kinds[side] = INTERFACE;
  }
  return kinds;
}

interface CompletedFacets extends Pick<Mesh, 'facets' | 'labels'> {
  /** Boundary facets that were not listed. */
  readonly added: number;
  readonly repeated: number;
  /** Listed facets that no cell has. */
  readonly stray: number;
  /** The other labels of the facets that were listed with several. */
  readonly further: ReadonlyMap<number, readonly number[]>;
}

/**
 * Lists each facet once, faces those on the boundary outwards, and adds those that a mesh must list.
 * `wanted` facets are added too. Inner facets among `ridges` are left to that list.
 */
export function completeFacets(
  mesh: Regions & Pick<Mesh, 'facets' | 'labels'>,
  open: OpenSides,
  wanted: Indices,
  ridges: Indices,
): CompletedFacets {
  const { dimension, facets: given } = mesh;
  const kinds = sideKinds(mesh, open);
  const ridgeSides = new Set(facetSides({ ...mesh, facets: ridges }));
  const facetAt = new Map<number, number>();
  const facets: number[] = [];
  const labels: number[] = [];
  const further = new Map<number, number[]>();
  let [added, repeated, stray] = [0, 0, 0];
  const add = (side: number, label: number): void => {
    facetAt.set(side, labels.length);
    labels.push(label);
    for (let i = 0; i < dimension; i++) facets.push(sideVertex(mesh, side, i));
  };

  facetSides(mesh).forEach((side, facet) => {
    const label = mesh.labels[facet];
    const known = facetAt.get(side);
    if (side < 0) stray++;
    else if (known !== undefined) {
      repeated++;
      if (labels[known] === 0) labels[known] = label;
      else if (label !== 0 && label !== labels[known] && !further.get(known)?.push(label)) further.set(known, [label]);
    } else if (kinds[side] !== INNER || !ridgeSides.has(side)) {
      const at = facet * dimension;
      add(side, label);
      if (kinds[side] !== BOUNDARY || runsAlong(mesh, side, given[at], given[at + 1]))
        for (let i = 0; i < dimension; i++) facets[facets.length - dimension + i] = given[at + i];
    }
  });
  for (let side = 0; side < kinds.length; side++) {
    if (kinds[side] === INNER || facetAt.has(side)) continue;
    add(side, 0);
    if (kinds[side] === BOUNDARY) added++;
  }
  for (const side of facetSides({ ...mesh, facets: wanted }))
    if (side >= 0 && !facetAt.has(side) && !ridgeSides.has(side)) add(side, 0);
  return { facets: Int32Array.from(facets), labels: Int32Array.from(labels), added, repeated, stray, further };
}
