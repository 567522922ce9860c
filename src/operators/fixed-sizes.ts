import { unwrap } from '../numerics/failure.js';
import { intersectMetrics } from '../numerics/metric/checked-metrics.js';
import type { Metric } from '../numerics/metric/metric.js';
import { stepToWalls } from '../numerics/metric/wall-steps.js';
import type { WallOptions } from '../numerics/metric/wall.js';
import type { Assessed, Sized } from './snapshot.js';

interface FixedOptions {
  readonly vertices?: number;
  readonly walls?: readonly WallOptions[];
  readonly intersectWith?: (snapshot: Assessed) => Metric;
}

/** The sizes that no budget scales. */
export interface FixedSizes extends Pick<Sized, 'pendingWalls'> {
  /** The intersection of the walls and of `intersectWith`. */
  readonly metric?: Metric;
  /** The walls alone. */
  readonly layers?: Metric;
}

export function fixedSizes(snapshot: Assessed, { walls = [], intersectWith, vertices }: FixedOptions): FixedSizes {
  const { mesh, goal, finalGoal = goal } = snapshot;
  // A stage that is given its own count may be sizing one part of the run.
  const maxVertices = vertices === undefined ? finalGoal.vertices : undefined;
  const step = walls.length > 0 ? stepToWalls(mesh, walls, maxVertices) : undefined;
  const metrics = [step?.metric, intersectWith?.(snapshot)].filter((metric) => metric !== undefined);
  if (metrics.length === 0) return {};
  const pendingWalls = step && step.shortfall > 1 ? { walls, maxVertices } : undefined;
  return { metric: unwrap(intersectMetrics(mesh, metrics)), layers: step?.metric, pendingWalls };
}
