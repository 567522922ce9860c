import type { LinearMap } from '../../linalg/conjugate-gradients.js';
import { orElse } from '../../linalg/fallback.js';
import { halfPlaneStiffness } from './half-planes.js';
import { stripStiffness } from './strips.js';
import type { StokesSystem } from './system.js';

/**
 * Gives the traction that about undoes a jump with these moments. Each of its two parts is too soft where the other is
 * right, and neither solves on a whole subdomain.
 */
export function interfacePreconditioner(system: StokesSystem): LinearMap {
  const halfPlanes = halfPlaneStiffness(system.equation);
  // Matching interfaces of single edges, in a mesh that was never joined, have redundant multipliers.
  const strips = orElse(
    ['invalid-input'],
    () => stripStiffness(system),
    () => undefined,
  );
  return (moments, traction) => {
    halfPlanes(moments, traction);
    strips?.(moments).forEach((value, row) => (traction[row] += value));
  };
}
