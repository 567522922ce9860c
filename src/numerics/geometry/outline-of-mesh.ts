import type { Mesh } from '../mesh/mesh.js';
import { distinctTags } from '../mesh/tags.js';
import { cellNeighbors, facetSides } from '../mesh/topology.js';
import { chainsOf } from './chains.js';
import type { ShapedMesh } from './fit.js';
import { STRAIGHT } from './geometry.js';
import type { Outline, Piece } from './outline.js';
import { describePoint } from './point.js';

const keyOf = ({ vertexCount }: Mesh, a: number, b: number): number => Math.min(a, b) * vertexCount + Math.max(a, b);

/** The outline that a mesh's facets trace on its geometry, with its regions, labels, corners and required edges. */
export function outlineOfMesh(mesh: ShapedMesh): Outline {
  const { coordinates, facets, required, geometry } = mesh;
  const stops = new Uint8Array(mesh.vertexCount);
  for (const list of [mesh.corners, required.vertices, required.edges]) for (const vertex of list) stops[vertex] = 1;
  const labelAt = new Map<number, number>();
  facets.forEach((vertex, at) => {
    if ((labelAt.get(vertex) ?? mesh.labels[at >> 1]) !== mesh.labels[at >> 1]) stops[vertex] = 1;
    labelAt.set(vertex, mesh.labels[at >> 1]);
  });
  const nodes = new Map<number, number>();
  const nodeOf = (vertex: number): number => nodes.get(vertex) ?? nodes.set(vertex, nodes.size).size - 1;
  const nameAt = (vertex: number): string =>
    `the line from ${describePoint(coordinates[2 * vertex], coordinates[2 * vertex + 1])}`;
  const unlisted = new Map<number, [number, number]>();
  for (let at = 0; at < required.edges.length; at += 2) {
    const [a, b] = [required.edges[at], required.edges[at + 1]];
    unlisted.set(keyOf(mesh, a, b), [a, b]);
  }

  const regions = distinctTags(mesh.regions);
  const zoneOf = new Map(regions.map((region, zone) => [region, zone]));
  const sides = facetSides(mesh);
  const neighbors = cellNeighbors(mesh);
  const pieces = chainsOf(mesh, stops).map(({ vertices, facets: row }): Piece => {
    const [from, to, first, last] = [vertices[0], vertices[row.length], row[0], row[row.length - 1]];
    const parameter = (facet: number, vertex: number): number =>
      geometry.facetParameters[facets[2 * facet] === vertex ? 2 * facet : 2 * facet + 1];
    const curve = geometry.facetCurves[first];
    const [left, right] = [Math.floor(sides[first] / 3), neighbors[sides[first]]].map((cell) =>
      zoneOf.get(mesh.regions[cell]),
    );
    return {
      from: nodeOf(from),
      to: nodeOf(to),
      curve,
      start: curve === STRAIGHT ? 0 : parameter(first, from),
      end: curve === STRAIGHT ? 1 : parameter(last, to),
      label: mesh.labels[first],
      zones: left === right ? [] : [left ?? [], right ?? []].flat(),
      name: nameAt(from),
      ...(row.length === 1 && unlisted.delete(keyOf(mesh, from, to)) ? { required: 'facet' } : {}),
    };
  });
  for (const [a, b] of unlisted.values()) {
    const ends = { from: nodeOf(a), to: nodeOf(b), start: 0, end: 1 };
    pieces.push({ ...ends, curve: STRAIGHT, label: 0, zones: [], name: nameAt(a), required: 'edge' });
  }
  stops.forEach((isStop, vertex) => isStop && nodeOf(vertex));
  return {
    nodes: Float64Array.from([...nodes.keys()].flatMap((v) => [coordinates[2 * v], coordinates[2 * v + 1]])),
    pieces,
    curves: geometry.curves,
    zones: regions.map((region) => ({ region, name: `region ${region}` })),
    requiredNodes: Array.from(required.vertices, nodeOf),
    labelNames: mesh.labelNames,
    regionNames: mesh.regionNames,
    groups: mesh.groups,
  };
}
