import { invalidInput } from '../numerics/failure.js';
import type { Checked, Estimated, Goal, Snapshot } from './snapshot.js';
import { stage, type Stage } from './stage.js';

const DEFAULT_CAP = 40;
const BUDGET_TOLERANCE = 0.05;
const SETTLING = 3;

/**
 * Decides whether the loop goes on, and records the goal where the sizing stages find it.
 *
 * @example pipe(solve(problem), estimate(residual(problem)), checkConvergence({ error: 1e-3 }))
 */
export function checkConvergence(
  goal: Goal,
): Stage<Snapshot & Partial<Estimated>, Pick<Checked, 'goal' | 'status' | 'memory' | 'notes'>> {
  return stage(({ iteration, mesh, estimate, memory, notes }: Snapshot & Partial<Estimated>) => {
    const { error, vertices } = goal;
    if (error !== undefined && !estimate)
      throw invalidInput('a goal with `error` needs the `estimate` stage before it');
    const history = [...(memory.history ?? []), { vertices: mesh.vertexCount, estimate: estimate?.total }].slice(-8);
    const checked = { goal, memory: { ...memory, history }, notes };
    const settled =
      vertices !== undefined &&
      history.length >= SETTLING &&
      history.slice(-SETTLING).every((past) => Math.abs(past.vertices / vertices - 1) <= BUDGET_TOLERANCE);
    if (error === undefined ? settled : estimate && estimate.total <= error) return { ...checked, status: 'converged' };
    const counted = error === undefined && vertices === undefined;
    const done = iteration - (memory.loop?.firstIteration ?? 0);
    if (!settled && done < (goal.iterations ?? (counted ? 0 : DEFAULT_CAP))) return { ...checked, status: 'running' };
    if (counted) return { ...checked, status: 'converged' };
    return { ...checked, status: 'failed', notes: [...notes, `the goal was not met after ${done} iterations`] };
  });
}
