import type { OperatorFunction } from 'rxjs';
import { unwrap } from '../numerics/failure.js';
import type { RemeshOptions } from '../numerics/remesh/options.js';
import { remeshToMetric } from '../numerics/remesh/remesh.js';
import { onNewMesh, type Sized, type Snapshot } from './snapshot.js';
import { mapLater } from './stage.js';

/**
 * Adapts each snapshot's mesh to its metric, and so starts the next iteration.
 *
 * @example pipe(buildMetric({ norm: 'H1' }), grade(1.5), remesh())
 */
export function remesh(options: RemeshOptions = {}): OperatorFunction<Sized, Snapshot> {
  return mapLater((sized) => {
    const { mesh, notes } = unwrap(remeshToMetric(sized.mesh, sized.metric, options));
    return onNewMesh(sized, mesh, notes);
  });
}
