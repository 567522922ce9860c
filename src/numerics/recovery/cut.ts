import { cachedBy, type Indices } from '../arrays.js';
import type { Field } from '../mesh/field.js';
import { meshOf, type Mesh } from '../mesh/mesh.js';
import { pickRows } from '../mesh/rows.js';
import { cellsAtVertices, edgesOf } from '../mesh/topology.js';

/** A mesh whose regions have been parted, so that no patch reaches across a jump of the derivatives. */
export interface Cut {
  /** The same cells, with no facets. The first vertices are the whole mesh's. */
  readonly mesh: Mesh;
  /** The whole mesh's vertex of which each is a copy. */
  readonly originals: Indices;
}

const cuts = new WeakMap<Mesh, Cut>();

/** Gives each vertex a copy for each further region that it touches. */
export function cutAlongInterfaces(whole: Mesh): Cut {
  return cachedBy(cuts, whole, () => {
    const { regions, vertexCount } = whole;
    const own = new Int32Array(vertexCount);
    for (let vertex = 0; vertex < vertexCount; vertex++) own[vertex] = vertex;
    if (regions.every((region) => region === regions[0])) return { mesh: whole, originals: own };

    const width = whole.dimension + 1;
    const { starts, items } = cellsAtVertices(whole);
    const cells = whole.cells.slice();
    const copied: number[] = [];
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      let copies: Map<number, number> | undefined;
      for (let i = starts[vertex] + 1; i < starts[vertex + 1]; i++) {
        const region = regions[items[i]];
        if (region === regions[items[starts[vertex]]]) continue;
        copies ??= new Map();
        const copy = copies.get(region) ?? vertexCount + copied.push(vertex) - 1;
        copies.set(region, copy);
        cells[cells.indexOf(vertex, items[i] * width)] = copy;
      }
    }
    const originals = new Int32Array(vertexCount + copied.length);
    originals.set(own);
    originals.set(copied, vertexCount);
    const { dimension, spaceDimension } = whole;
    const coordinates = pickRows(whole.coordinates, spaceDimension, originals);
    const none = new Int32Array(0);
    return { mesh: meshOf({ dimension, spaceDimension, coordinates, cells, facets: none, labels: none }), originals };
  });
}

/** A field of degree 1 or 2 on the cut mesh. */
export function fieldOnCut(whole: Mesh, { mesh, originals }: Cut, field: Field): Field {
  if (mesh === whole) return field;
  let nodes = originals;
  if (field.degree === 2) {
    const [before, after] = [edgesOf(whole), edgesOf(mesh)];
    const withEdges = new Int32Array(mesh.vertexCount + after.count);
    withEdges.set(originals);
    after.ofCells.forEach((edge, i) => (withEdges[mesh.vertexCount + edge] = whole.vertexCount + before.ofCells[i]));
    nodes = withEdges;
  }
  return { ...field, values: pickRows(field.values, field.components, nodes) };
}
