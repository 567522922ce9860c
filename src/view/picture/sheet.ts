import type { Indices, Reals } from '../../numerics/arrays.js';
import type { Field } from '../../numerics/mesh/field.js';
import type { Dimension, Mesh } from '../../numerics/mesh/mesh.js';
import { CELL_EDGES, CELL_SIDES, edgesOf, facetSides } from '../../numerics/mesh/topology.js';

/** A plane across an axis. What lies above it is cut away. */
export interface Cut {
  readonly axis: 'x' | 'y' | 'z';
  readonly at: number;
  /** Cuts away what lies below it instead. Default false. */
  readonly flip?: boolean;
  /** Leaves the cells that the plane meets whole, which shows their shapes. Default false. */
  readonly wholeCells?: boolean;
}

/** The triangles that show a mesh: its cells, or in a volume its facets and a section. */
export interface Sheet {
  readonly spaceDimension: Dimension;
  readonly coordinates: Reals;
  readonly triangles: Indices;
  /** Absent where the triangles are the mesh's cells. */
  readonly pieces?: {
    readonly cells: Indices;
    /** In a volume: the facet that each lies on, or -1. */
    readonly facets: Indices;
    /** Bit k is set where a triangle's side k is drawn as an edge of the mesh. */
    readonly sides: Readonly<Uint8Array>;
    /** Four barycentric coordinates for each corner. */
    readonly weights: Reals;
  };
}

interface SheetOptions {
  readonly cut?: Cut;
  /** Leaves out the section, which shows the facets inside. */
  readonly hollow: boolean;
  /** How often each triangle is split in four, for fields that are not linear. */
  readonly halvings: number;
}

/** How far each vertex lies on the side that is cut away. */
export function heightsOver({ coordinates }: Mesh, cut?: Cut): (vertex: number) => number {
  if (!cut) return () => -1;
  const axis = 'xyz'.indexOf(cut.axis);
  return (vertex) => (cut.flip ? -1 : 1) * (coordinates[3 * vertex + axis] - cut.at);
}

/** A point of a cell, by four barycentric coordinates. */
type Weights = readonly number[];

const CORNERS: readonly Weights[] = [0, 1, 2, 3].map((k) => [0, 1, 2, 3].map((j) => Number(j === k)));
const between = (a: Weights, b: Weights, t: number): Weights => a.map((weight, k) => weight + t * (b[k] - weight));

/** Calls `visit` with each convex polygon that is left of the mesh's surface below the cut, or is its section. */
function forEachPolygon(
  mesh: Mesh,
  { cut, hollow }: SheetOptions,
  visit: (cell: number, polygon: Weights[], facet: number) => void,
): void {
  const { cells, dimension } = mesh;
  const width = dimension + 1;
  const heightOf = heightsOver(mesh, cut);
  const heights = new Float64Array(4);
  /** Measures the cell's vertices from the plane, and counts those below it. */
  const countBelow = (cell: number): number => {
    let below = 0;
    for (let k = 0; k < width; k++) {
      heights[k] = heightOf(cells[cell * width + k]);
      if (heights[k] < 0) below++;
    }
    return below;
  };
  const crossing = (i: number, j: number): Weights =>
    between(CORNERS[i], CORNERS[j], heights[i] / (heights[i] - heights[j]));
  const visitFace = (cell: number, face: readonly number[], facet = -1): void => {
    const below = countBelow(cell);
    if (below === 0) return;
    if (below === width || cut?.wholeCells)
      return visit(cell, [CORNERS[face[0]], CORNERS[face[1]], CORNERS[face[2]]], facet);
    const polygon = face.flatMap((i, k) => {
      const j = face[(k + 1) % 3];
      return [...(heights[i] < 0 ? [CORNERS[i]] : []), ...(heights[i] < 0 !== heights[j] < 0 ? [crossing(i, j)] : [])];
    });
    visit(cell, polygon, facet);
  };

  if (dimension === 2) {
    for (let cell = 0; cell < mesh.cellCount; cell++) visitFace(cell, [0, 1, 2]);
    return;
  }
  facetSides(mesh).forEach((side, facet) => side >= 0 && visitFace(side >> 2, CELL_SIDES[3][side & 3], facet));
  if (!cut || hollow) return;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (countBelow(cell) % 4 === 0) continue;
    if (cut.wholeCells) {
      for (const face of CELL_SIDES[3]) visitFace(cell, face);
      continue;
    }
    const [low, high] = [true, false].map((below) => [0, 1, 2, 3].filter((k) => heights[k] < 0 === below));
    // Turning back in the second row walks around a quadrilateral instead of across it.
    const section = low.flatMap((i, row) => (row === 1 ? high.toReversed() : high).map((j) => crossing(i, j)));
    visit(cell, section, -1);
  }
}

