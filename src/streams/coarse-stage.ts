// The first stage of Bank and Holst's method: when a coarse mesh is fit to be cut.
import { concatMap, map, of, type OperatorFunction } from 'rxjs';
import { MAX_IMBALANCE, partitionByError, type Partition } from '../numerics/parallel/partition.js';
import { checkConvergence } from '../operators/check-convergence.js';
import { isSettled, iterationsDone, visitsAtSize } from '../operators/schedule.js';
import type { Assessed, Estimated, Goal, Solved } from '../operators/snapshot.js';

declare module '../operators/snapshot.js' {
  interface Memory {
    /** How often a coarse mesh was too uneven to be cut. */
    readonly unevenCuts?: number;
  }
}

export interface CoarseOptions {
  /** The number of parts, from 1 up. */
  readonly parts: number;
  /** Needs `vertices`, `error` or both. */
  readonly goal: Goal;
  /** The size of the mesh that is cut. Default: 100 for each part and at least 1,000, but at most a quarter of the budget. */
  readonly coarseVertices?: number;
}

/** It has a partition once it is fit to be cut. */
export interface Coarse extends Assessed {
  readonly partition?: Partition;
}

/** After each cut that is too uneven, the coarse mesh grows by this factor, so that no cell dominates. */
const GROWTH = 1.6;
const MAX_CUTS = 5;
const MAX_VISITS = 6;

function coarseGoal({ parts, goal, coarseVertices }: CoarseOptions, unevenCuts: number): Goal {
  const most = (goal.vertices ?? Infinity) / 4;
  const first = coarseVertices ?? Math.min(Math.max(1000, 100 * parts), most);
  const vertices = Math.round(Math.max(first, Math.min(first * GROWTH ** unevenCuts, most)));
  return { vertices, iterations: goal.iterations && goal.iterations - 1 };
}

/** The parts go on adapting, so a coarse mesh need not meet its budget closely. */
function isReady(snapshot: Assessed): boolean {
  const { mesh, goal, status } = snapshot;
  const atSize = Math.abs(Math.log(mesh.vertexCount / (goal.vertices ?? NaN))) < 0.2;
  return status !== 'running' || (atSize && (isSettled(snapshot, 0.08) || visitsAtSize(snapshot) >= MAX_VISITS));
}

function decided(checked: Assessed, { parts, goal }: CoarseOptions): Coarse {
  const { mesh, estimate, memory, notes } = checked;
  if (estimate.total <= (goal.error ?? -1))
    return {
      ...checked,
      goal,
      status: 'converged',
      notes: [...notes, 'the coarse mesh meets the goal, and was not cut'],
    };
  if (!isReady(checked)) return checked;
  const partition = partitionByError(mesh, estimate.indicators, parts);
  if (partition.imbalance <= MAX_IMBALANCE) return { ...checked, status: 'running', partition };
  const unevenCuts = (memory.unevenCuts ?? 0) + 1;
  if (unevenCuts < MAX_CUTS && iterationsDone(checked) + 1 < (goal.iterations ?? Infinity))
    return { ...checked, status: 'running', memory: { ...memory, unevenCuts } };
  const note =
    `a few cells hold much of the error, so the parts' shares differ by ${Math.round(100 * partition.imbalance)}%; ` +
    'use fewer parts, or more coarseVertices';
  return { ...checked, status: 'running', partition, notes: [...notes, note] };
}

/** `checkConvergence` for the coarse meshes. */
export function checkCoarse(options: CoarseOptions): OperatorFunction<Solved & Estimated, Coarse> {
  return concatMap((estimated) =>
    of(estimated).pipe(
      checkConvergence(coarseGoal(options, estimated.memory.unevenCuts ?? 0)),
      // To miss the coarse budget is no failure.
      map((checked) => decided({ ...checked, notes: estimated.notes }, options)),
    ),
  );
}
