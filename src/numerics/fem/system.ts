import type { Reals } from '../arrays.js';
import { defaultSolver } from '../linalg/default-solver.js';
import type { Analysis, LinearSolver, MatrixKind } from '../linalg/solver.js';
import { multiply, type SparsePattern } from '../linalg/sparse.js';
import { dot } from '../linalg/vectors.js';
import type { Observed } from '../progress.js';
import type { Assembled } from './assemble.js';
import type { NodalSpace } from './space.js';

/** Unknowns with prescribed values. */
export interface Constraints {
  /** 1 for each unknown that is prescribed. */
  readonly fixed: Readonly<Uint8Array>;
  /** For each unknown. Absent: all are zero, as for a Newton step. */
  readonly values?: Reals;
}

/**
 * Makes a system's solution take the prescribed values, in place. Their rows and columns keep only the diagonal, so the
 * numbering, the pattern and any symmetry stay.
 */
export function constrain(
  { size, rowStarts, columns }: SparsePattern,
  system: Assembled,
  constraints: Constraints,
): void {
  const { values, vector } = system;
  const { fixed, values: prescribed } = constraints;
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      const column = columns[at];
      if (!fixed[row] && !fixed[column]) continue;
      const value = prescribed ? prescribed[column] : 0;
      if (row === column) {
        values[at] = Math.abs(values[at]) || 1;
        vector[row] = values[at] * value;
      } else {
        if (!fixed[row]) vector[row] -= values[at] * value;
        values[at] = 0;
      }
    }
  }
}

interface AnalysisOptions extends Observed {
  readonly kind: MatrixKind;
  /** Default `defaultSolver`. */
  readonly solver?: LinearSolver;
}

/** Orders a space's pattern once, for any number of matrices on it. */
export function analyze(space: NodalSpace, pattern: SparsePattern, options: AnalysisOptions): Analysis {
  const { kind, solver = defaultSolver, onProgress } = options;
  const dimension = space.mesh.spaceDimension;
  const components = pattern.size / space.nodeCount;
  const coordinates =
    components === 1
      ? space.points
      : new Float64Array(pattern.size * dimension).map(
          (_, i) => space.points[Math.floor(i / (dimension * components)) * dimension + (i % dimension)],
        );
  return solver.analyze({ pattern, kind, points: { dimension, coordinates }, onProgress });
}

/** ½uᵀAu − bᵀu, for a system that has not been constrained. */
export function energyOf(pattern: SparsePattern, { values, vector }: Assembled, weights: Reals): number {
  const product = new Float64Array(pattern.size);
  multiply({ ...pattern, values }, weights, product);
  return dot(weights, product) / 2 - dot(weights, vector);
}
