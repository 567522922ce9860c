import type { Estimate } from '../numerics/estimators/estimator.js';
import { invalidInput } from '../numerics/failure.js';
import type { Mesh } from '../numerics/mesh/mesh.js';
import type { Metric } from '../numerics/metric/metric.js';
import type { Solution } from '../numerics/problems/problem.js';
import type { RemeshToWallsOptions } from '../numerics/remesh/to-walls.js';

/** What the loop remembers of one iteration. */
export interface Visit {
  readonly vertices: number;
  readonly estimate?: number;
  /** The measure of the cell with the largest indicator. */
  readonly worstCell?: number;
}

/**
 * What stages remember from one iteration to the next, as plain data of bounded size.
 * A stage adds its own key by declaration merging.
 */
export interface Memory {
  /** The latest iterations, oldest first. */
  readonly history?: readonly Visit[];
  /** Which loop of `inSequence` is running, and the iteration at which it began. */
  readonly loop?: { readonly index: number; readonly firstIteration: number };
}

/** The state of a loop at the start of an iteration. It is plain data, and survives `structuredClone`. */
export interface Snapshot {
  /** Counted from 0. */
  readonly iteration: number;
  readonly mesh: Mesh;
  /** The last iteration's mesh and solution; never more than one. */
  readonly previous?: { readonly mesh: Mesh; readonly solution: Solution };
  readonly memory: Memory;
  /** What the stages have to tell the user since the last iteration. */
  readonly notes: readonly string[];
}

export interface Solved<S extends Solution = Solution> extends Snapshot {
  readonly solution: S;
}

export interface Estimated extends Snapshot {
  readonly estimate: Estimate;
}

/** When a loop should stop. With both `error` and `vertices`, the budget is a cap: spending it is a failure. */
export interface Goal {
  /** Stop once the estimate is below this. */
  readonly error?: number;
  /** A budget that the mesh grows to, settles at and meets within 5%. */
  readonly vertices?: number;
  /** A cap on the number of improvements, or their number where nothing else is given. */
  readonly iterations?: number;
  /** The improvements that come before `error` may end the loop. Give 1 if the first mesh lacks walls or sizes that you ask for. Default 0. */
  readonly minIterations?: number;
}

export interface Checked extends Snapshot {
  readonly goal: Goal;
  /** The goal of the whole run, where `goal` is only a step on the way to it. */
  readonly finalGoal?: Goal;
  /** `failed`: the loop ends without having met its goal, and the last of `notes` says why. */
  readonly status: 'running' | 'converged' | 'failed';
}

/** What the usual `assess` half of a loop gives. */
export type Assessed<S extends Solution = Solution> = Solved<S> & Estimated & Checked;

export interface Sized extends Snapshot {
  readonly metric: Metric;
  /** Walls that this mesh is too coarse to carry. `metric` goes one step towards them, and `remesh` the rest of the way. */
  readonly pendingWalls?: Pick<RemeshToWallsOptions, 'walls' | 'maxVertices'>;
}

/** The first snapshot of a loop. */
export function snapshot(mesh: Mesh): Snapshot {
  // Plain JavaScript has no checker to point out a forgotten step.
  if (mesh?.cells === undefined)
    throw invalidInput('a snapshot needs a mesh: `unwrap` a result, `await` a promise, or take the `mesh` of a file');
  return { iteration: 0, mesh, memory: {}, notes: [] };
}

/** The snapshot that follows `from` on a new mesh. What belonged to the old mesh is dropped or becomes `previous`. */
export function onNewMesh(from: Snapshot & Partial<Solved>, mesh: Mesh, notes: readonly string[] = []): Snapshot {
  const previous = from.solution ? { mesh: from.mesh, solution: from.solution } : from.previous;
  return {
    iteration: from.iteration + 1,
    mesh,
    ...(previous ? { previous } : {}),
    memory: from.memory,
    notes: [...from.notes, ...notes],
  };
}
