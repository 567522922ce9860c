import type { Indices } from '../../arrays.js';
import type { LinearSolver, Inverse } from '../../linalg/solver.js';
import { addEntry, compressed, emptyRows } from '../../linalg/sparse-rows.js';
import type { SparseMatrix } from '../../linalg/sparse.js';
import { pickRows } from '../../mesh/rows.js';
import { invertHolding } from './blocks.js';
import { COMPONENTS, DENSITY, type StokesEquation } from './equation.js';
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

interface Coupled extends Pick<StokesSystem, 'matrix' | 'coupling'> {
  /** The nodes whose unknowns the matrix has. */
  readonly nodes: Indices;
  /** Unknowns that are held at zero. */
  readonly held: readonly number[];
  readonly solver?: LinearSolver;
}

/** Factors subdomains and multipliers together, with pivoting. The multipliers come last in the inverse's vectors. */
export function invertCoupled(
  { space, mortars }: StokesEquation,
  { matrix, coupling, nodes, held, solver }: Coupled,
): Inverse {
  const whole = bordered(matrix, coupling);
  const onInterfaces = mortars.flatMap(({ coarse, count }) => coarse.nodes.slice(1, count + 1));
  const owners = new Int32Array(whole.size).map((_, row) =>
    row < matrix.size ? nodes[Math.floor(row / COMPONENTS)] : onInterfaces[(row - matrix.size) >> 1],
  );
  return invertHolding(whole, held, { kind: 'unsymmetric', coordinates: pickRows(space.points, 2, owners), solver });
}

/** One density in each incompressible enclosure, which may be given any value. */
export const levelAnchors = ({ enclosures }: StokesSystem): number[] =>
  enclosures.filter(({ incompressible }) => incompressible).map(({ anchor }) => COMPONENTS * anchor + DENSITY);

/** Solves for all subdomains and multipliers in one factorization. */
export function solveMonolithic(system: StokesSystem, solver?: LinearSolver): Unknowns {
  const { matrix, coupling, loads, jumps, equation } = system;
  const nodes = new Int32Array(equation.space.nodeCount).map((_, node) => node);
  const inverse = invertCoupled(equation, { matrix, coupling, nodes, held: levelAnchors(system), solver });
  const solution = inverse(Float64Array.from([...loads, ...jumps]));
  return { weights: solution.slice(0, matrix.size), multipliers: solution.slice(matrix.size), iterations: 0 };
}
