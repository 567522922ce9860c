import type { Indices, Reals } from '../../arrays.js';
import { Failure } from '../../failure.js';
import { constrain } from '../../fem/system.js';
import { defaultSolver } from '../../linalg/default-solver.js';
import type { LinearSolver, MatrixKind, Inverse } from '../../linalg/solver.js';
import type { SparseMatrix } from '../../linalg/sparse.js';
import { pickRows } from '../../mesh/rows.js';
import { describeSubdomain } from '../../mortar/subdomains.js';
import { COMPONENTS, DENSITY } from './equation.js';
import type { StokesSystem } from './system.js';

/** All unknowns of some nodes. */
export const unknownsOfNodes = (nodes: Indices): Indices =>
  new Int32Array(COMPONENTS * nodes.length).map(
    (_, i) => COMPONENTS * nodes[Math.floor(i / COMPONENTS)] + (i % COMPONENTS),
  );

/** Factors a matrix, which it may change, with some unknowns held at zero. Each unknown has a point in the plane. */
export function invertHolding(
  matrix: SparseMatrix & { readonly values: Float64Array },
  held: readonly number[],
  { kind, coordinates, solver = defaultSolver }: { kind: MatrixKind; coordinates: Reals; solver?: LinearSolver },
): Inverse {
  const { values, ...pattern } = matrix;
  const fixed = new Uint8Array(pattern.size);
  for (const unknown of held) fixed[unknown] = 1;
  if (held.length > 0) constrain(pattern, { values, vector: new Float64Array(pattern.size) }, { fixed });
  const factor = solver.analyze({ pattern, kind, points: { dimension: 2, coordinates } }).factor(values);
  return (loads) => factor.solve(held.length > 0 ? loads.map((load, row) => (fixed[row] ? 0 : load)) : loads);
}

/** The rows and columns of some unknowns, in rising order, that are coupled to no others. */
function blockOf(matrix: SparseMatrix, unknowns: Indices, places: Int32Array): SparseMatrix & { values: Float64Array } {
  const rowStarts = new Int32Array(unknowns.length + 1);
  unknowns.forEach((row, i) => {
    places[row] = i;
    rowStarts[i + 1] = rowStarts[i] + matrix.rowStarts[row + 1] - matrix.rowStarts[row];
  });
  const columns = new Int32Array(rowStarts[unknowns.length]);
  const values = new Float64Array(columns.length);
  for (let i = 0, to = 0; i < unknowns.length; i++) {
    for (let at = matrix.rowStarts[unknowns[i]]; to < rowStarts[i + 1]; at++, to++) {
      columns[to] = places[matrix.columns[at]];
      values[to] = matrix.values[at];
    }
  }
  return { size: unknowns.length, rowStarts, columns, values };
}

/**
 * K⁺: factors each subdomain once, with its interfaces free. That also fixes its density, so a constant is held only in
 * a floating subdomain's velocity, and in the density of an incompressible enclosure that is a single subdomain.
 */
export function invertSubdomains(system: StokesSystem, solver?: LinearSolver): Inverse {
  const { matrix, parts, enclosures, equation } = system;
  const places = new Int32Array(matrix.size);
  const sealed = new Set(enclosures.filter((it) => it.incompressible && !it.hasInterfaces).map((it) => it.anchor));
  const blocks = parts.map(({ nodes, anchor, floats }, part) => {
    const unknowns = unknownsOfNodes(nodes);
    const owners = unknowns.map((unknown) => unknown / COMPONENTS);
    const block = blockOf(matrix, unknowns, places);
    const held = (floats ? [0, 1] : sealed.has(anchor) ? [DENSITY] : []).map((c) => places[COMPONENTS * anchor + c]);
    const coordinates = pickRows(equation.space.points, 2, owners);
    try {
      return { unknowns, inverse: invertHolding(block, held, { kind: 'quasi-definite', coordinates, solver }) };
    } catch (error) {
      if (!(error instanceof Failure) || parts.length === 1) throw error;
      throw new Failure(error.kind, `in ${describeSubdomain(equation.space.mesh, part)}, ${error.reason}`, error.place);
    }
  });
  return (loads) => {
    const weights = new Float64Array(matrix.size);
    for (const { unknowns, inverse } of blocks) {
      const local = inverse(pickRows(loads, 1, unknowns));
      for (let i = 0; i < local.length; i++) weights[unknowns[i]] = local[i];
    }
    return weights;
  };
}
