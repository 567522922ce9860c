import { cachedBy, type Indices } from '../arrays.js';
import { describePoint, distance, pointAt, type Point } from '../geometry/point.js';
import type { Mesh } from '../mesh/mesh.js';
import { connectedParts, numberParts } from '../mesh/parts.js';
import { cellNeighbors, facetSides } from '../mesh/topology.js';

/** The parts of a plane mesh that share no vertex. */
interface Subdomains {
  readonly count: number;
  /** For each vertex, counted from 0. */
  readonly partOf: Indices;
}

const known = new WeakMap<Indices, Subdomains>();

export const subdomainsOf = ({ cells, vertexCount }: Mesh): Subdomains =>
  cachedBy(known, cells, () => numberParts(connectedParts(cells, 3, vertexCount)));

/** The subdomain that a facet belongs to. */
export const partAt = (mesh: Mesh, facet: number): number => subdomainsOf(mesh).partOf[mesh.facets[2 * facet]];

/** The facets with a cell on one side only, be they on the outer boundary or on an interface. */
export function boundaryFacets(mesh: Mesh): number[] {
  const [sides, neighbors] = [facetSides(mesh), cellNeighbors(mesh)];
  return [...sides.keys()].filter((facet) => neighbors[sides[facet]] < 0);
}

export const endsOf = (mesh: Mesh, facet: number): readonly [Point, Point] => [
  pointAt(mesh, mesh.facets[2 * facet]),
  pointAt(mesh, mesh.facets[2 * facet + 1]),
];

export const lengthOf = (mesh: Mesh, facet: number): number => distance(...endsOf(mesh, facet));

export const between = ([a, b]: readonly Point[], share: number): Point => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

/** How far a point is along the line from a to b, and how far to its right, which is outwards for a facet. */
export function inFrameOf([a, b]: readonly Point[], [x, y]: Point): { readonly along: number; readonly out: number } {
  const [dx, dy, length] = [b[0] - a[0], b[1] - a[1], distance(a, b)];
  return { along: ((x - a[0]) * dx + (y - a[1]) * dy) / length, out: ((x - a[0]) * dy - (y - a[1]) * dx) / length };
}

/** The unit normal to the right of the line from a to b. */
export const normalOf = ([a, b]: readonly Point[]): Point => [
  (b[1] - a[1]) / distance(a, b),
  (a[0] - b[0]) / distance(a, b),
];

export const describePlace = ([x, y]: Point): string => describePoint(x, y);

/** Such as `subdomain 2` or `subdomain 2 (wake)`. */
export function describeSubdomain(mesh: Mesh, subdomain: number): string {
  const { partOf } = subdomainsOf(mesh);
  const name = mesh.regionNames[mesh.regions.find((_, cell) => partOf[mesh.cells[3 * cell]] === subdomain) ?? 0];
  return `subdomain ${subdomain + 1}${name === undefined ? '' : ` (${name})`}`;
}
