import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import { cellGradients, hatGradients } from '../fem/cell-gradients.js';
import { vertexField, type Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import { cellNeighbors, cellsAtVertices } from '../mesh/topology.js';
import { isFlow } from '../problems/potential-flow/solution.js';
import type { Solution } from '../problems/problem.js';

/** Says where a solution is rough, by a scalar field on the cells or on the vertices. Its scale does not matter. */
export type Indicator = (mesh: Mesh, solution: Solution) => Field;

/** For each component of the solution, its gradient in each cell. Degree 2 counts by its values at the vertices. */
function gradientsOf(mesh: Mesh, solution: Solution): Reals[] {
  if (isFlow(solution)) return [solution.cellVelocities];
  const field = solution.fields.at(0);
  if (!field || field.degree === 0) throw invalidInput("an indicator needs the solution's values at the vertices");
  const { components, values } = field;
  return Array.from({ length: components }, (_, c) =>
    cellGradients(
      mesh,
      new Float64Array(mesh.vertexCount).map((_, vertex) => values[vertex * components + c]),
    ),
  );
}

/** For each cell, the root of the sum of the squared jumps of the normal derivative across its inner sides. */
export const normalJump: Indicator = (mesh, solution) => {
  const { dimension, spaceDimension: axes } = mesh;
  const [hats, neighbors] = [hatGradients(mesh), cellNeighbors(mesh)];
  const squares = new Float64Array(mesh.cellCount);
  for (const gradients of gradientsOf(mesh, solution)) {
    for (let side = 0; side < neighbors.length; side++) {
      if (neighbors[side] < 0) continue;
      const cell = Math.floor(side / (dimension + 1));
      let jump = 0;
      let norm = 0;
      for (let axis = 0; axis < axes; axis++) {
        jump += (gradients[cell * axes + axis] - gradients[neighbors[side] * axes + axis]) * hats[side * axes + axis];
        norm += hats[side * axes + axis] ** 2;
      }
      squares[cell] += (jump * jump) / norm;
    }
  }
  return { name: 'normal-jump', degree: 0, components: 1, values: squares.map(Math.sqrt) };
};

/** For each vertex, the root of the sum of the squared differences between the gradients of each two of its cells. */
export const gradientSpread: Indicator = (mesh, solution) => {
  const axes = mesh.spaceDimension;
  const { starts, items } = cellsAtVertices(mesh);
  const squares = new Float64Array(mesh.vertexCount);
  for (const gradients of gradientsOf(mesh, solution))
    for (let vertex = 0; vertex < squares.length; vertex++)
      for (let i = starts[vertex]; i < starts[vertex + 1]; i++)
        for (let j = starts[vertex]; j < i; j++)
          for (let axis = 0; axis < axes; axis++)
            squares[vertex] += (gradients[items[i] * axes + axis] - gradients[items[j] * axes + axis]) ** 2;
  return vertexField('gradient-spread', squares.map(Math.sqrt));
};
