import { unwrap } from '../numerics/failure.js';
import type { GenerateOptions } from '../numerics/generate/options.js';
import { obstacleToRegenerating, regenerateMesh } from '../numerics/generate/regenerate.js';
import type { FitOptions } from '../numerics/geometry/fit.js';
import { isotropicMetric } from '../numerics/metric/algebra.js';
import { checkMetric } from '../numerics/metric/check.js';
import { densitiesOf } from '../numerics/metric/complexity.js';
import { remeshToMetric } from '../numerics/remesh/remesh.js';
import { onNewMesh, type Sized } from './snapshot.js';
import { mapLater, type MeshStage } from './stage.js';

export interface RegenerateOptions extends FitOptions, Pick<GenerateOptions, 'curveTolerance' | 'maxCells'> {
  /** The largest ratio of neighboring edges' lengths. Default 2, which only keeps cells sound: use `grade` for more. */
  readonly gradation?: number;
  /** About the most degrees that a curve turns along one edge. Default 45. */
  readonly maxTurn?: number;
}

/**
 * Makes a new mesh of each snapshot's geometry with the advancing front, and so starts the next iteration.
 * Its cells are not stretched: a stretched metric counts as the size that gives as many cells.
 *
 * @example pipe(buildSizeFunction(), regenerate())
 */
export function regenerate(options: RegenerateOptions = {}): MeshStage<Sized> {
  const { gradation = 2, maxTurn = 45 } = options;
  return mapLater((sized: Sized) => {
    const { mesh, metric } = sized;
    checkMetric(mesh, metric);
    const sizes = densitiesOf(metric).map((density) => density ** (-1 / metric.dimension));
    const obstacle = obstacleToRegenerating(mesh);
    if (obstacle === undefined)
      return onNewMesh(sized, regenerateMesh(mesh, { ...options, gradation, maxTurn, size: { mesh, sizes } }));
    const remeshed = unwrap(remeshToMetric(mesh, isotropicMetric(sizes, metric.dimension), options));
    return onNewMesh(sized, remeshed.mesh, [
      `the mesh was adapted, not made anew, because ${obstacle}`,
      ...remeshed.notes,
    ]);
  });
}
