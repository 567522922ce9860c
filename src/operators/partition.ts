import { partitionByError, type Partition } from '../numerics/parallel/partition.js';
import type { Estimated, Snapshot } from './snapshot.js';
import { stage, type Stage } from './stage.js';

export interface Partitioned extends Snapshot {
  readonly partition: Partition;
}

/** Options of `partition`. */
export interface PartitionOptions {
  /** From 1 to the number of cells. */
  readonly parts: number;
}

/**
 * Divides each snapshot's cells into connected parts with equal sums of squared indicators, by recursive spectral
 * bisection.
 *
 * @example pipe(solve(problem), estimate(residual(problem)), partition({ parts: 4 }))
 */
export function partition({ parts }: PartitionOptions): Stage<Estimated, Pick<Partitioned, 'partition'>> {
  return stage(({ mesh, estimate }: Estimated) => ({ partition: partitionByError(mesh, estimate.indicators, parts) }));
}
