import { notConverged, unwrap } from '../numerics/failure.js';
import type { Problem, Solution } from '../numerics/problems/problem.js';
import type { Observed } from '../numerics/progress.js';
import type { Snapshot, Solved } from './snapshot.js';
import { stage, type Stage } from './stage.js';

/**
 * Solves a problem on each snapshot's mesh, starting from the previous solution where that helps.
 *
 * @example of(snapshot(mesh)).pipe(solve(problem)).subscribe((s) => console.log(s.solution.outputs));
 */
export function solve<S extends Solution>(
  problem: Problem<S>,
  { onProgress }: Observed = {},
): Stage<Snapshot, Pick<Solved<S>, 'solution' | 'notes'>> {
  return stage(({ mesh, previous, notes }) => {
    const solution = unwrap(problem.solve(mesh, { previous, onProgress }));
    for (const { name, values } of solution.fields)
      for (let i = 0; i < values.length; i++)
        if (!Number.isFinite(values[i])) throw notConverged(`the solution's field "${name}" holds ${values[i]}`);
    return { solution, notes: [...notes, ...(solution.notes ?? [])] };
  });
}
