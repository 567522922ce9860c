import type { Reals } from '../arrays.js';
import { gaussLegendre } from '../fem/gauss.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { JUMP_SIGNS, multiplierCount, multipliersAt, pointsOf, shapesAt, type Mortar } from './multipliers.js';

/** A small matrix under construction: each row's entries by column. */
export type Rows = Map<number, number>[];

export const emptyRows = (count: number): Rows => Array.from({ length: count }, () => new Map<number, number>());

export function addEntry(rows: Rows, row: number, column: number, value: number): void {
  rows[row].set(column, (rows[row].get(column) ?? 0) + value);
}

/** Compressed rows; the matrix need not be square. */
export function compressed(rows: Rows): SparseMatrix {
  const entries = rows.flatMap((row) => [...row].sort(([a], [b]) => a - b));
  const rowStarts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowStarts[i + 1] = rowStarts[i] + row.size));
  const [columns, values] = [Int32Array.from(entries, ([at]) => at), Float64Array.from(entries, ([, value]) => value)];
  return { size: rows.length, rowStarts, columns, values };
}

/** target += factor · Aᵀx */
export function addTransposed(target: Float64Array, factor: number, matrix: SparseMatrix, x: Reals): void {
  const { size, rowStarts, columns, values } = matrix;
  for (let row = 0; row < size; row++)
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) target[columns[at]] += factor * values[at] * x[row];
}

/** A combination of a coarse segment's Lagrange functions, as one of multipliers. */
const onSegment = (mortar: Mortar, segment: number, shapes: readonly number[]): [number, number][] =>
  shapes.flatMap((shape, k) =>
    multipliersAt(mortar, mortar.degree * segment + k).map(([row, factor]): [number, number] => [row, factor * shape]),
  );

/** ∫ψ·[φ] for each scalar multiplier ψ and each node's function φ. */
export function jumpMoments(mortars: readonly Mortar[]): Rows {
  const rows = emptyRows(multiplierCount(mortars));
  for (const mortar of mortars) {
    const { degree, traces } = mortar;
    const coarse = traces.indexOf(mortar.coarse);
    for (const { weight, segments, shares } of pointsOf(mortar)) {
      const shapes = shares.map((share) => shapesAt(degree, share));
      for (const [row, value] of onSegment(mortar, segments[coarse], shapes[coarse]))
        traces.forEach(({ nodes }, side) =>
          shapes[side].forEach((shape, k) =>
            addEntry(rows, row, nodes[degree * segments[side] + k], JUMP_SIGNS[side] * weight * value * shape),
          ),
        );
    }
  }
  return rows;
}

const slopesAt = (degree: 1 | 2, t: number): number[] => (degree === 1 ? [-1, 1] : [4 * t - 3, 4 - 8 * t, 4 * t - 1]);

/** ∫ψψ′, and the Laplacian along the interfaces with their ends held, on one pattern. */
export function multiplierMatrices(mortars: readonly Mortar[]): { mass: SparseMatrix; stiffness: SparseMatrix } {
  const [mass, stiffness] = [0, 1].map(() => emptyRows(multiplierCount(mortars)));
  const rule = gaussLegendre(3);
  for (const mortar of mortars) {
    const { degree, coarse } = mortar;
    const addSquare = (rows: Rows, segment: number, shapes: readonly number[], weight: number): void => {
      const terms = onSegment(mortar, segment, shapes);
      for (const [row, a] of terms) for (const [column, b] of terms) addEntry(rows, row, column, weight * a * b);
    };
    coarse.facets.forEach((_, segment) => {
      const length = coarse.stations[segment + 1] - coarse.stations[segment];
      rule.points.forEach((t, q) => {
        addSquare(mass, segment, shapesAt(degree, t), rule.weights[q] * length);
        addSquare(stiffness, segment, slopesAt(degree, t), rule.weights[q] / length);
      });
      if (segment === 0) addSquare(stiffness, segment, shapesAt(degree, 0), degree ** 2 / length);
      if (segment === coarse.facets.length - 1)
        addSquare(stiffness, segment, shapesAt(degree, 1), degree ** 2 / length);
    });
  }
  return { mass: compressed(mass), stiffness: compressed(stiffness) };
}
