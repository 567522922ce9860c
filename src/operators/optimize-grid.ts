import { filter } from 'rxjs';
import { notConverged } from '../numerics/failure.js';
import { gridStep, type DescentMemory, type OptimizeGridOptions } from '../numerics/optimize/step.js';
import type { VariationalProblem } from '../numerics/optimize/variational.js';
import { onNewMesh, type Checked, type Solved } from './snapshot.js';
import { mapLater, type MeshStage } from './stage.js';

declare module './snapshot.js' {
  interface Memory {
    readonly descent?: DescentMemory;
  }
}

/**
 * Moves the nodes by one step that lowers the problem's energy, and so its error. Where no step does, it emits nothing,
 * which ends the loop; if the loop's goal is an `error`, that is a failure.
 *
 * @example adapt({ assess, improve: optimizeGrid(problem) })
 */
export function optimizeGrid(problem: VariationalProblem, options: OptimizeGridOptions = {}): MeshStage<Solved> {
  const step = mapLater((solved: Solved & Partial<Checked>) => {
    const { mesh, solution, memory, goal } = solved;
    const taken = gridStep(problem, { mesh, solution, memory: memory.descent }, options);
    if (taken) return onNewMesh({ ...solved, memory: { ...memory, descent: taken.memory } }, taken.mesh);
    if (goal?.error === undefined) return undefined;
    throw notConverged(
      `no move of the nodes lowers the energy further, and the estimate is above ${goal.error}; remesh first`,
    );
  });
  return (source) =>
    source.pipe(
      step,
      filter((next) => next !== undefined),
    );
}
