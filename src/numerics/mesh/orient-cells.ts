import { flatCell, trianglesOnEdges } from './check-cells.js';
import type { Cells, Naming } from './naming.js';
import { cellOrientation, sideVertex, turnCell } from './orientation.js';
import { edgesOf } from './topology.js';

/** The cells, all positive or on a surface all facing one way, and how many had to be turned. Refuses flat cells. */
export function orientCells(mesh: Cells, naming: Naming): { cells: Cells['cells']; turned: number } {
  const { coordinates, dimension, spaceDimension } = mesh;
  const width = dimension + 1;
  let reversed: number[] = [];
  for (let cell = 0; cell * width < mesh.cells.length; cell++) {
    const orientation = cellOrientation(coordinates, spaceDimension, mesh.cells, width, cell);
    if (orientation === 0) throw flatCell(mesh, cell, naming);
    if (orientation < 0) reversed.push(cell);
  }
  if (dimension < spaceDimension) reversed = minorityOfSurface(mesh);
  if (reversed.length === 0) return { cells: mesh.cells, turned: 0 };
  const cells = mesh.cells.slice();
  for (const cell of reversed) turnCell(cells, width, cell);
  return { cells, turned: reversed.length };
}

/** The triangles that face against most of their sheet. */
function minorityOfSurface(mesh: Cells): number[] {
  const { count, ofCells } = edgesOf(mesh);
  const counts = trianglesOnEdges(mesh);
  // Of an edge's two sides, each is their sum less the other.
  const sideSums = new Float64Array(count);
  ofCells.forEach((edge, side) => (sideSums[edge] += side));
  const facing = new Int8Array(ofCells.length / 3);
  const minority: number[] = [];
  for (let seed = 0; seed < facing.length; seed++) {
    if (facing[seed] !== 0) continue;
    facing[seed] = 1;
    const sheet = [seed];
    let balance = 0;
    for (const cell of sheet) {
      balance += facing[cell];
      for (let side = 3 * cell; side < 3 * cell + 3; side++) {
        if (counts[ofCells[side]] !== 2) continue;
        const twin = sideSums[ofCells[side]] - side;
        const neighbor = Math.floor(twin / 3);
        if (facing[neighbor] !== 0) continue;
        facing[neighbor] = sideVertex(mesh, side, 0) === sideVertex(mesh, twin, 0) ? -facing[cell] : facing[cell];
        sheet.push(neighbor);
      }
    }
    for (const cell of sheet) if (facing[cell] === (balance < 0 ? 1 : -1)) minority.push(cell);
  }
  return minority;
}
