import { unwrap } from '../numerics/failure.js';
import { transferFields, type TransferOptions } from '../numerics/transfer/transfer.js';
import type { Snapshot } from './snapshot.js';
import { stage, type Stage } from './stage.js';

/**
 * Carries the previous solution's fields to the snapshot's own mesh, where the next solve starts from them.
 * Without this stage, a solve that needs a first guess interpolates one itself.
 *
 * @example pipe(remesh(), transfer({ method: 'conservative' }))
 */
export function transfer(options: TransferOptions = {}): Stage<Snapshot, Pick<Snapshot, 'previous'>> {
  return stage(({ mesh, previous }) => {
    if (!previous) return {};
    const { fields, unknowns, outputs } = previous.solution;
    const moved = unwrap(transferFields(previous.mesh, fields, mesh, options));
    return { previous: { mesh, solution: { fields: moved, unknowns, outputs } } };
  });
}
