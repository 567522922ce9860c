import { mergeMap, range, type Observable } from 'rxjs';
import { chosenFields } from '../numerics/mesh/field.js';
import type { Partitioned } from '../operators/partition.js';
import type { Solved } from '../operators/snapshot.js';
import type { Executor, PartEvent, PartJob } from './executor.js';

/** Options of `adaptParts`. */
export interface AdaptPartsOptions {
  /** The budget of all parts together. */
  readonly vertices: number;
  readonly executor: Executor;
  /** The name by which the executor's workers know the recipe. */
  readonly recipeName: PartJob['recipe'];
}

/**
 * Has each part of a coarse snapshot adapt the whole problem for itself, to an equal budget. The parts' iterations and
 * results arrive as one stream, and unsubscribing cancels all parts.
 *
 * @example concatMap((coarse) => adaptParts(coarse, { vertices: 1e5, executor, recipeName: 'heat' }).pipe(mergeParts(coarse)))
 */
export function adaptParts(coarse: Solved & Partitioned, options: AdaptPartsOptions): Observable<PartEvent> {
  const { mesh, solution, partition } = coarse;
  const { executor, recipeName: recipe } = options;
  const parts = partition.shares.length;
  const common = { recipe, vertices: options.vertices / parts, mesh, owners: partition.owners };
  const fields = chosenFields(solution.fields);
  return range(parts).pipe(mergeMap((part) => executor.run({ ...common, part, fields })));
}
