import type { Mesh } from '../mesh/mesh.js';
import { rowsByValue } from '../mesh/topology.js';

/** Facets in a row: `facets[i]` joins `vertices[i]` and `vertices[i + 1]`. A loop ends with its first vertex. */
export interface Chain {
  readonly vertices: readonly number[];
  readonly facets: readonly number[];
  /** A loop that has no stop on it. */
  readonly periodic: boolean;
}

/** Cuts the facets of a plane mesh into chains that end at `stops`, and wherever other than two facets meet. */
export function chainsOf(mesh: Pick<Mesh, 'facets' | 'vertexCount'>, stops: Readonly<Uint8Array>): Chain[] {
  const { facets, vertexCount } = mesh;
  const { starts, items } = rowsByValue(facets, 2, vertexCount);
  const isEnd = (vertex: number): boolean => stops[vertex] !== 0 || starts[vertex + 1] - starts[vertex] !== 2;
  const taken = new Uint8Array(facets.length / 2);
  const chains: Chain[] = [];
  const follow = (start: number, firstFacet: number): void => {
    const vertices = [start];
    const row: number[] = [];
    for (let vertex = start, facet = firstFacet; !taken[facet];) {
      taken[facet] = 1;
      vertex = facets[2 * facet] + facets[2 * facet + 1] - vertex;
      row.push(facet);
      vertices.push(vertex);
      if (!isEnd(vertex)) facet = items[starts[vertex]] + items[starts[vertex] + 1] - facet;
    }
    chains.push({ vertices, facets: row, periodic: !isEnd(start) });
  };
  for (let at = 0; at < facets.length; at++) if (!taken[at >> 1] && isEnd(facets[at])) follow(facets[at], at >> 1);
  for (let facet = 0; facet < taken.length; facet++) if (!taken[facet]) follow(facets[2 * facet], facet);
  return chains;
}
