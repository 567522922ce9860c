import type { Indices, Reals } from '../arrays.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { edgesOf } from '../mesh/topology.js';
import { bendsOf, type Bends } from './bends.js';
import type { Basis, Element } from './element.js';
import { EDGE_ENDS } from './lagrange.js';
import type { Rule } from './quadrature.js';

/** A basis on every cell of a mesh, joined by a numbering. Unknown c of node i has the index `i * components + c`. */
export interface Space {
  readonly mesh: Mesh;
  readonly basis: Basis;
  readonly nodeCount: number;
  readonly nodesPerCell: number;
  readonly cellNodes: Indices;
  /** Present where some cells are curved. */
  readonly bends?: Bends;
  /** Default: length, area and volume. */
  readonly measure?: Measure;
}

/** A function of a space, by its weights on the basis. */
export interface Discrete {
  readonly space: Space;
  readonly weights: Reals;
}

/** The cells over which a space's functions are integrated. */
export type Support = Pick<Space, 'mesh' | 'bends' | 'measure'>;

/** A density that all integrals carry, such as the radius. */
export interface Measure {
  /** Multiplies each weight by the density at its position. */
  weigh(count: number, position: readonly Reals[], weights: Float64Array): void;
  /** A rule of its own for a cell or facet with these vertices, where integrands are far from polynomials. */
  ruleOn(vertices: Indices, degree: number): Rule | undefined;
}

/** The space of an element. Its nodes are in the order of a `Field` of the same degree. */
export interface NodalSpace extends Space {
  readonly basis: Element;
  /** `spaceDimension` coordinates for each node. */
  readonly points: Reals;
}

/** Joins tables with a row for each cell side by side, each with an offset added to its entries. */
export function joinTables(rows: number, ...parts: readonly (readonly [table: Indices, offset: number])[]): Int32Array {
  const joined = new Int32Array(parts.reduce((sum, [table]) => sum + table.length, 0));
  const stride = joined.length / rows;
  let column = 0;
  for (const [table, offset] of parts) {
    const width = table.length / rows;
    for (let row = 0; row < rows; row++)
      for (let k = 0; k < width; k++) joined[row * stride + column + k] = table[row * width + k] + offset;
    column += width;
  }
  return joined;
}

/** Numbers an element's nodes on a mesh. Cells of degree 2 follow the mesh's `geometry`. */
export function spaceOf(mesh: Mesh, element: Element): NodalSpace {
  const { dimension, spaceDimension: axes, vertexCount, cellCount, cells, coordinates } = mesh;
  const linear = { mesh, basis: element, nodeCount: vertexCount, nodesPerCell: dimension + 1, cellNodes: cells };
  if (element.degree === 1) return { ...linear, points: coordinates };
  const { count, vertices, ofCells } = edgesOf(mesh);
  const bends = bendsOf(mesh);
  const points = new Float64Array((vertexCount + count) * axes);
  points.set(coordinates);
  for (let edge = 0; edge < count; edge++) {
    for (let axis = 0; axis < axes; axis++) {
      const ends = coordinates[vertices[2 * edge] * axes + axis] + coordinates[vertices[2 * edge + 1] * axes + axis];
      points[(vertexCount + edge) * axes + axis] = ends / 2 + (bends ? bends.offsets[edge * axes + axis] : 0);
    }
  }
  const cellNodes = joinTables(cellCount, [cells, 0], [ofCells, vertexCount]);
  const nodesPerCell = cellNodes.length / cellCount;
  return { mesh, basis: element, nodeCount: vertexCount + count, nodesPerCell, cellNodes, points, bends };
}

/** Whether a cell's local node lies on its side `side`, which is opposite the vertex of that number. */
export function isOnSide({ dimension }: Mesh, node: number, side: number): boolean {
  const edge = node - dimension - 1;
  return edge < 0
    ? node !== side
    : EDGE_ENDS[dimension][2 * edge] !== side && EDGE_ENDS[dimension][2 * edge + 1] !== side;
}

/** The value of each basis function at its own node; absent where all are 1. */
export function nodeValuesOf({ mesh, basis, points, nodeCount }: NodalSpace): Reals | undefined {
  if (!basis.nodeValue) return undefined;
  const axes = mesh.spaceDimension;
  const values = new Float64Array(nodeCount);
  for (let node = 0, at = 0; node < nodeCount; node++, at += axes)
    values[node] = basis.nodeValue(points[at], points[at + 1], axes === 3 ? points[at + 2] : 0);
  return values;
}

/** The values at the nodes of the scalar function with these weights on the basis. */
export function fieldOf(space: NodalSpace, name: string, weights: Reals): Field {
  const scales = nodeValuesOf(space);
  const values = scales ? scales.map((scale, node) => scale * weights[node]) : weights;
  return { name, degree: space.basis.degree, components: 1, values };
}
