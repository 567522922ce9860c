import { checkPositive } from '../checks.js';
import { attempt, invalidInput, type Result } from '../failure.js';
import { withPlaneGeometry, type FitOptions, type ShapedMesh } from '../geometry/fit.js';
import { STRAIGHT } from '../geometry/geometry.js';
import { pointAt } from '../geometry/point.js';
import type { Mesh } from '../mesh/mesh.js';
import { connectedParts } from '../mesh/parts.js';
import { concatenate } from './concatenate.js';
import { slackOf, type Slack } from './contacts.js';
import { withCuts, type Cut } from './cuts.js';
import { findInterfaces, overhangsOf, outerFacets, type Interface, type Trace } from './interfaces.js';
import { refuseLooseParts, refuseNarrowGaps, refuseOverlaps } from './misfits.js';
import { between, describePlace, endsOf, inFrameOf, normalOf } from './subdomains.js';

/** Options of `joinSubdomains`. */
export interface JoinOptions extends FitOptions {
  /** A region's name for each mesh. Without one, a mesh keeps its own regions, or is region 1, 2, … by its place. */
  readonly names?: readonly (string | undefined)[];
  /** Sides this close are one interface. Default 3e-6 of the domain's size; never above a hundredth of an edge. */
  readonly tolerance?: number;
  /** Takes a slender opening between two subdomains for an obstacle, and not for a mistake. Default false. */
  readonly allowGaps?: boolean;
}

const INTERFACE = 'interface';
/** Each round serves every cut, but for those that share a cell. */
const MAX_ROUNDS = 200;

const endsOfTrace = ({ vertices }: Trace): number[] => [vertices[0], vertices[vertices.length - 1]];

/**
 * The traces that must keep a vertex between their ends. Two single edges would be tied together by too many multipliers,
 * and one between two walls would let nothing through.
 */
function dividedTraces(mesh: Mesh, interfaces: readonly Interface[]): Trace[] {
  const onWalls = new Set(
    outerFacets(mesh, interfaces).flatMap((at) => [mesh.facets[2 * at], mesh.facets[2 * at + 1]]),
  );
  return interfaces.flatMap((traces) => {
    const finer = traces[traces[0].facets.length > traces[1].facets.length ? 0 : 1];
    return traces.filter((trace) => trace === finer || endsOfTrace(trace).every((end) => onWalls.has(end)));
  });
}

const halvings = (mesh: Mesh, interfaces: readonly Interface[]): Cut[] =>
  dividedTraces(mesh, interfaces)
    .filter(({ facets }) => facets.length === 1)
    .map(({ facets: [facet] }) => ({ facet, point: between(endsOf(mesh, facet), 0.5) }));

/** The mesh with a vertex of both subdomains at each end of each interface, and those of `dividedTraces`. */
function withInterfaceVertices(first: ShapedMesh, tolerance?: number): [ShapedMesh, Interface[], Slack] {
  for (let round = 0, mesh = first; ; round++) {
    const slack = slackOf(mesh, tolerance);
    const interfaces = findInterfaces(mesh, slack);
    const overhangs = interfaces.flatMap((traces) => overhangsOf(mesh, traces, slack));
    const cuts = overhangs.length > 0 ? overhangs : halvings(mesh, interfaces);
    if (cuts.length === 0) return [mesh, interfaces, slack];
    if (round === MAX_ROUNDS)
      throw invalidInput(`too many interfaces end on one edge near ${describePlace(cuts[0].point)}; use finer meshes`);
    const cut = new Set(cuts.map(({ facet }) => facet));
    const held = interfaces
      .flat()
      .flatMap((trace) => endsOfTrace(trace).filter((_, end) => !cut.has(trace.facets.at(-end) ?? -1)));
    mesh = withCuts(mesh, cuts, held);
  }
}

/** Takes out what rounding left between the two traces of each interface. */
function snapped(mesh: Mesh, interfaces: readonly Interface[]): Float64Array {
  const coordinates = mesh.coordinates.slice();
  const ends = interfaces.map((traces) => traces.map(endsOfTrace));
  const pairs = ends.flatMap(([first, second]) => [first[0], second[0], first[1], second[1]]);
  const roots = connectedParts(pairs, 2, mesh.vertexCount);
  for (const end of pairs) coordinates.set(pointAt(mesh, roots[end]), 2 * end);
  for (const trace of interfaces.flat()) {
    const line = endsOfTrace(trace).map((end) => pointAt({ coordinates }, end));
    const normal = normalOf(line);
    for (const vertex of trace.vertices.slice(1, -1)) {
      const { out } = inFrameOf(line, pointAt(mesh, vertex));
      for (const axis of [0, 1]) coordinates[2 * vertex + axis] -= out * normal[axis];
    }
  }
  return coordinates;
}

/** Labels the interfaces, and makes them straight lines between corners, which remeshing keeps. */
function marked(mesh: ShapedMesh, interfaces: readonly Interface[]): ShapedMesh {
  if (interfaces.length === 0) return mesh;
  const named = Object.entries(mesh.labelNames).find(([, name]) => name === INTERFACE);
  const taken = [...mesh.labels, ...(mesh.groups?.labels ?? []).map(({ tag }) => tag)];
  const label = named ? Number(named[0]) : taken.reduce((most, tag) => Math.max(most, tag), 0) + 1;
  const [labels, facetCurves] = [mesh.labels.slice(), mesh.geometry.facetCurves.slice()];
  for (const facet of interfaces.flat().flatMap(({ facets }) => facets))
    [labels[facet], facetCurves[facet]] = [label, STRAIGHT];
  const middles = dividedTraces(mesh, interfaces).map(({ vertices }) => vertices[vertices.length >> 1]);
  return {
    ...mesh,
    coordinates: snapped(mesh, interfaces),
    labels,
    labelNames: { ...mesh.labelNames, [label]: INTERFACE },
    corners: Int32Array.from(new Set([...mesh.corners, ...interfaces.flat().flatMap(endsOfTrace), ...middles])).sort(),
    geometry: { ...mesh.geometry, facetCurves },
  };
}

/**
 * Puts plane meshes side by side as one mesh in which they share no vertex, so that every operator treats each on its
 * own and `stokes` couples them. The sides that they share get the label `interface`; other labels merge by name.
 * Gaps and overlaps are refused with their place.
 *
 * @example joinSubdomains([unwrap(box([0, 0], [1, 1], { cells: 8 })), unwrap(box([1, 0], [2, 1], { cells: 13 }))])
 */
export function joinSubdomains(meshes: readonly Mesh[], options: JoinOptions = {}): Result<Mesh> {
  return attempt(() => {
    const { names = [], tolerance, allowGaps } = options;
    if (meshes.length === 0) throw invalidInput('there must be at least one subdomain');
    checkPositive({ tolerance });
    const solid = meshes.findIndex(({ spaceDimension }) => spaceDimension !== 2);
    if (solid >= 0) throw invalidInput(`subdomain ${solid + 1} is not in the plane`);
    const shaped = meshes.map((mesh) => withPlaneGeometry(mesh, options));
    const [cut, interfaces, slack] = withInterfaceVertices(concatenate(shaped, names), tolerance);
    const mesh = marked(cut, interfaces);
    const outer = outerFacets(mesh, interfaces);
    refuseOverlaps(mesh, outer, slack);
    refuseLooseParts(mesh, outer, interfaces);
    if (!allowGaps) refuseNarrowGaps(mesh, outer);
    return mesh;
  });
}
