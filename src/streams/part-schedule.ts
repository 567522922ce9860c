// When a part has solved often enough to make its last mesh.
import {
  GROWTH,
  LEAP,
  LEAP_FROM,
  MAX_VISITS,
  SETTLED,
  isSettled,
  nextVertexCount,
  visitsAtSize,
  type Judged,
} from '../operators/schedule.js';

const MAX_ITERATIONS = 100;
/** A mesh with this share of its budget is at full size. */
const FULL = 2 / 3;

export interface PartPlan {
  /** The vertices that the part should have next. */
  readonly next: number;
  readonly isLast: boolean;
}

/**
 * The schedule of every loop, for a snapshot of the part's own cells. The last mesh is not solved on before the merge,
 * so one that follows a mesh at full size is the second visit there.
 */
export function planOf(own: Judged, vertices: number, parts: number): PartPlan {
  const present = own.mesh.vertexCount;
  const visits = visitsAtSize(own);
  const growsFreely = visits === 1 && isSettled(own, 3 * SETTLED);
  const longestStep = parts * present >= LEAP_FROM ? LEAP : GROWTH / FULL;
  const isLast =
    (growsFreely && longestStep * present >= vertices) ||
    present >= FULL * vertices ||
    // Limits on sizes keep it from growing.
    visits > MAX_VISITS + 1 ||
    own.iteration >= MAX_ITERATIONS;
  return { isLast, next: isLast ? vertices : nextVertexCount({ ...own, goal: { vertices }, status: 'running' }) };
}
