import type { NumberSource } from '../bytes/source.js';
import { LINE, POINT, QUADRATIC_SIMPLICES, QUADRILATERAL, TETRAHEDRON, TRIANGLE } from '../raw-mesh.js';
import { quadratic, unsupportedCells, type Shape } from '../raw-mesh.js';

/** Gmsh's type numbers of the simplices, by dimension. */
export const LINEAR_TYPES = [15, 1, 2, 4];
export const QUADRATIC_TYPES = [15, 8, 9, 11];

export const GMSH_QUADRATIC = QUADRATIC_SIMPLICES.with(3, quadratic(TETRAHEDRON, '01 12 20 03 23 13'));

const higher = (shape: Shape, nodesByType: Record<number, number>): [number, Shape][] =>
  Object.entries(nodesByType).map(([type, nodes]) => [Number(type), { ...shape, nodes }]);

const SHAPES = new Map<number, Shape>([
  ...GMSH_QUADRATIC.map((shape, dimension): [number, Shape] => [QUADRATIC_TYPES[dimension], shape]),
  [15, POINT],
  ...higher(LINE, { 1: 2, 26: 4, 27: 5, 28: 6 }),
  ...higher(TRIANGLE, { 2: 3, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }),
  ...higher(QUADRILATERAL, { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36 }),
  ...higher(TETRAHEDRON, { 4: 4, 29: 20, 30: 35, 31: 56 }),
]);

const OTHERS = { hexahedra: [5, 12, 17], prisms: [6, 13, 18], pyramids: [7, 14, 19] };

export function shapeOfType(source: NumberSource, type: number): Shape {
  const shape = SHAPES.get(type);
  if (shape) return shape;
  const kind = Object.entries(OTHERS).find(([, types]) => types.includes(type))?.[0];
  throw source.fail(unsupportedCells(kind ?? `elements of type ${type}`));
}
