// The graph that is cut: cells, which are neighbors across a side.
import type { Indices } from '../arrays.js';
import { cellMeasures } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellNeighbors, cellsAtVertices, vertexNeighbors } from '../mesh/topology.js';
import { Clusters } from './clusters.js';
import type { Graph } from './fiedler.js';

export interface DualGraph {
  readonly graph: Graph;
  /** The node of each cell. */
  readonly nodes: Indices;
}

/** A mesh closes in on a corner, or its locally finest vertex, if cells there are below this share of the neighbors'. */
const DIP = 0.7;

/**
 * The cells around each point that the mesh closes in on, joined. Cuts stay coarse until the merge, and one that ran
 * into a singular point would be thousands of times too long for the sizes there.
 */
function joinedFans(mesh: Mesh, across: Indices): Clusters {
  const fans = new Clusters(new Float64Array(mesh.cellCount));
  const measures = cellMeasures(mesh);
  const [cells, neighbors] = [cellsAtVertices(mesh), vertexNeighbors(mesh)];
  const starOf = (vertex: number): Indices => cells.items.subarray(cells.starts[vertex], cells.starts[vertex + 1]);
  const means = new Float64Array(mesh.vertexCount).map(
    (_, vertex) => starOf(vertex).reduce((sum, cell) => sum + measures[cell], 0) / starOf(vertex).length,
  );
  const width = mesh.dimension + 1;
  const corners = new Set(mesh.corners);
  means.forEach((mean, vertex) => {
    const around = neighbors.items.subarray(neighbors.starts[vertex], neighbors.starts[vertex + 1]);
    if (!corners.has(vertex) && around.some((other) => means[other] <= mean)) return;
    if (mean * around.length >= DIP * around.reduce((sum, other) => sum + means[other], 0)) return;
    const star = starOf(vertex);
    for (const cell of star)
      for (const other of across.subarray(width * cell, width * (cell + 1)))
        if (star.includes(other)) fans.join(cell, other);
  });
  return fans;
}

/** The separate bodies of a mesh are strung together. With `keepFans`, the cells at a singular point are one node. */
export function dualGraph(mesh: Mesh, keepFans: boolean): DualGraph {
  const across = cellNeighbors(mesh);
  const fans = keepFans ? joinedFans(mesh, across) : undefined;
  const numbers = new Map<number, number>();
  const nodes = new Int32Array(mesh.cellCount).map((_, cell) => {
    const root = fans?.rootOf(cell) ?? cell;
    if (!numbers.has(root)) numbers.set(root, numbers.size);
    return numbers.get(root) ?? 0;
  });
  const sets = Array.from({ length: numbers.size }, () => new Set<number>());
  const bodies = new Clusters(new Float64Array(numbers.size));
  const link = (a: number, b: number): void => {
    if (a === b) return;
    sets[a].add(b);
    sets[b].add(a);
    bodies.join(a, b);
  };
  across.forEach((other, side) => other >= 0 && link(nodes[Math.floor(side / (mesh.dimension + 1))], nodes[other]));
  for (let node = 1; node < sets.length; node++)
    if (bodies.rootOf(node) !== bodies.rootOf(node - 1)) link(node - 1, node);
  return { graph: sets.map((set) => [...set]), nodes };
}
