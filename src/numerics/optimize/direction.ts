import type { Reals } from '../arrays.js';
import { addMultiple, dot } from '../linalg/vectors.js';
import type { Scaling } from './scaling.js';

/** A step that was taken, and how the gradient changed over it. */
export interface Secant {
  readonly step: Reals;
  readonly change: Reals;
}

/** The direction of limited-memory BFGS, by its two loops. `secants` are oldest first, each with positive curvature. */
export function lbfgsDirection(gradient: Reals, secants: readonly Secant[], scaling: Scaling): Float64Array {
  const remainder = gradient.map((entry) => -entry);
  const curvatures = secants.map(({ step, change }) => dot(step, change));
  const shares = new Float64Array(secants.length);
  for (let i = secants.length - 1; i >= 0; i--) {
    shares[i] = dot(secants[i].step, remainder) / curvatures[i];
    addMultiple(remainder, -shares[i], secants[i].change);
  }
  const latest = secants[secants.length - 1].change;
  const size = curvatures[secants.length - 1] / dot(latest, scaling(latest));
  const direction = scaling(remainder).map((entry) => size * entry);
  secants.forEach(({ step, change }, i) =>
    addMultiple(direction, shares[i] - dot(change, direction) / curvatures[i], step),
  );
  return direction;
}

/** −r + γ·(the last direction), with r = S⁻¹g and γ = g·(r − r′) / g′·r′, where primes mark the last iteration. */
export function polakRibiereDirection(
  gradient: Reals,
  last: { readonly gradient: Reals; readonly direction: Reals },
  scaling: Scaling,
): Float64Array {
  const [scaled, lastScaled] = [scaling(gradient), scaling(last.gradient)];
  const gamma = (dot(gradient, scaled) - dot(gradient, lastScaled)) / dot(last.gradient, lastScaled);
  return scaled.map((entry, at) => Math.max(gamma, 0) * last.direction[at] - entry);
}
