import { gaussLegendre } from '../fem/gauss.js';
import { addEntry, compressed, emptyRows, type Rows } from '../linalg/sparse-rows.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { JUMP_SIGNS, multiplierCount, multipliersAt, pointsOf, shapesAt, type Mortar } from './multipliers.js';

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
