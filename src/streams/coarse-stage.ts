// The first stage of Bank and Holst's method: when a coarse mesh is fit to be cut.
import { concatMap, map, of, type Observable, type OperatorFunction } from 'rxjs';
import type { Reals } from '../numerics/arrays.js';
import { cellComplexities, predictedVertices } from '../numerics/metric/complexity.js';
import type { Metric } from '../numerics/metric/metric.js';
import { MAX_IMBALANCE, partitionByError, type Partition } from '../numerics/parallel/partition.js';
import { checkConvergence } from '../operators/check-convergence.js';
import { finalVertexCount, isSettled, iterationsDone, mayEnd, visitsAtSize } from '../operators/schedule.js';
import type { Assessed, Estimated, Goal, Memory, Solved } from '../operators/snapshot.js';
import { gradedSizing, type Ingredients } from './recipe.js';

declare module '../operators/snapshot.js' {
  interface Memory {
    /** How often a coarse mesh was too uneven to be cut. */
    readonly unevenCuts?: number;
    /** What the coarse mesh gets on top of its budget, for walls and limits on sizes. */
    readonly fixedVertices?: number;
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
/** Walls and limits on sizes may take these shares of the coarse budget, and of the last, before they are allowed for. */
const FIXED_IN_COARSE = 0.5;
const FIXED_IN_LAST = 0.05;

function coarseGoal(
  { parts, goal, coarseVertices }: CoarseOptions,
  { unevenCuts = 0, fixedVertices = 0 }: Memory,
): Goal {
  const most = Math.max((goal.vertices ?? Infinity) - fixedVertices, 0) / 4;
  const first = coarseVertices ?? Math.min(Math.max(1000, 100 * parts), most);
  const vertices = Math.round(fixedVertices + Math.max(first, Math.min(first * GROWTH ** unevenCuts, most)));
  return { vertices, iterations: goal.iterations && goal.iterations - 1 };
}

/** The parts go on adapting, so a coarse mesh need not meet its budget closely. */
function isReady(snapshot: Assessed): boolean {
  const { mesh, goal, status } = snapshot;
  const atSize = Math.abs(Math.log(mesh.vertexCount / (goal.vertices ?? NaN))) < 0.2;
  return status !== 'running' || (atSize && (isSettled(snapshot, 0.08) || visitsAtSize(snapshot) >= MAX_VISITS));
}

const mayWait = (checked: Assessed, { iterations = Infinity }: Goal): boolean =>
  iterationsDone(checked) + 1 < iterations;

function cut(checked: Assessed, indicators: Reals, { parts, goal }: CoarseOptions): Coarse {
  const { mesh, memory, notes } = checked;
  const partition = partitionByError(mesh, indicators, parts);
  if (partition.imbalance <= MAX_IMBALANCE) return { ...checked, status: 'running', partition };
  const unevenCuts = (memory.unevenCuts ?? 0) + 1;
  if (unevenCuts < MAX_CUTS && mayWait(checked, goal))
    return { ...checked, status: 'running', memory: { ...memory, unevenCuts } };
  const note =
    `a few cells hold much of the error, so the parts' shares differ by ${Math.round(100 * partition.imbalance)}%; ` +
    'use fewer parts, or more coarseVertices';
  return { ...checked, status: 'running', partition, notes: [...notes, note] };
}

function decided(checked: Assessed, options: CoarseOptions, ingredients: Ingredients): Observable<Coarse> {
  const { mesh, estimate, memory, notes } = checked;
  const { goal } = options;
  if (estimate.total <= (goal.error ?? -1) && mayEnd(checked, goal))
    return of({
      ...checked,
      goal,
      status: 'converged',
      notes: [...notes, 'the coarse mesh meets the goal, and was not cut'],
    });
  if (!isReady(checked)) return of(checked);
  const metricWith = (vertices: number): Observable<Metric> =>
    of(checked).pipe(
      gradedSizing(ingredients, { vertices }),
      map(({ metric }) => metric),
    );
  const last = finalVertexCount(checked, goal);
  return metricWith(1).pipe(
    map((coarsest) => predictedVertices(mesh, coarsest)),
    concatMap((fixedVertices): Observable<Coarse> => {
      const crowdsOut = fixedVertices > FIXED_IN_COARSE * (checked.goal.vertices ?? NaN) && fixedVertices < last;
      if (crowdsOut && memory.fixedVertices === undefined && mayWait(checked, goal)) {
        const grown = { ...memory, fixedVertices };
        return of({ ...checked, status: 'running', memory: grown, goal: coarseGoal(options, grown) });
      }
      if (fixedVertices <= FIXED_IN_LAST * last) return of(cut(checked, estimate.indicators, options));
      // Equal errors no longer mean equal budgets, so the parts get equal shares of the last mesh's cells.
      return metricWith(last).pipe(
        map((metric) => cut(checked, cellComplexities(mesh, metric).map(Math.sqrt), options)),
      );
    }),
  );
}

/** `checkConvergence` for the coarse meshes. */
export function checkCoarse(
  options: CoarseOptions,
  ingredients: Ingredients,
): OperatorFunction<Solved & Estimated, Coarse> {
  return concatMap((estimated) =>
    of(estimated).pipe(
      checkConvergence(coarseGoal(options, estimated.memory)),
      // To miss the coarse budget is no failure.
      concatMap((checked) => decided({ ...checked, notes: estimated.notes }, options, ingredients)),
    ),
  );
}
