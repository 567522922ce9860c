import type { Result } from '../failure.js';
import type { Field } from '../mesh/field.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Observed } from '../progress.js';

/** What a problem computed on one mesh, as plain data. A problem may add to it what its estimators need. */
export interface Solution {
  /** The solution itself first, then what is derived from it. */
  readonly fields: readonly Field[];
  readonly unknowns: number;
  /** Figures such as `min`, `max`, `energy` or `lift`. */
  readonly outputs: Readonly<Record<string, number>>;
  /** True errors by norm, where the exact solution is known. */
  readonly errors?: Readonly<Record<string, number>>;
  /** Warnings for the user. */
  readonly notes?: readonly string[];
}

export interface SolveContext extends Observed {
  /** An earlier solution, on this mesh or on another of the same domain, for iterative solves to start from. */
  readonly previous?: { readonly mesh: Mesh; readonly solution: Solution };
}

/** Anything that can be solved on a mesh. */
export interface Problem<S extends Solution = Solution> {
  solve(mesh: Mesh, context?: SolveContext): Result<S>;
}
