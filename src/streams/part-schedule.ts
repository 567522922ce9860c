// When a part has solved often enough to make its last mesh.
import {
  LEAP,
  MAX_VISITS,
  SETTLED,
  isSettled,
  nextVertexCount,
  visitsAtSize,
  type Judged,
} from '../operators/schedule.js';

/** The last mesh is one more at the full size. */
const VISITS_AT_FULL_SIZE = 2;
const MAX_ITERATIONS = 100;

export interface PartPlan {
  /** The vertices that the part should have next. */
  readonly next: number;
  readonly isLast: boolean;
}

/** The schedule of every loop, for a snapshot of the part's own cells. */
export function planOf(own: Judged, vertices: number): PartPlan {
  const present = own.mesh.vertexCount;
  const visits = visitsAtSize(own);
  const settled = isSettled(own, 3 * SETTLED);
  const isLast =
    (settled && visits === 1 && LEAP * present >= vertices) ||
    (1.5 * present >= vertices && (settled || visits >= VISITS_AT_FULL_SIZE)) ||
    // Limits on sizes keep it from growing.
    visits > MAX_VISITS + 1 ||
    own.iteration >= MAX_ITERATIONS;
  return { isLast, next: isLast ? vertices : nextVertexCount({ ...own, goal: { vertices }, status: 'running' }) };
}
