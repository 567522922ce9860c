import Flatbush from 'flatbush';
import { boundsOf } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { boundaryFacets, endsOf, inFrameOf, lengthOf, subdomainsOf, partAt } from './subdomains.js';

/** Two facets that lie on one another along some length. The first is of the lower subdomain. */
export type Contact = readonly [first: number, second: number];

/** The distance within which points on these facets count as the same. */
export type Slack = (...facets: readonly number[]) => number;

/** Six printed digits, with a margin. */
const ROUNDING = 3e-6;
/** No tolerance reaches beyond this share of an edge, so that the finest cells are still told apart. */
const SHARE_OF_EDGE = 0.01;

export function slackOf(mesh: Mesh, tolerance?: number): Slack {
  const { min, max, diagonal } = boundsOf(mesh);
  const magnitude = Math.max(...[...min, ...max].map(Math.abs));
  const widest = tolerance ?? ROUNDING * Math.max(diagonal, magnitude);
  return (...facets) => Math.min(widest, ...facets.map((facet) => SHARE_OF_EDGE * lengthOf(mesh, facet)));
}

/** Gives those of some facets that may come within `reach` of a box. There must be at least one. */
export function facetFinder(
  mesh: Mesh,
  facets: readonly number[],
): (corners: readonly (readonly number[])[], reach: number) => number[] {
  const boxOf = ([a, b]: readonly (readonly number[])[], reach: number): [number, number, number, number] => [
    Math.min(a[0], b[0]) - reach,
    Math.min(a[1], b[1]) - reach,
    Math.max(a[0], b[0]) + reach,
    Math.max(a[1], b[1]) + reach,
  ];
  const tree = new Flatbush(facets.length);
  for (const facet of facets) tree.add(...boxOf(endsOf(mesh, facet), 0));
  tree.finish();
  return (corners, reach) => tree.search(...boxOf(corners, reach)).map((found) => facets[found]);
}

function touch(mesh: Mesh, facets: Contact, slack: number): boolean {
  // The direction of a very short facet is noise, so the longer one gives the line.
  const [long, short] = facets.toSorted((a, b) => lengthOf(mesh, b) - lengthOf(mesh, a));
  const line = endsOf(mesh, long);
  const [start, end] = endsOf(mesh, short).map((point) => inFrameOf(line, point));
  const across = slack + 8 * Number.EPSILON * Math.max(...line.flat().map(Math.abs));
  const shared = Math.min(start.along, lengthOf(mesh, long)) - Math.max(end.along, 0);
  return shared > slack && Math.abs(start.out) <= across && Math.abs(end.out) <= across;
}

/** All pairs of facets along which two subdomains touch. */
export function contactsOf(mesh: Mesh, slack: Slack): Contact[] {
  if (subdomainsOf(mesh).count < 2) return [];
  const facets = boundaryFacets(mesh);
  const near = facetFinder(mesh, facets);
  return facets.flatMap((first) =>
    near(endsOf(mesh, first), slack(first))
      .filter(
        (second) => partAt(mesh, first) < partAt(mesh, second) && touch(mesh, [first, second], slack(first, second)),
      )
      .map((second): Contact => [first, second]),
  );
}