export function sheetOf(mesh: Mesh, options: SheetOptions): Sheet {
  const { cut, halvings } = options;
  const { dimension, spaceDimension, cells, coordinates } = mesh;
  if (dimension === 2 && !cut && halvings === 0) return { spaceDimension, coordinates, triangles: cells };
  const owners: number[] = [];
  const facets: number[] = [];
  const sides: number[] = [];
  const corners: Weights[] = [];
  const add = (cell: number, a: Weights, b: Weights, c: Weights, drawn: number, depth: number): void => {
    if (depth === 0) {
      owners.push(cell);
      sides.push(drawn);
      corners.push(a, b, c);
      return;
    }
    const [bc, ca, ab] = [between(b, c, 0.5), between(c, a, 0.5), between(a, b, 0.5)];
    add(cell, a, ab, ca, drawn & 0b110, depth - 1);
    add(cell, ab, b, bc, drawn & 0b101, depth - 1);
    add(cell, ca, bc, c, drawn & 0b011, depth - 1);
    add(cell, bc, ca, ab, 0, depth - 1);
  };
  forEachPolygon(mesh, options, (cell, polygon, facet) => {
    for (let k = 2; k < polygon.length; k++) {
      const drawn = 0b001 | (k === polygon.length - 1 ? 0b010 : 0) | (k === 2 ? 0b100 : 0);
      add(cell, polygon[0], polygon[k - 1], polygon[k], drawn, halvings);
    }
    while (facets.length < owners.length) facets.push(facet);
  });

  const triangles = new Int32Array(corners.length);
  const weights = new Float64Array(4 * corners.length);
  const points = new Float64Array(triangles.length * spaceDimension);
  for (let corner = 0; corner < triangles.length; corner++) {
    const base = owners[(corner / 3) | 0] * (dimension + 1);
    triangles[corner] = corner;
    for (let k = 0; k <= dimension; k++) {
      const weight = (weights[4 * corner + k] = corners[corner][k]);
      for (let axis = 0; weight !== 0 && axis < spaceDimension; axis++)
        points[corner * spaceDimension + axis] += weight * coordinates[cells[base + k] * spaceDimension + axis];
    }
  }
  const pieces = {
    cells: new Int32Array(owners),
    facets: new Int32Array(facets),
    sides: new Uint8Array(sides),
    weights,
  };
  return { spaceDimension, coordinates: points, triangles, pieces };
}

export const cellOf = ({ pieces }: Sheet, triangle: number): number => (pieces ? pieces.cells[triangle] : triangle);

export const drawnSides = ({ pieces }: Sheet, triangle: number): number => (pieces ? pieces.sides[triangle] : 0b111);

/** A scalar's values at the three corners of each triangle. */
export function cornerValues(mesh: Mesh, sheet: Sheet, degree: Field['degree'], values: Reals): Reals {
  const { triangles, pieces } = sheet;
  const { cells, dimension, vertexCount } = mesh;
  const edges = CELL_EDGES[dimension];
  const edgesOfCells = pieces && degree === 2 ? edgesOf(mesh).ofCells : undefined;
  const corners = new Float64Array(triangles.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const cell = cellOf(sheet, (corner / 3) | 0);
    if (degree === 0 || !pieces) {
      corners[corner] = values[degree === 0 ? cell : triangles[corner]];
      continue;
    }
    const { weights } = pieces;
    for (let k = 0; k <= dimension; k++) {
      const weight = weights[4 * corner + k];
      corners[corner] +=
        (degree === 2 ? weight * (2 * weight - 1) : weight) * values[cells[cell * (dimension + 1) + k]];
    }
    for (let k = 0; edgesOfCells && k < edges.length; k++) {
      const bubble = 4 * weights[4 * corner + edges[k][0]] * weights[4 * corner + edges[k][1]];
      corners[corner] += bubble * values[vertexCount + edgesOfCells[cell * edges.length + k]];
    }
  }
  return corners;
}
