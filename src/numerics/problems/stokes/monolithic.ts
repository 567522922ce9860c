import type { LinearSolver } from '../../linalg/solver.js';
import type { SparseMatrix } from '../../linalg/sparse.js';
import { pickRows } from '../../mesh/rows.js';
import { addEntry, compressed, emptyRows } from '../../mortar/matrices.js';
import { invertHolding } from './blocks.js';
import { COMPONENTS, DENSITY } from './equation.js';
import type { StokesSystem, Unknowns } from './system.js';

/** The saddle point matrix [K Cᵀ; C 0]. */
function bordered(matrix: SparseMatrix, coupling: SparseMatrix): SparseMatrix & { values: Float64Array } {
  const size = matrix.size + coupling.size;
  const rows = emptyRows(size);
  for (let multiplier = 0, row = matrix.size; row < size; multiplier++, row++) {
    addEntry(rows, row, row, 0);
    for (let at = coupling.rowStarts[multiplier]; at < coupling.rowStarts[multiplier + 1]; at++) {
      addEntry(rows, row, coupling.columns[at], coupling.values[at]);
      addEntry(rows, coupling.columns[at], row, coupling.values[at]);
    }
  }
  const border = compressed(rows);
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(matrix.columns.length + border.columns.length);
  const values = new Float64Array(columns.length);
  for (let row = 0, to = 0; row < size; rowStarts[++row] = to) {
    for (const part of row < matrix.size ? [matrix, border] : [border]) {
      for (let at = part.rowStarts[row]; at < part.rowStarts[row + 1]; at++, to++) {
        columns[to] = part.columns[at];
        values[to] = part.values[at];
      }
    }
  }
  return { size, rowStarts, columns, values };
}

/** Solves for all subdomains and multipliers in one factorization, with pivoting. */
export function solveMonolithic(system: StokesSystem, solver?: LinearSolver): Unknowns {
  const { matrix, coupling, loads, jumps, enclosures, equation } = system;
  const whole = bordered(matrix, coupling);
  const onInterfaces = equation.mortars.flatMap(({ coarse, count }) => coarse.nodes.slice(1, count + 1));
  const owners = new Int32Array(whole.size).map((_, row) =>
    row < matrix.size ? row / COMPONENTS : onInterfaces[(row - matrix.size) >> 1],
  );
  const held = enclosures.filter((it) => it.incompressible).map(({ anchor }) => COMPONENTS * anchor + DENSITY);
  const coordinates = pickRows(equation.space.points, 2, owners);
  const inverse = invertHolding(whole, held, { kind: 'unsymmetric', coordinates, solver });
  const solution = inverse(Float64Array.from([...loads, ...jumps]));
  return { weights: solution.slice(0, matrix.size), multipliers: solution.slice(matrix.size), iterations: 0 };
}
