// From the background mesh into the triangulation.
import { NONE, STRIDE } from '../../src/numerics/remesh/plane/layout';
import { inputCells, inputCoordinates, inputNeighbors, inputRegions, inputTensors, setMetric } from './background';
import { allocateTriangulation, edgeAt, hints, marks, origins, points, twins } from './triangulation';

/** Vertices and cells keep their numbers. */
export function copyInput(cellLimit: i32): void {
  const cellCount = inputRegions.length;
  const vertexCount = inputCoordinates.length >> 1;
  allocateTriangulation(vertexCount, cellCount, cellLimit);
  for (let vertex = 0; vertex < vertexCount; vertex++) copyInputVertex(vertex);
  for (let cell = 0; cell < cellCount; cell++) copyInputCell(cell);
}

function copyInputVertex(vertex: i32): void {
  points[STRIDE * vertex] = inputCoordinates[2 * vertex];
  points[STRIDE * vertex + 1] = inputCoordinates[2 * vertex + 1];
  setMetric(vertex, inputTensors, 3 * vertex);
}

function copyInputCell(cell: i32): void {
  const first = 4 * cell;
  origins[first + 3] = inputRegions[cell];
  twins[first + 3] = marks[first + 3] = 0;
  for (let k = 0; k < 3; k++) {
    const vertex = inputCells[3 * cell + k];
    const beyond = inputNeighbors[3 * cell + (k === 0 ? 2 : k - 1)];
    origins[first + k] = vertex;
    marks[first + k] = NONE;
    edgeAt[vertex] = first + k;
    hints[vertex] = cell;
    if (beyond < 0) twins[first + k] = NONE;
    else
      twins[first + k] =
        4 * beyond + (inputCells[3 * beyond] === vertex ? 2 : inputCells[3 * beyond + 1] === vertex ? 0 : 1);
  }
}
