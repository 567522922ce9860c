import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { gaussLegendre } from '../fem/gauss.js';
import type { NodalSpace } from '../fem/space.js';
import { distance, pointAt, type Point } from '../geometry/point.js';
import { facetSides } from '../mesh/topology.js';
import { slackOf } from './contacts.js';
import { findInterfaces, overhangsOf, type Interface, type Trace } from './interfaces.js';
import { describePlace, inFrameOf } from './subdomains.js';

/** A trace in a space of degree k. Its segment i has the nodes k·i to k·(i + 1). */
export interface NodalTrace extends Trace {
  /** The distance of each vertex from the interface's start. */
  readonly stations: readonly number[];
  readonly nodes: readonly number[];
}

/** An interface with its multipliers, which live on the coarser trace. */
export interface Mortar {
  readonly degree: 1 | 2;
  readonly line: readonly Point[];
  readonly traces: readonly NodalTrace[];
  readonly coarse: NodalTrace;
  /** Its scalar multipliers are `first` to `first + count − 1` among those of all interfaces. */
  readonly first: number;
  readonly count: number;
}

/** The sign of each trace in a jump. */
export const JUMP_SIGNS = [1, -1] as const;

/** The Lagrange functions of a segment at t in [0, 1], in the order of their nodes along it. */
export const shapesAt = (degree: 1 | 2, t: number): number[] =>
  degree === 1 ? [1 - t, t] : [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)];

/**
 * The value at a node of the coarse trace, as multipliers with their factors. The end nodes have none of their own: they
 * continue their segment with one degree less, or else walls and junctions would be constrained twice.
 */
export function multipliersAt({ degree, coarse, first, count }: Mortar, node: number): [number, number][] {
  const last = coarse.nodes.length - 1;
  if (count === 1) return [[first, 1]];
  if (coarse.facets.length === 1) return shapesAt(1, node / last).map((shape, end) => [first + end, shape]);
  if (node > 0 && node < last) return [[first + node - 1, 1]];
  const [nearest, step] = node === 0 ? [first, 1] : [first + count - 1, -1];
  if (degree === 1) return [[nearest, 1]];
  return [
    [nearest, 2],
    [nearest + step, -1],
  ];
}

/** A quadrature point of an interface. For each trace, it has the segment that it is in, and its share along that. */
export interface InterfacePoint {
  readonly weight: number;
  readonly segments: readonly number[];
  readonly shares: readonly number[];
}

const RULE = gaussLegendre(4);

/** Points on the common refinement of the two traces, exact for products of cubics. */
export function* pointsOf({ traces }: Mortar): Generator<InterfacePoint> {
  const stations = traces.map((trace) => trace.stations);
  for (let from = 0, segments = [0, 0]; segments.every((segment, side) => segment + 1 < stations[side].length);) {
    const [starts, ends] = [0, 1].map((end) => segments.map((segment, side) => stations[side][segment + end]));
    const length = Math.min(...ends) - from;
    for (const [q, t] of RULE.points.entries()) {
      const shares = starts.map((start, side) => (from - start + t * length) / (ends[side] - start));
      if (length > 0) yield { weight: RULE.weights[q] * length, segments, shares };
    }
    from = Math.min(...ends);
    segments = segments.map((segment, side) => (ends[side] === from ? segment + 1 : segment));
  }
}

/** The two components, at a point, of a function with two values for each of `nodes` along a trace. */
export function vectorAt(
  degree: 1 | 2,
  values: Reals,
  segment: number,
  share: number,
  nodes?: readonly number[],
): Point {
  const shapes = shapesAt(degree, share);
  const nodeOf = (k: number): number => nodes?.[degree * segment + k] ?? degree * segment + k;
  return [0, 1].map((axis) => shapes.reduce((sum, shape, k) => sum + shape * values[2 * nodeOf(k) + axis], 0));
}

/** A velocity on the first trace less that on the second. */
export function jumpAt({ degree, traces }: Mortar, velocity: Reals, { segments, shares }: InterfacePoint): Point {
  const [first, second] = traces.map(({ nodes }, side) =>
    vectorAt(degree, velocity, segments[side], shares[side], nodes),
  );
  return [first[0] - second[0], first[1] - second[1]];
}

function nodalTrace({ mesh, basis, cellNodes }: NodalSpace, trace: Trace, line: readonly Point[]): NodalTrace {
  const { facets, vertices } = trace;
  const middleOf = (side: number): number => cellNodes[6 * Math.floor(side / 3) + 3 + (side % 3)];
  const nodes = vertices.flatMap((vertex, i) =>
    basis.degree === 2 && i > 0 ? [middleOf(facetSides(mesh)[facets[i - 1]]), vertex] : [vertex],
  );
  const stations = vertices.map((vertex) => inFrameOf(line, pointAt(mesh, vertex)).along);
  [stations[0], stations[facets.length]] = [0, distance(line[0], line[1])];
  return { ...trace, stations, nodes };
}

/** The interfaces of a space's mesh, and their multipliers. */
export function mortarsOf(space: NodalSpace): { readonly interfaces: Interface[]; readonly mortars: Mortar[] } {
  const { mesh, basis } = space;
  const slack = slackOf(mesh);
  const interfaces = findInterfaces(mesh, slack);
  let first = 0;
  const mortars = interfaces.map((pair): Mortar => {
    const overhang = overhangsOf(mesh, pair, slack).at(0);
    if (overhang)
      throw invalidInput(
        `an interface ends inside an edge at ${describePlace(overhang.point)}; ` +
          'give the mesh under domain.subdomains, or to joinSubdomains',
      );
    const { vertices } = pair[0];
    const line = [vertices[0], vertices[vertices.length - 1]].map((vertex) => pointAt(mesh, vertex));
    const traces = pair.map((trace) => nodalTrace(space, trace, line));
    const coarse = traces[traces[1].facets.length < traces[0].facets.length ? 1 : 0];
    // A single segment is lowered by one degree, not by two, if the other trace has the nodes to answer for that.
    const count = Math.max(coarse.nodes.length - 2, pair.some(({ facets }) => facets.length > 1) ? basis.degree : 1);
    first += count;
    return { degree: basis.degree, line, traces, coarse, first: first - count, count };
  });
  return { interfaces, mortars };
}

export const multiplierCount = (mortars: readonly Mortar[]): number =>
  mortars.reduce((sum, { count }) => sum + count, 0);
