import { unwrap } from '../numerics/failure.js';
import { refineUniformly, type RefineOptions } from '../numerics/mesh/refine.js';
import { onNewMesh, type Snapshot } from './snapshot.js';
import { mapLater, type MeshStage } from './stage.js';

/**
 * Halves every edge of each snapshot's mesh, and so starts the next iteration.
 *
 * @example adapt({ assess: pipe(solve(problem), checkConvergence({ iterations: 3 })), improve: refine() })
 */
export function refine(options: RefineOptions = {}): MeshStage<Snapshot> {
  return mapLater((snapshot: Snapshot) => onNewMesh(snapshot, unwrap(refineUniformly(snapshot.mesh, options))));
}
