import { angleBetween, distance, distanceToSegment, pointAt } from '../geometry/point.js';
import type { Mesh } from '../mesh/mesh.js';
import { connectedParts } from '../mesh/parts.js';
import { contactsOf, type Contact, type Slack } from './contacts.js';
import type { Cut } from './cuts.js';
import { boundaryFacets, endsOf, inFrameOf, lengthOf, normalOf, subdomainsOf } from './subdomains.js';

/** One subdomain's facets along an interface: `facets[i]` joins `vertices[i]` and `vertices[i + 1]`. */
export interface Trace {
  readonly subdomain: number;
  readonly facets: readonly number[];
  readonly vertices: readonly number[];
}

/** A straight stretch that two subdomains share. Both traces run the same way, with the first subdomain on the left. */
export type Interface = readonly [first: Trace, second: Trace];

/** A turn, in radians, that no rounding within the slack explains. */
const PLAIN_TURN = 0.05;

/** Whether an interface turns between two contacts. It can only where both subdomains have a vertex. */
function turns(mesh: Mesh, before: Contact, after: Contact, slack: Slack): boolean {
  if (before[0] === after[0] || before[1] === after[1]) return false;
  const [u, v] = [before, after].map(([facet]) => normalOf(endsOf(mesh, facet)));
  const turn = Math.abs(angleBetween(u[0], u[1], v[0], v[1]));
  const shorter = Math.min(lengthOf(mesh, before[0]), lengthOf(mesh, after[0]));
  return turn > PLAIN_TURN || turn * shorter > 4 * slack(before[0], after[0]);
}

/** Strings contacts together between the kinks. */
function runsOf(mesh: Mesh, contacts: readonly Contact[], slack: Slack): Contact[][] {
  const { facets } = mesh;
  const [leaving, arriving] = [0, 1].map(
    (end) => new Map(boundaryFacets(mesh).map((facet) => [facets[2 * facet + end], facet])),
  );
  const byFacets = new Map(contacts.map((contact) => [contact.join(), contact]));
  const following = new Map<Contact, Contact>();
  for (const contact of contacts) {
    const [first, second] = contact;
    const [a, b] = [leaving.get(facets[2 * first + 1]), arriving.get(facets[2 * second])];
    const next = byFacets.get(`${a},${second}`) ?? byFacets.get(`${first},${b}`) ?? byFacets.get(`${a},${b}`);
    if (next && !turns(mesh, contact, next, slack)) following.set(contact, next);
  }
  const followers = new Set(following.values());
  const left = new Set(contacts);
  return [...contacts.filter((contact) => !followers.has(contact)), ...contacts].flatMap((start) => {
    const run: Contact[] = [];
    for (let at: Contact | undefined = start; at && left.delete(at); at = following.get(at)) run.push(at);
    return run.length > 0 ? [run] : [];
  });
}

/** Cuts a run where many slight turns have added up to a bend. */
function straightParts(mesh: Mesh, run: Contact[], slack: Slack): Contact[][] {
  const [[ax, ay], [bx, by]] = [endsOf(mesh, run[0][0])[0], endsOf(mesh, run[run.length - 1][0])[1]];
  let [cut, farthest] = [0, 4 * slack()];
  for (let i = 1; i < run.length; i++) {
    if (run[i][0] === run[i - 1][0] || run[i][1] === run[i - 1][1]) continue;
    const [[x, y]] = endsOf(mesh, run[i][0]);
    const off = distanceToSegment(ax, ay, bx, by, x, y);
    if (off > farthest) [cut, farthest] = [i, off];
  }
  return cut === 0 ? [run] : [run.slice(0, cut), run.slice(cut)].flatMap((part) => straightParts(mesh, part, slack));
}

function traceOf(mesh: Mesh, run: readonly Contact[], side: 0 | 1): Trace {
  const facets = [...new Set(run.map((contact) => contact[side]))];
  const vertices = [mesh.facets[2 * facets[0] + side], ...facets.map((facet) => mesh.facets[2 * facet + 1 - side])];
  return { subdomain: subdomainsOf(mesh).partOf[vertices[0]], facets, vertices };
}

/** Finds where subdomains touch, and cuts that at every kink and junction. */
export function findInterfaces(mesh: Mesh, slack: Slack): Interface[] {
  return runsOf(mesh, contactsOf(mesh, slack), slack)
    .flatMap((run) => straightParts(mesh, run, slack))
    .map((run) => [traceOf(mesh, run, 0), traceOf(mesh, run, 1)]);
}

/** Where an interface ends at a vertex of one subdomain, but inside a facet of the other. */
export function overhangsOf(mesh: Mesh, traces: Interface, slack: Slack): Cut[] {
  return [0, -1].flatMap((end) => {
    const [one, other] = traces.map(({ facets, vertices }) => ({
      facet: facets.at(end) ?? 0,
      vertex: vertices.at(end) ?? 0,
    }));
    const [here, there] = [pointAt(mesh, one.vertex), pointAt(mesh, other.vertex)];
    if (distance(here, there) <= 2 * slack(one.facet, other.facet)) return [];
    const { along } = inFrameOf(endsOf(mesh, one.facet), there);
    const firstOverhangs = end === 0 ? along > 0 : along < lengthOf(mesh, one.facet);
    return [firstOverhangs ? { facet: one.facet, point: there } : { facet: other.facet, point: here }];
  });
}

/** The boundary facets that are on no interface. */
export function outerFacets(mesh: Mesh, interfaces: readonly Interface[]): number[] {
  const shared = new Set(interfaces.flat().flatMap(({ facets }) => facets));
  return boundaryFacets(mesh).filter((facet) => !shared.has(facet));
}

/** For each subdomain, the lowest one that it is coupled to, however indirectly. */
export const groupsOf = (mesh: Mesh, interfaces: readonly Interface[]): Readonly<Int32Array> =>
  connectedParts(
    interfaces.flat().map(({ subdomain }) => subdomain),
    2,
    subdomainsOf(mesh).count,
  );
