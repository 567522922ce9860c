import type { Reals } from '../../arrays.js';
import { notConverged } from '../../failure.js';
import { BATCH_SIZE, pointArrays, type Batch } from '../../fem/batch.js';
import { sample } from '../../fem/sample.js';
import { sweep } from '../../fem/sweep.js';
import { solveDense } from '../../linalg/dense.js';
import { BY_INDEX, describeCell } from '../../mesh/naming.js';
import { facetSides } from '../../mesh/topology.js';
import { COMPONENTS, DENSITY } from '../../problems/stokes/equation.js';
import { mediumAt, momentumOperator, quadratureOf, stokesForm } from '../../problems/stokes/form.js';
import type { Loads, Medium } from '../../problems/stokes/form.js';
import { edgeData, type EdgeData, type Flow } from './edges.js';

/** The solutions of the Stokes problems in each cell's bumps, with `COMPONENTS` unknowns a bump. */
export interface CellErrors {
  /** Cell after cell, with the multiplier taken as exact. */
  readonly errors: Float64Array;
  /** For each cell at an interface, the inverse of its matrix. */
  readonly inverses: ReadonlyMap<number, Reals>;
}

/** Gives what the solution leaves of f and h at the points of a batch. */
function residuals({ equation, velocity, density }: Flow): (batch: Batch, medium: Medium) => Loads {
  const { space, force, source } = equation;
  const { cellNodes, nodesPerCell: nodes } = space;
  const operator = momentumOperator(space);
  const [rest, speed, pressure] = [pointArrays(3), pointArrays(3), pointArrays(3)];
  return (batch, medium) => {
    const { count, cells } = batch;
    const { beta, gamma } = medium;
    const images = operator(batch, medium);
    sample(batch, space, density, pressure);
    const sources = source.at(batch);
    for (let p = 0; p < count; p++) rest[DENSITY][p] = sources[p] - gamma[p] * pressure[0][p];
    for (let axis = 0; axis < 2; axis++) {
      const forces = force[axis].at(batch);
      sample(batch, space, velocity, speed, { components: 2, component: axis });
      for (let p = 0; p < count; p++) {
        let left = forces[p] - beta * pressure[1 + axis][p];
        for (let i = 0; i < nodes; i++)
          left -= images[p * nodes + i] * velocity[2 * cellNodes[cells[p] * nodes + i] + axis];
        rest[axis][p] = left;
        rest[DENSITY][p] -= beta * speed[1 + axis][p];
      }
    }
    return rest;
  };
}

/** Adds the edges' loads to a cell's system, and prescribes its bumps on walls. */
function addEdges({ bumps }: Flow, edges: EdgeData, cell: number, matrix: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let side = 0; side < 3; side++) {
    for (let axis = 0; axis < 2; axis++) {
      const row = COMPONENTS * side + axis;
      const at = COMPONENTS * bumps.cellNodes[cell * bumps.nodesPerCell + side] + axis;
      vector[row] += edges.shares[3 * cell + side] * edges.loads[at];
      if (Number.isNaN(edges.prescribed[at])) continue;
      const diagonal = matrix[row * size + row];
      matrix.fill(0, row * size, (row + 1) * size);
      matrix[row * size + row] = diagonal;
      vector[row] = diagonal * edges.prescribed[at];
    }
  }
}

/** `solveDense` on a unit diagonal: in a small cell, the density's entries are many orders below the velocity's. */
function solveScaled(matrix: Float64Array, sides: Float64Array, scales: Float64Array): boolean {
  const size = scales.length;
  const count = sides.length / size;
  for (let i = 0; i < size; i++) scales[i] = 1 / Math.sqrt(Math.abs(matrix[i * size + i]));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) matrix[i * size + j] *= scales[i] * scales[j];
    for (let j = 0; j < count; j++) sides[i * count + j] *= scales[i];
  }
  if (!solveDense(matrix, sides, size, count, 0)) return false;
  for (let i = 0; i < size; i++) for (let j = 0; j < count; j++) sides[i * count + j] *= scales[i];
  return true;
}

export function solveInCells(flow: Flow): CellErrors {
  const { equation, bumps } = flow;
  const { mesh, basis } = equation.space;
  const size = COMPONENTS * bumps.nodesPerCell;
  const edges = edgeData(flow);
  const [form, residualsAt] = [stokesForm(bumps, basis.degree + 1), residuals(flow)];
  const touching = new Set(
    equation.interfaces.flat().flatMap(({ facets }) => facets.map((at) => Math.floor(facetSides(mesh)[at] / 3))),
  );
  const errors = new Float64Array(size * mesh.cellCount);
  const inverses = new Map<number, Reals>();
  const local = { matrices: new Float64Array(BATCH_SIZE * size * size), vectors: new Float64Array(BATCH_SIZE * size) };
  const [matrix, vector, scales] = [size * size, size, size].map((length) => new Float64Array(length));
  sweep(bumps, { quadrature: quadratureOf(equation, basis.degree + 1) }, (batch) => {
    local.matrices.fill(0, 0, batch.items * size * size);
    local.vectors.fill(0);
    const medium = mediumAt(equation, batch);
    form(batch, medium, residualsAt(batch, medium), local);
    for (let item = 0; item < batch.items; item++) {
      const cell = batch.ids[item];
      for (let at = 0; at < matrix.length; at++) matrix[at] = local.matrices[item * matrix.length + at];
      for (let at = 0; at < size; at++) vector[at] = local.vectors[item * size + at];
      addEdges(flow, edges, cell, matrix, vector);
      if (touching.has(cell)) {
        const inverse = matrix.map((_, at) => (at % (size + 1) === 0 ? 1 : 0));
        solveScaled(matrix.slice(), inverse, scales);
        inverses.set(cell, inverse);
      }
      if (!solveScaled(matrix, vector, scales))
        throw notConverged(`the error's problem in ${describeCell(mesh, cell, BY_INDEX)} is singular`);
      errors.set(vector, cell * size);
    }
  });
  return { errors, inverses };
}
