import { LINE, QUADRATIC_SIMPLICES, QUADRILATERAL, TETRAHEDRON, TRIANGLE, type Shape } from '../raw-mesh.js';

/** The keywords that are read, with their codes in binary files. */
export const CODES = {
  Dimension: 3,
  Vertices: 4,
  Edges: 5,
  Triangles: 6,
  Quadrilaterals: 7,
  Tetrahedra: 8,
  Prisms: 9,
  Hexahedra: 10,
  Corners: 13,
  Ridges: 14,
  RequiredVertices: 15,
  RequiredEdges: 16,
  RequiredTriangles: 17,
  TrianglesP2: 24,
  EdgesP2: 25,
  QuadrilateralsQ2: 27,
  TetrahedraP2: 30,
  HexahedraQ2: 33,
  Pyramids: 49,
  End: 54,
  SolAtVertices: 62,
  SolAtTriangles: 64,
  SolAtTetrahedra: 66,
} as const;

export type Keyword = keyof typeof CODES;

export const SHAPES: ReadonlyMap<string, Shape> = new Map([
  ['Edges', LINE],
  ['Triangles', TRIANGLE],
  ['Quadrilaterals', QUADRILATERAL],
  ['Tetrahedra', TETRAHEDRON],
  ['EdgesP2', QUADRATIC_SIMPLICES[1]],
  ['TrianglesP2', QUADRATIC_SIMPLICES[2]],
  ['TetrahedraP2', QUADRATIC_SIMPLICES[3]],
  ['QuadrilateralsQ2', { ...QUADRILATERAL, nodes: 9 }],
]);

/** The components of field types 1 to 4: scalar, vector, symmetric tensor, full tensor. */
export const componentsOfTypes = (d: number): number[] => [1, d, (d * (d + 1)) / 2, d * d];
