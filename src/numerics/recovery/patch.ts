import type { Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { CELL_EDGES, cellsAtVertices, edgesOf, vertexNeighbors, type Lists } from '../mesh/topology.js';
import { createEigen, decompose } from '../metric/eigen.js';
import { EIGENVALUE_RESOLUTION, addOuterProduct, projectOnPlane, trace } from '../metric/tensor.js';
import { vertexNormals } from '../mesh/normals.js';

/** The nodes around a vertex, ring by ring: vertices, and for degree 2 the middles of edges, numbered after them. */
export class Patch {
  /** The centre comes first. */
  readonly nodes: Int32Array;
  count = 0;
  /** Rows of three: the map to coordinates in which the first ring is round and of radius about 1. */
  readonly frame = new Float64Array(9);
  private expanded = 0;
  private visit = 0;
  private readonly visited: Int32Array;
  private readonly around: Lists;
  private readonly normals?: Reals;
  private readonly spread = new Float64Array(6);
  private readonly eigen = createEigen();

  constructor(
    private readonly mesh: Mesh,
    private readonly degree: number,
  ) {
    const nodeCount = mesh.vertexCount + (degree === 2 ? edgesOf(mesh).count : 0);
    this.nodes = new Int32Array(nodeCount);
    this.visited = new Int32Array(nodeCount);
    this.around = vertexNeighbors(mesh);
    if (mesh.dimension < mesh.spaceDimension) this.normals = vertexNormals(mesh);
  }

  /** Starts again, with the first ring of `vertex`. */
  centreOn(vertex: number): void {
    this.visit++;
    this.count = this.expanded = 0;
    this.add(vertex);
    this.grow();
    this.fitFrame(vertex);
  }

  /** Adds a ring, and tells whether there was one. */
  grow(): boolean {
    const { nodes, count, mesh } = this;
    const { starts, items } = this.around;
    for (let n = this.expanded; n < count; n++) {
      const vertex = nodes[n];
      if (vertex >= mesh.vertexCount) continue;
      for (let i = starts[vertex], end = starts[vertex + 1]; i < end; i++) this.add(items[i]);
      if (this.degree === 2) this.addEdgesAround(vertex);
    }
    this.expanded = count;
    return this.count > count;
  }

  private add(node: number): void {
    if (this.visited[node] === this.visit) return;
    this.visited[node] = this.visit;
    this.nodes[this.count++] = node;
  }

  private addEdgesAround(vertex: number): void {
    const { starts, items } = cellsAtVertices(this.mesh);
    const { ofCells } = edgesOf(this.mesh);
    const perCell = CELL_EDGES[this.mesh.dimension].length;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++)
      for (let k = 0; k < perCell; k++) this.add(this.mesh.vertexCount + ofCells[items[i] * perCell + k]);
  }

  private fitFrame(vertex: number): void {
    const { spread, eigen, frame, normals } = this;
    const { coordinates: p, spaceDimension: d, dimension } = this.mesh;
    const { starts, items } = this.around;
    const share = dimension / (starts[vertex + 1] - starts[vertex]);
    for (let k = 0; k < 6; k++) spread[k] = 0;
    for (let i = starts[vertex], a = vertex * d; i < starts[vertex + 1]; i++) {
      const b = items[i] * d;
      addOuterProduct(spread, share, p[b] - p[a], p[b + 1] - p[a + 1], d === 3 ? p[b + 2] - p[a + 2] : 0);
    }
    if (normals) projectOnPlane(spread, 0, normals, 3 * vertex, -trace(3, spread, 0));
    decompose(d, spread, 0, eigen);
    const { values, vectors } = eigen;
    const largest = Math.max(values[0], values[1], d === 3 ? values[2] : 0);
    // On a surface the normal has been given the one clearly negative eigenvalue.
    for (let k = 0, row = 0; k < d; k++) {
      if (values[k] < -largest / 2) continue;
      const scale = 1 / Math.sqrt(Math.max(values[k], EIGENVALUE_RESOLUTION * largest));
      for (let axis = 0; axis < 3; axis++) frame[3 * row + axis] = scale * vectors[3 * k + axis];
      row++;
    }
  }
}
