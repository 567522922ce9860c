import type { Indices, Reals } from '../arrays.js';
import { lagrange } from '../fem/lagrange.js';
import { spaceOf } from '../fem/space.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';

/** Where the fields of one degree keep their values on a mesh. Curved cells are taken as straight. */
export interface Layout {
  readonly nodeCount: number;
  readonly nodesPerCell: number;
  readonly cellNodes: Indices;
  /** The share of each of a cell's nodes in the value at a point. The result holds until the next call. */
  shares(barycentric: Reals): Reals;
}

export function layoutOf(mesh: Mesh, degree: Field['degree']): Layout {
  if (degree === 0) {
    const whole = Float64Array.of(1);
    const cellNodes = mesh.regions.map((_, cell) => cell);
    return { nodeCount: mesh.cellCount, nodesPerCell: 1, cellNodes, shares: () => whole };
  }
  const space = spaceOf({ ...mesh, geometry: undefined }, lagrange(degree));
  if (degree === 1) return { ...space, shares: (barycentric) => barycentric };
  const values = new Float64Array(space.nodesPerCell);
  const unused = new Float64Array(space.nodesPerCell * mesh.spaceDimension);
  const barycentric = new Float64Array(mesh.dimension + 1);
  const point = { mesh, count: 1, cells: new Int32Array(1), position: [], barycentric, barycentricGradients: unused };
  return {
    ...space,
    shares(at) {
      barycentric.set(at);
      space.basis.evaluate(point, values, unused);
      return values;
    },
  };
}

/** One component of a field in a cell, given its nodes' shares. */
export function valueIn(
  { cellNodes, nodesPerCell }: Layout,
  field: Field,
  cell: number,
  shares: Reals,
  component: number,
): number {
  const { values, components } = field;
  let sum = 0;
  for (let k = 0; k < nodesPerCell; k++)
    sum += shares[k] * values[cellNodes[cell * nodesPerCell + k] * components + component];
  return sum;
}
