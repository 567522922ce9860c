import type { Reals } from '../../arrays.js';
import { invalidInput, notConverged } from '../../failure.js';
import type { Observed } from '../../progress.js';
import { upwindingAt } from './continuation.js';
import type { FlowIteration } from './iteration.js';

const MAX_STEPS = 30;

/** Finds the circulation that meets the Kutta condition by the secant method, with a whole flow solved at each step. */
export function solveBySecant(
  iteration: FlowIteration,
  guess: Reals,
  { tolerance, onProgress }: Observed & { readonly tolerance: number },
): { readonly unknowns: Reals; readonly steps: number } {
  const { balance } = iteration;
  const { domain } = balance;
  if (domain.vortices.length !== 1)
    throw invalidInput('the secant method needs exactly one sharp trailing edge; use newton', { key: 'kutta' });
  const upwinding = upwindingAt(0);
  // With a wrong circulation the speed at the edge is infinite, so the first two must already be close.
  let start = iteration.predict(guess, upwinding);
  let [circulation] = domain.circulationsOf(start);
  let change = 0.01 * Math.sqrt(domain.chord * domain.vortices[0].slit.body.lengths[0]);
  for (let step = 1, last = NaN; step <= MAX_STEPS && Number.isFinite(circulation); step++) {
    if (step > 1) start = iteration.predict(balance.velocities, upwinding, circulation);
    const limits = { tolerance, maxSteps: MAX_STEPS, fixedCirculation: true };
    const { unknowns, converged } = iteration.correct(start, { upwinding, ...limits });
    if (!converged) break;
    const [kutta] = domain.kuttaOf(unknowns, 1);
    onProgress?.({ method: 'secant', step, residual: Math.abs(kutta) });
    if (Math.abs(kutta) <= tolerance) return { unknowns, steps: step };
    if (step > 1) change *= kutta / (last - kutta);
    circulation += change;
    last = kutta;
  }
  throw notConverged('the secant method found no circulation; `kutta: newton` is more robust where there are shocks');
}
