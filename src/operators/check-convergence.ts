import { invalidInput } from '../numerics/failure.js';
import { DEFAULT_MAX_CELLS } from '../numerics/mesh/limits.js';
import {
  MAX_VISITS,
  SETTLED,
  SETTLED_ON_THE_WAY,
  finalVertexCount,
  isSettled,
  iterationsDone,
  mayEnd,
  visitOf,
  visitsAtSize,
  type Judged,
} from './schedule.js';
import type { Checked, Goal, Visit } from './snapshot.js';
import { stage, type Stage } from './stage.js';

const DEFAULT_CAP = 100;
const REMEMBERED = 2 * MAX_VISITS;
export const BUDGET_TOLERANCE = 0.05;

/** A reason for failure, or the status. */
type Verdict = 'running' | 'converged' | { readonly reason: string };

const rounded = (value: number): number => Number(value.toPrecision(3));

export function checkGoal({ error, vertices, iterations, minIterations }: Goal): void {
  for (const [key, value = 1] of Object.entries({ error, vertices }))
    if (!(value > 0 && value < Infinity)) throw invalidInput(`must be a number above 0, not ${value}`, { key });
  for (const [key, value = 0] of Object.entries({ iterations, minIterations }))
    if (!(Number.isInteger(value) && value >= 0))
      throw invalidInput(`must be a whole number from 0 up, not ${value}`, { key });
}

/** What the sizing stage says has kept the last few meshes from the vertices that were asked for. */
const lastingObstacle = (snapshot: Judged): string | undefined =>
  visitsAtSize(snapshot) >= 3 ? snapshot.memory.budget?.obstacle : undefined;

function judgeBudget(snapshot: Judged, budget: number, capped: boolean): Verdict {
  const { vertexCount } = snapshot.mesh;
  const miss = Math.abs(vertexCount / budget - 1);
  const visits = visitsAtSize(snapshot);
  const exhausted = capped || visits >= MAX_VISITS;
  // A closer fit is worth a few more iterations, but not many.
  const close = miss <= (visits < 4 ? 0.025 : BUDGET_TOLERANCE);
  if ((close && isSettled(snapshot, SETTLED)) || (exhausted && miss <= BUDGET_TOLERANCE)) return 'converged';
  const counts = `the mesh has ${vertexCount} vertices for a budget of ${budget}`;
  if (capped) return { reason: `${counts} after ${iterationsDone(snapshot)} iterations; allow more` };
  const obstacle = lastingObstacle(snapshot);
  if (miss <= BUDGET_TOLERANCE || (visits < REMEMBERED && !obstacle)) return 'running';
  return {
    reason: `${counts}: ${obstacle ?? 'its geometry, a `curveTolerance` or the method allows no closer count'}`,
  };
}

/** Why the tolerance is out of reach, if that is plain already. */
function obstacleTo(snapshot: Judged, goal: Goal, history: readonly Visit[], total: number): string | undefined {
  const { vertexCount, cellCount } = snapshot.mesh;
  const stalledSince = ({ estimate = Infinity }: Visit, factor: number): boolean => total > factor * estimate;
  const sizeLimit = lastingObstacle(snapshot);
  if (sizeLimit && isSettled(snapshot, SETTLED)) return sizeLimit;
  if (history.length === REMEMBERED && stalledSince(history[0], 0.99)) return 'it has stopped falling';
  if (vertexCount < 20_000) return undefined;
  const smaller = history.findLast(({ vertices }) => vertices <= vertexCount / 12);
  if (smaller && stalledSince(smaller, 0.9)) return 'it does not fall as the mesh grows';
  const cells = (finalVertexCount(snapshot, goal) * cellCount) / vertexCount;
  if (goal.vertices !== undefined || cells < 2 * DEFAULT_MAX_CELLS || !isSettled(snapshot, SETTLED_ON_THE_WAY))
    return undefined;
  return `that would take about ${cells.toExponential(0)} cells; raise the error, or set a budget of vertices`;
}

function judge(snapshot: Judged, goal: Goal, history: readonly Visit[]): Verdict {
  const { error, vertices, iterations } = goal;
  const done = iterationsDone(snapshot);
  const capped = done >= (iterations ?? DEFAULT_CAP);
  if (error === undefined) {
    if (vertices !== undefined) return judgeBudget(snapshot, vertices, capped);
    return done >= (iterations ?? 0) ? 'converged' : 'running';
  }
  if (!snapshot.estimate) throw invalidInput('a goal with `error` needs the `estimate` stage before it');
  const { total } = snapshot.estimate;
  if (total <= error) return capped || mayEnd(snapshot, goal) ? 'converged' : 'running';
  const above = `the estimate ${rounded(total)} is above the tolerance ${error}`;
  if (capped) return { reason: `${above} after ${done} iterations` };
  if (vertices !== undefined && judgeBudget(snapshot, vertices, false) === 'converged')
    return { reason: `${above}, and the budget of ${vertices} vertices is spent` };
  const obstacle = obstacleTo(snapshot, goal, history, total);
  return obstacle ? { reason: `${above}: ${obstacle}` } : 'running';
}

/**
 * Decides whether the loop goes on, and records the goal where the sizing stages find it.
 * The loop always ends: a goal that cannot be met gives the status `failed`, and a last note that says why.
 *
 * @example pipe(solve(problem), estimate(residual(problem)), checkConvergence({ error: 1e-3 }))
 */
export function checkConvergence(goal: Goal): Stage<Judged, Pick<Checked, 'goal' | 'status' | 'memory' | 'notes'>> {
  return stage((snapshot: Judged) => {
    checkGoal(goal);
    const { mesh, notes } = snapshot;
    const history = [...(snapshot.memory.history ?? []), visitOf(snapshot)].slice(-REMEMBERED);
    const memory = { start: mesh.vertexCount, ...snapshot.memory, history };
    const verdict = judge({ ...snapshot, memory }, goal, history);
    if (typeof verdict === 'string') return { goal, memory, notes, status: verdict };
    return { goal, memory, notes: [...notes, verdict.reason], status: 'failed' };
  });
}
