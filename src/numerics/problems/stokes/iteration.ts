import type { Reals } from '../../arrays.js';
import { Failure, notConverged } from '../../failure.js';
import { conjugateGradients, type IterationLimits } from '../../linalg/conjugate-gradients.js';
import type { LinearSolver } from '../../linalg/solver.js';
import { multiply } from '../../linalg/sparse.js';
import { addMultiple, dot } from '../../linalg/vectors.js';
import type { Observed } from '../../progress.js';
import { InterfaceProblem } from './interface-problem.js';
import type { StokesSystem, Unknowns } from './system.js';

/** The share of the traces themselves below which a jump is round-off. */
const NOISE = 1e-14;

/** Finds the multiplier by conjugate gradients, with one solve on each subdomain a step. */
export function solveIteratively(
  system: StokesSystem,
  { solver, onProgress, ...limits }: IterationLimits & Observed & { readonly solver?: LinearSolver },
): Unknowns {
  const { coupling } = system;
  const problem = new InterfaceProblem(system, solver);
  const { size, apply, precondition } = problem;
  const normOf = (moments: Reals): number => {
    const image = new Float64Array(size);
    precondition(moments, image);
    return Math.sqrt(dot(moments, image));
  };
  const multipliers = problem.firstMultipliers();
  const { weights, residual } = problem.respond(multipliers);
  const traces = new Float64Array(size);
  multiply({ ...coupling, values: coupling.values.map(Math.abs) }, weights.map(Math.abs), traces);
  const tolerance = Math.max(limits.tolerance ?? 1e-10, (NOISE * normOf(traces)) / normOf(residual) || 0);
  let latest = { step: 0, residual: 1 };
  try {
    const { solution } = conjugateGradients(apply, residual, {
      tolerance,
      maxIterations: limits.maxIterations ?? 1000 + size,
      precondition,
      onProgress(progress) {
        latest = progress;
        onProgress?.(progress);
      },
    });
    addMultiple(multipliers, 1, problem.multipliersOf(solution));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw notConverged(
      `the interface iteration stopped at a relative residual of ${latest.residual.toExponential(1)} after ` +
        `${latest.step} steps; change coupling's tolerance or maxIterations, or use its method monolithic`,
    );
  }
  return { weights: problem.respond(multipliers).weights, multipliers, iterations: latest.step };
}
