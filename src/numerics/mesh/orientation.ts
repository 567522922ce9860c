import { orient2d, orient3d } from 'robust-predicates';
import type { Indices, Reals } from '../arrays.js';
import type { Dimension } from './mesh.js';
import { CELL_SIDES, type Connectivity } from './topology.js';

/** Positive where a, b, c turn counterclockwise in the plane of axes `u` and `v`; the sign is exact. */
function turn(p: Reals, a: number, b: number, c: number, u: number, v: number): number {
  return -orient2d(p[a + u], p[a + v], p[b + u], p[b + v], p[c + u], p[c + v]);
}

/** A number with the exact sign of the cell's measure. A triangle in space is positive unless it is flat. */
export function cellOrientation(p: Reals, space: Dimension, cells: Indices, width: number, cell: number): number {
  const a = cells[cell * width] * space;
  const b = cells[cell * width + 1] * space;
  const c = cells[cell * width + 2] * space;
  if (space === 2) return turn(p, a, b, c, 0, 1);
  if (width === 3) return Math.abs(turn(p, a, b, c, 0, 1) || turn(p, a, b, c, 1, 2) || turn(p, a, b, c, 2, 0));
  const d = cells[cell * width + 3] * 3;
  // prettier-ignore
  return -orient3d(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2]);
}

/** Reverses a cell by exchanging its last two vertices. */
export function turnCell(cells: Int32Array, width: number, cell: number): void {
  const last = cell * width + width - 1;
  const vertex = cells[last];
  cells[last] = cells[last - 1];
  cells[last - 1] = vertex;
}

/** Vertex `i` of side `cell * (dimension + 1) + k`, in the order that faces outwards. */
export function sideVertex({ cells, dimension }: Connectivity, side: number, i: number): number {
  const k = side % (dimension + 1);
  return cells[side - k + CELL_SIDES[dimension][k][i]];
}

/** The vertices of the given sides, facing outwards. */
export function sideVertices(mesh: Connectivity, sides: ArrayLike<number>): Int32Array {
  const { dimension } = mesh;
  const vertices = new Int32Array(sides.length * dimension);
  for (let s = 0, at = 0; s < sides.length; s++)
    for (let i = 0; i < dimension; i++) vertices[at++] = sideVertex(mesh, sides[s], i);
  return vertices;
}

/** Whether the facet that begins with vertices a, b runs the same way as a side that has the same vertices. */
export function runsAlong(mesh: Connectivity, side: number, a: number, b: number): boolean {
  const first = sideVertex(mesh, side, 0);
  if (mesh.dimension === 2) return first === a;
  const second = sideVertex(mesh, side, 1);
  return b === (a === first ? second : a === second ? sideVertex(mesh, side, 2) : first);
}
