import { invalidInput, type Failure } from '../failure.js';
import { chainsOf } from '../geometry/chains.js';
import { distance, nearestShare, pointAt, type Point } from '../geometry/point.js';
import { createLocator } from '../mesh/locate.js';
import type { Mesh } from '../mesh/mesh.js';
import { findOverlap } from '../mesh/overlap.js';
import { facetSides } from '../mesh/topology.js';
import { facetFinder, type Slack } from './contacts.js';
import { groupsOf, type Interface } from './interfaces.js';
import { between, boundaryFacets, describePlace, describeSubdomain, endsOf, inFrameOf, partAt } from './subdomains.js';
import { lengthOf, normalOf, subdomainsOf } from './subdomains.js';

/** An opening between two subdomains that is this many times as long as it is wide is taken for a mistake. */
const SLENDER = 8;
const REMEDY = 'subdomains must meet along the same straight sides';

const both = (mesh: Mesh, parts: readonly number[]): string =>
  parts
    .toSorted((a, b) => a - b)
    .map((part) => describeSubdomain(mesh, part))
    .join(' and ');

const outwards = (mesh: Mesh, facet: number, reach: number): Point => {
  const [[x, y], [nx, ny]] = [between(endsOf(mesh, facet), 0.5), normalOf(endsOf(mesh, facet))];
  return [x + reach * nx, y + reach * ny];
};

export function refuseOverlaps(mesh: Mesh, outer: readonly number[], slack: Slack): void {
  const { partOf } = subdomainsOf(mesh);
  const overlap = (parts: readonly number[], place: Point): Failure =>
    invalidInput(`${both(mesh, parts)} overlap near ${describePlace(place)}; ${REMEDY}`);
  const pointIn = (cell: number, weights: ArrayLike<number>): Point =>
    [0, 1].map((axis) =>
      [0, 1, 2].reduce((sum, k) => sum + weights[k] * pointAt(mesh, mesh.cells[3 * cell + k])[axis], 0),
    );
  // However thin an overlap is, there is a cell just outside one of its sides.
  const [locator, weights] = [createLocator(mesh), new Float64Array(3)];
  for (const facet of outer) {
    const probe = outwards(mesh, facet, slack(facet) / 2);
    const cell = locator.locate(probe, weights, Math.floor(facetSides(mesh)[facet] / 3));
    const parts = [partAt(mesh, facet), partOf[mesh.cells[3 * cell]]];
    if (parts[0] !== parts[1] && distance(pointIn(cell, weights), probe) < slack(facet) / 4)
      throw overlap(parts, outwards(mesh, facet, 0));
  }
  const sides = Int32Array.from(boundaryFacets(mesh), (facet) => facetSides(mesh)[facet]);
  const cells = findOverlap(mesh, sides);
  if (!cells) return;
  const parts = cells.map((cell) => partOf[mesh.cells[3 * cell]]);
  throw overlap(parts, pointIn(cells[0], [1 / 3, 1 / 3, 1 / 3]));
}

/** How far it is from the middle of a facet, straight out, to another that faces it. */
function clearance(mesh: Mesh, facet: number, other: number): number {
  const [start, end] = endsOf(mesh, other).map((point) => inFrameOf(endsOf(mesh, facet), point));
  const share = (start.along - lengthOf(mesh, facet) / 2) / (start.along - end.along);
  const width = start.out + share * (end.out - start.out);
  const faces = start.along - end.along > 0.8 * lengthOf(mesh, other);
  return faces && share >= 0 && share <= 1 && width > 0 ? width : Infinity;
}

/** Refuses a side that runs close to another subdomain without touching it. */
export function refuseNarrowGaps(mesh: Mesh, outer: readonly number[]): void {
  const near = facetFinder(mesh, outer);
  const isOuter = new Set(outer);
  const stops = new Uint8Array(mesh.vertexCount);
  for (const corner of mesh.corners) stops[corner] = 1;
  for (const { facets } of chainsOf(mesh, stops).filter((chain) => isOuter.has(chain.facets[0]))) {
    const reach = (2 * facets.reduce((sum, facet) => sum + lengthOf(mesh, facet), 0)) / SLENDER;
    const facing = facets.flatMap((facet) =>
      near([outwards(mesh, facet, 0), outwards(mesh, facet, reach)], 0)
        .map((other) => ({ facet, other, width: clearance(mesh, facet, other), length: lengthOf(mesh, facet) }))
        .filter(({ width }) => width < reach)
        .sort((a, b) => a.width - b.width)
        .slice(0, 1)
        .filter(({ other }) => partAt(mesh, other) !== partAt(mesh, facet)),
    );
    const length = facing.reduce((sum, part) => sum + part.length, 0);
    const area = facing.reduce((sum, part) => sum + part.length * part.width, 0);
    if (!(SLENDER * area < length * length)) continue;
    const { facet, other, width } = facing[facing.length >> 1];
    throw invalidInput(
      `there is a gap of ${Number(width.toPrecision(3))} between ${both(mesh, [partAt(mesh, facet), partAt(mesh, other)])} ` +
        `near ${describePlace(outwards(mesh, facet, width / 2))}; ${REMEDY}, or set allowGaps if it is a thin obstacle`,
    );
  }
}

/** Refuses subdomains that no chain of interfaces leads to, at the place where they come nearest to the rest. */
export function refuseLooseParts(mesh: Mesh, outer: readonly number[], interfaces: readonly Interface[]): void {
  const groups = groupsOf(mesh, interfaces);
  const [joined, loose] = [true, false].map((is) => outer.filter((at) => (groups[partAt(mesh, at)] === 0) === is));
  if (loose.length === 0) return;
  let nearest = { width: Infinity, place: pointAt(mesh, 0), facets: [0, 0] };
  for (const [from, to] of [
    [joined, loose],
    [loose, joined],
  ]) {
    const near = facetFinder(mesh, to);
    for (const facet of from) {
      const [point] = endsOf(mesh, facet);
      for (const other of near([point, point], nearest.width)) {
        const [a, b] = endsOf(mesh, other);
        const foot = between([a, b], nearestShare(a[0], a[1], b[0], b[1], point[0], point[1]));
        if (distance(point, foot) < nearest.width)
          nearest = { width: distance(point, foot), place: between([point, foot], 0.5), facets: [facet, other] };
      }
    }
  }
  const { width, place, facets } = nearest;
  const pair = both(mesh, [partAt(mesh, facets[0]), partAt(mesh, facets[1])]);
  const gap = width > 0 ? `a gap of ${Number(width.toPrecision(3))} between ${pair} near` : undefined;
  throw invalidInput(
    `there is ${gap ?? `a gap between ${pair}, which touch only at`} ${describePlace(place)}; ${REMEDY}`,
  );
}
