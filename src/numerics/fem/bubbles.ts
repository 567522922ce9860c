import type { Indices } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';
import { CELL_SIDES, cellNeighbors, edgesOf } from '../mesh/topology.js';
import type { CellPoints } from './element.js';
import { EDGE_ENDS } from './lagrange.js';
import { joinTables, type NodalSpace, type Space } from './space.js';

/** The local vertices of a cell's triangles. */
export const TRIANGLE_CORNERS = { 2: Int32Array.of(0, 1, 2), 3: Int32Array.from(CELL_SIDES[3].flat()) };

/** λλ′ on each edge. */
export function quadraticBubbles(points: CellPoints, values: Float64Array, gradients: Float64Array): void {
  const { mesh, count, barycentric: shares, barycentricGradients: slopes } = points;
  const width = mesh.dimension + 1;
  const axes = mesh.spaceDimension;
  const ends = EDGE_ENDS[mesh.dimension];
  for (let base = 0, at = 0; base < count * width; base += width) {
    for (let e = 0; e < ends.length; e += 2, at++) {
      const i = base + ends[e];
      const j = base + ends[e + 1];
      values[at] = shares[i] * shares[j];
      for (let a = 0; a < axes; a++)
        gradients[at * axes + a] = shares[i] * slopes[j * axes + a] + shares[j] * slopes[i * axes + a];
    }
  }
}

/** λλ′(λ − λ′) on each edge, from its lower vertex to its higher so that cells agree; then λλ′λ″ on each triangle. */
function cubicBubbles(points: CellPoints, values: Float64Array, gradients: Float64Array): void {
  const { mesh, count, cells, barycentric: shares, barycentricGradients: slopes } = points;
  const width = mesh.dimension + 1;
  const axes = mesh.spaceDimension;
  const ends = EDGE_ENDS[mesh.dimension];
  const faces = TRIANGLE_CORNERS[mesh.dimension];
  for (let p = 0, base = 0, at = 0; p < count; p++, base += width) {
    for (let e = 0; e < ends.length; e += 2, at++) {
      const rising = mesh.cells[cells[p] * width + ends[e]] < mesh.cells[cells[p] * width + ends[e + 1]];
      const i = base + ends[rising ? e : e + 1];
      const j = base + ends[rising ? e + 1 : e];
      const s = shares[i];
      const t = shares[j];
      values[at] = s * t * (s - t);
      for (let a = 0; a < axes; a++)
        gradients[at * axes + a] = t * (2 * s - t) * slopes[i * axes + a] + s * (s - 2 * t) * slopes[j * axes + a];
    }
    for (let f = 0; f < faces.length; f += 3, at++) {
      const i = base + faces[f];
      const j = base + faces[f + 1];
      const k = base + faces[f + 2];
      values[at] = shares[i] * shares[j] * shares[k];
      for (let a = 0; a < axes; a++)
        gradients[at * axes + a] =
          shares[j] * shares[k] * slopes[i * axes + a] +
          shares[i] * (shares[k] * slopes[j * axes + a] + shares[j] * slopes[k * axes + a]);
    }
  }
}

/** Numbers the triangles of a mesh: its cells, or the sides of its tetrahedra. */
function trianglesOf(mesh: Mesh): { readonly count: number; readonly ofCells: Indices } {
  if (mesh.dimension === 2) return { count: mesh.cellCount, ofCells: mesh.regions.map((_, cell) => cell) };
  const neighbors = cellNeighbors(mesh);
  const ofCells = new Int32Array(neighbors.length);
  let count = 0;
  neighbors.forEach((neighbor, side) => {
    const cell = side >> 2;
    ofCells[side] = neighbor < 0 || neighbor > cell ? count++ : ofCells[neighbors.indexOf(cell, 4 * neighbor)];
  });
  return { count, ofCells };
}

/** The functions that complete the polynomials of a space's degree to those of the next. */
export function bubblesOf({ mesh, basis, bends, measure }: NodalSpace): Space {
  const edges = edgesOf(mesh);
  const on = (cellNodes: Indices, nodeCount: number, evaluate: typeof quadraticBubbles): Space => ({
    mesh,
    basis: { evaluate },
    nodeCount,
    nodesPerCell: cellNodes.length / mesh.cellCount,
    cellNodes,
    bends,
    measure,
  });
  if (basis.degree === 1) return on(edges.ofCells, edges.count, quadraticBubbles);
  const triangles = trianglesOf(mesh);
  const cellNodes = joinTables(mesh.cellCount, [edges.ofCells, 0], [triangles.ofCells, edges.count]);
  return on(cellNodes, edges.count + triangles.count, cubicBubbles);
}
