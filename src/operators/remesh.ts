import { unwrap } from '../numerics/failure.js';
import type { RemeshOptions } from '../numerics/remesh/options.js';
import { remeshToMetric } from '../numerics/remesh/remesh.js';
import { remeshToWalls } from '../numerics/remesh/to-walls.js';
import { onNewMesh, type Sized } from './snapshot.js';
import { mapLater, type MeshStage } from './stage.js';

/**
 * Adapts each snapshot's mesh to its metric, and so starts the next iteration.
 *
 * @example pipe(buildMetric({ norm: 'H1' }), grade(1.5), remesh())
 */
export function remesh(options: RemeshOptions = {}): MeshStage<Sized> {
  return mapLater((sized: Sized) => {
    const { metric, pendingWalls, memory } = sized;
    const { mesh, notes } = unwrap(
      pendingWalls
        ? remeshToWalls(sized.mesh, metric, { ...options, ...pendingWalls, gradation: memory.gradation })
        : remeshToMetric(sized.mesh, metric, options),
    );
    return onNewMesh(sized, mesh, notes);
  });
}
