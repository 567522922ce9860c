import type { Indices, Reals } from '../arrays.js';
import type { Mesh } from '../mesh/mesh.js';

/** Many points in cells of one mesh. The arrays may be longer than `count` needs. */
export interface CellPoints {
  readonly mesh: Mesh;
  readonly count: number;
  /** The cell of each point. */
  readonly cells: Indices;
  /** x, y and z of each point; z is 0 in the plane. */
  readonly position: readonly Reals[];
  /** Coordinate k of point p is at `p * (dimension + 1) + k`. */
  readonly barycentric: Reals;
  /** The gradient of each entry of `barycentric`: `spaceDimension` numbers. It varies within a curved cell. */
  readonly barycentricGradients: Reals;
}

/** Functions on a cell. With n of them, function i at point p has the index `p * n + i`. */
export interface Basis {
  /** Writes a value and `spaceDimension` derivatives for each index. */
  evaluate(points: CellPoints, values: Float64Array, gradients: Float64Array): void;
  /**
   * Writes the second derivatives for each index, in the order of `Metric`, as if the barycentric gradients were
   * constant. Only stabilized forms ask for them, and take them as zero where this is absent.
   */
  hessians?(points: CellPoints, hessians: Float64Array): void;
}

/** A continuous finite element: one basis function for each node, which vanishes at the other nodes. */
export interface Element extends Basis {
  /** 1: the nodes are a cell's vertices. 2: its vertices, then the middles of its edges; cells follow curves. */
  readonly degree: 1 | 2;
  /** The value of a basis function at its own node. Default 1. */
  nodeValue?(x: number, y: number, z: number): number;
}
