import { concatMap, defer, map, of, pipe, tap, type Observable, type OperatorFunction } from 'rxjs';
import { invalidInput, limitExceeded } from '../numerics/failure.js';
import { withPlaneGeometry } from '../numerics/geometry/fit.js';
import { withSurfaceGeometry } from '../numerics/geometry/surface/fit.js';
import type { LinearSolver } from '../numerics/linalg/solver.js';
import { DEFAULT_MAX_CELLS } from '../numerics/mesh/limits.js';
import type { Observed } from '../numerics/progress.js';
import { checkConvergence, checkGoal } from '../operators/check-convergence.js';
import { estimate } from '../operators/estimate.js';
import type { Partitioned } from '../operators/partition.js';
import { remesh } from '../operators/remesh.js';
import { finalVertexCount } from '../operators/schedule.js';
import type { Assessed, Estimated, Snapshot, Solved } from '../operators/snapshot.js';
import { solve } from '../operators/solve.js';
import { adaptPart } from './adapt-part.js';
import { adaptParts } from './adapt-parts.js';
import { adapt } from './adapt.js';
import { checkCoarse, type Coarse, type CoarseOptions } from './coarse-stage.js';
import type { Executor, PartIteration, PartJob } from './executor.js';
import { mergeParts } from './merge-parts.js';
import { concluded, mergedSolver, withPartField } from './merged-stage.js';
import { gradedSizing, type Ingredients, type Recipe } from './recipe.js';

/** Options of `bankHolst`. */
export interface BankHolstOptions extends CoarseOptions, Observed {
  readonly recipe: Recipe;
  /** Where the parts run. Default: in this thread. */
  readonly executor?: Executor;
  /** The name by which the executor's workers know the recipe. Default: the function's own. */
  readonly recipeName?: PartJob['recipe'];
  /** For the merged mesh. Default: `schwarzSolver`, with a subdomain for each part, and `defaultSolver` if that stalls. */
  readonly solver?: LinearSolver;
  /** Sees each iteration of each part, as they arrive. */
  readonly onPartIteration?: (iteration: PartIteration) => void;
  /** Sees each snapshot before it is assessed. A loop started from one of them goes on in the same way. */
  readonly onIterationStart?: (snapshot: Snapshot) => void;
}

const MAX_PARTS = 4096;
const LEAST_VERTICES_A_PART = 100;

function checkOptions({ parts, goal, coarseVertices = 3 }: CoarseOptions): void {
  if (!(Number.isInteger(parts) && parts >= 1 && parts <= MAX_PARTS))
    throw invalidInput(`must be a whole number from 1 to ${MAX_PARTS}, not ${parts}`, { key: 'parts' });
  if ((goal.vertices ?? goal.error) === undefined) throw invalidInput('the parts need a goal: "vertices" or "error"');
  checkGoal(goal);
  const { vertices = Infinity, iterations = 1 } = goal;
  const fewest = LEAST_VERTICES_A_PART * parts;
  if (!(vertices >= fewest))
    throw invalidInput(`${parts} parts need at least ${fewest} vertices, not ${vertices}`, { key: 'vertices' });
  if (!(iterations >= 1)) throw invalidInput('must be at least 1, for the merge', { key: 'iterations' });
  if (!(coarseVertices >= 3 && coarseVertices < vertices))
    throw invalidInput(`must be from 3 to below the budget, not ${coarseVertices}`, { key: 'coarseVertices' });
}

function inParts(
  given: Assessed & Partitioned,
  { remeshing = {} }: Ingredients,
  options: BankHolstOptions,
): Observable<Snapshot> {
  const { recipe, goal, recipeName = recipe.name, executor = { run: (job) => adaptPart(job, recipe) } } = options;
  const { maxCells = DEFAULT_MAX_CELLS } = remeshing;
  const vertices = finalVertexCount(given, goal);
  const cells = Math.round((vertices * given.mesh.cellCount) / given.mesh.vertexCount);
  if (cells > maxCells)
    throw limitExceeded(`the goal needs about ${cells} cells, more than ${maxCells}; ease it, or raise \`maxCells\``);
  // Pieces must not each fit a shape of their own.
  const mesh = (given.mesh.spaceDimension === 2 ? withPlaneGeometry : withSurfaceGeometry)(given.mesh, remeshing);
  const coarse = { ...given, mesh };
  return adaptParts(coarse, { vertices, executor, recipeName }).pipe(
    tap((event) => event.kind === 'iteration' && options.onPartIteration?.(event)),
    mergeParts(coarse, remeshing),
  );
}

function loopOf(options: BankHolstOptions): OperatorFunction<Snapshot, Assessed> {
  checkOptions(options);
  const { recipe, parts, goal, onProgress, onIterationStart } = options;
  const ingredients = recipe();
  const estimated = ({ problem, estimator }: Ingredients): OperatorFunction<Snapshot, Solved & Estimated> =>
    pipe(tap<Snapshot>(onIterationStart), solve(problem, { onProgress }), estimate(estimator));
  const beforeMerge = pipe(
    estimated(ingredients),
    checkCoarse(options, ingredients),
    map((coarse) => (coarse.partition ? withPartField(coarse, coarse.partition.owners) : coarse)),
  );
  const afterMerge = pipe(
    estimated(recipe(options.solver ?? mergedSolver(parts))),
    checkConvergence(goal),
    map(concluded),
  );
  const sequential = pipe(gradedSizing(ingredients), remesh({ ...ingredients.remeshing, onProgress }));
  return adapt<Coarse>({
    assess: concatMap((start) => of(start).pipe(start.memory.merge ? afterMerge : beforeMerge)),
    improve: concatMap(({ partition, ...assessed }: Coarse) =>
      partition
        ? inParts({ ...assessed, partition }, ingredients, options)
        : of({ ...assessed, finalGoal: goal }).pipe(sequential),
    ),
  });
}

/**
 * Parallel adaptation after Bank and Holst. It adapts a coarse mesh, cuts it into parts of equal error, lets each part
 * adapt by itself, merges them and solves by domain decomposition. Emits the coarse snapshots, then the merged one.
 *
 * @example of(snapshot(mesh)).pipe(bankHolst({ recipe: heat, parts: 4, goal: { vertices: 200_000 }, executor }))
 */
export function bankHolst(options: BankHolstOptions): OperatorFunction<Snapshot, Assessed> {
  return (source) => defer(() => source.pipe(loopOf(options)));
}
