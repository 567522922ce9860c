import { invalidInput } from '../../failure.js';
import { boundsOf, simplexMeasure } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellsAtVertices } from '../../mesh/topology.js';
import { describeVertex } from '../../mesh/naming.js';

/** A share of the domain's size that covers the round-off of single precision. */
const AXIS_TOLERANCE = 1e-7;

/** A vertex is snapped only if it moves by no more than this share of the cells around it. */
const LOCAL_TOLERANCE = 1e-3;

/**
 * The vertices that are meant to be on the axis. An adapted mesh has others just as close to it, but these are not on
 * sides along the axis, and their cells are as thin as they are close.
 */
function axisVertices(mesh: Mesh, tolerance: number): Set<number> {
  const { coordinates, facets, cells } = mesh;
  const radius = (vertex: number): number => coordinates[2 * vertex + 1];
  const { starts, items } = cellsAtVertices(mesh);
  const top = (cell: number): number => Math.max(...[0, 1, 2].map((k) => radius(cells[3 * cell + k])));
  const found = new Set<number>();
  for (let at = 0; at < facets.length; at++) {
    const [vertex, other] = [facets[at], facets[at ^ 1]];
    if (Math.abs(radius(vertex)) > tolerance) continue;
    const length = Math.abs(coordinates[2 * vertex] - coordinates[2 * other]);
    const alongAxis =
      Math.abs(radius(other)) <= Math.min(tolerance, LOCAL_TOLERANCE * length) &&
      radius(vertex) <= LOCAL_TOLERANCE * length;
    const around = items.subarray(starts[vertex], starts[vertex + 1]);
    if (alongAxis || around.every((cell) => radius(vertex) <= LOCAL_TOLERANCE * top(cell))) found.add(vertex);
  }
  return found;
}

/** A meridian mesh with its axis at exactly y = 0. Throws, naming a vertex, if it reaches below. */
export function onAxis(mesh: Mesh): Mesh {
  if (mesh.spaceDimension !== 2)
    throw invalidInput('an axisymmetric problem needs a plane mesh: x along the axis, y the radius');
  const { min, diagonal } = boundsOf(mesh);
  const moved = [...axisVertices(mesh, AXIS_TOLERANCE * diagonal)].filter(
    (vertex) => mesh.coordinates[2 * vertex + 1] !== 0,
  );
  if (min[1] >= 0 && moved.length === 0) return mesh;
  const coordinates = mesh.coordinates.slice();
  for (const vertex of moved) coordinates[2 * vertex + 1] = 0;
  const snapped = { ...mesh, coordinates };
  const lowest = boundsOf(snapped).min[1];
  if (lowest < 0) {
    const vertex = coordinates.findIndex((value, i) => i % 2 === 1 && value === lowest) >> 1;
    throw invalidInput(
      `${describeVertex(mesh, vertex)} is below the axis; y is the radius, so mesh only the half with y ≥ 0`,
    );
  }
  for (let at = 0; at < mesh.cells.length; at += 3)
    if (!(simplexMeasure(snapped, mesh.cells, at, 3) > 0))
      throw invalidInput(
        `the cell at ${describeVertex(mesh, mesh.cells[at])} is flat on the axis; put the axis at exactly y = 0`,
      );
  return snapped;
}

/** The radii of a cell's vertices. */
export const radiiOf = ({ coordinates, cells }: Mesh, cell: number): number[] =>
  [0, 1, 2].map((k) => coordinates[2 * cells[3 * cell + k] + 1]);
