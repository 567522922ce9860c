// The last stage of Bank and Holst's method: how the merged mesh is solved on, and when it ends the loop.
import type { Indices } from '../numerics/arrays.js';
import { defaultSolver } from '../numerics/linalg/default-solver.js';
import { withFallback } from '../numerics/linalg/fallback.js';
import type { LinearSolver } from '../numerics/linalg/solver.js';
import { isNorm } from '../numerics/metric/optimal.js';
import { schwarzSolver } from '../numerics/parallel/schwarz.js';
import { BUDGET_TOLERANCE } from '../operators/check-convergence.js';
import { imbalanceOf } from '../operators/schedule.js';
import type { Assessed, Solved } from '../operators/snapshot.js';

/**
 * The share of the error that may lie in a few cells. It is near 0 as a rule, and from 0.2 up where the coarse mesh
 * was too far off to lead the parts, as for waves or closed streamlines.
 */
const MOST_IMBALANCE = 0.15;
/** Matrices that suit domain decomposition take up to a quarter of these. */
const SCHWARZ_ITERATIONS = 240;

/** Domain decomposition, and the usual solver where that stalls, as for a strongly negative reaction. */
export const mergedSolver = (parts: number): LinearSolver =>
  withFallback(schwarzSolver({ subdomains: Math.max(parts, 2), maxIterations: SCHWARZ_ITERATIONS }), defaultSolver);

export function withPartField<A extends Solved>(snapshot: A, owners: Indices): A {
  const part = { name: 'part', degree: 0, components: 1, values: Float64Array.from(owners) };
  return { ...snapshot, solution: { ...snapshot.solution, fields: [...snapshot.solution.fields, part] } };
}

/** Why the merged mesh is not the last, unless the ordinary check ends the loop. */
function shortfallOf({ mesh, goal, estimate }: Assessed): string | undefined {
  if (goal.error !== undefined || !(Math.abs(mesh.vertexCount / (goal.vertices ?? NaN) - 1) <= BUDGET_TOLERANCE))
    return 'misses the goal';
  // Indicators of an output or of the largest error are uneven on good meshes too.
  const isEven = !isNorm(estimate.of) || estimate.power === Infinity || imbalanceOf(estimate) <= MOST_IMBALANCE;
  return isEven ? undefined : 'leaves much of the error in a few cells';
}

/** The merged mesh ends the loop if it meets the goal and suits its solution. Otherwise ordinary iterations follow. */
export function concluded(checked: Assessed): Assessed {
  const { memory, solution, notes, iteration } = checked;
  if (memory.merge?.iteration !== iteration) return checked;
  const { owners, imbalance, seamQuality } = memory.merge;
  const outputs = { ...solution.outputs, partImbalance: imbalance, seamQuality };
  const shown = withPartField({ ...checked, solution: { ...solution, outputs } }, owners);
  const shortfall = shortfallOf(checked);
  if (!shortfall) return { ...shown, status: 'converged' };
  if (checked.status !== 'running') return shown;
  return { ...shown, notes: [...notes, `the merged mesh ${shortfall}, so the loop goes on in one process`] };
}
