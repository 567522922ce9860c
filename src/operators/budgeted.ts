import type { BudgetOptions, SizedMetric } from '../numerics/metric/budget.js';
import type { GradationOptions } from '../numerics/metric/gradation.js';
import type { FixedSizes } from './fixed-sizes.js';
import { nextVertexCount, type Judged } from './schedule.js';
import type { Checked, Sized } from './snapshot.js';

declare module './snapshot.js' {
  interface Memory {
    /** The vertex count of the loop's first mesh. */
    readonly start?: number;
    /** The options of the loop's `grade` stage. */
    readonly gradation?: GradationOptions;
    readonly budget?: {
      /** The vertices that the last metric should have given, and the iteration at which it was made. */
      readonly predicted: number;
      readonly iteration: number;
      /** The vertices that the remesher gives for each that is predicted. */
      readonly bias: number;
      /** Whether the prediction allowed for `grade`. */
      readonly graded: boolean;
      /** Why the last metric could not have the vertices that were asked of it. */
      readonly obstacle?: string;
    };
  }
}

function biasOf({ iteration, mesh, memory: { budget, gradation } }: Judged): number {
  if (!budget) return 1;
  if (budget.iteration !== iteration - 1 || budget.graded !== (gradation !== undefined)) return budget.bias;
  return Math.max(1 / 3, Math.min(mesh.vertexCount / budget.predicted, 3));
}

/**
 * What a sizing stage adds to a snapshot. `build` gets the vertices to aim for and the gradation to allow for: the
 * count follows the loop's schedule, corrected by what the remesher really made of the last metric.
 */
export function budgeted(
  snapshot: Judged & Checked,
  build: (budget: Required<Pick<BudgetOptions, 'vertices'>> & Pick<BudgetOptions, 'gradation'>) => SizedMetric,
  vertices: number = nextVertexCount(snapshot),
  { layers, pendingWalls }: FixedSizes = {},
): Pick<Sized, 'metric' | 'memory' | 'pendingWalls'> {
  const { iteration, memory } = snapshot;
  const { gradation } = memory;
  const bias = biasOf(snapshot);
  const { metric, vertices: predicted, notes } = build({ vertices: Math.max(vertices / bias, 1), gradation });
  // Fixed sizes that overrun one of the small meshes on the way are no obstacle to the goal.
  const blocked = notes.length > 0 && (predicted * bias < vertices || vertices === snapshot.goal.vertices);
  const needed = Math.round(predicted * bias);
  const obstacle =
    layers && needed > vertices
      ? `the walls and the other fixed sizes need about ${needed} vertices; raise the budget, or the walls' \`size\` or \`growth\``
      : notes[0];
  const budget = {
    predicted,
    iteration,
    bias,
    graded: gradation !== undefined,
    ...(blocked && { obstacle }),
  };
  return { metric, memory: { ...memory, budget }, ...(pendingWalls && { pendingWalls }) };
}
