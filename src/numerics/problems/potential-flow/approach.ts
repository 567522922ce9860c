import type { Reals } from '../../arrays.js';
import { addMultiple } from '../../linalg/vectors.js';
import type { Upwinding } from './density.js';
import type { FlowIteration } from './iteration.js';

/** The most that one step changes a cell's velocity and a circulation, in free-stream speeds and chords. */
const VELOCITY_STEP = 0.4;
const CIRCULATION_STEP = 0.1;

/** From this residual on, a line search does no harm. */
const NEAR = 1e-4;
/** If these steps find no solution nearby, there is probably none: the shock is about to jump to the trailing edge. */
const NEARBY_STEPS = 12;
const MAX_STEPS = 50;

/** Moves each cell's velocity towards its target, and says whether all arrived. */
function moveTowards(velocities: Float64Array, targets: Reals): boolean {
  let arrived = true;
  for (let at = 0; at < velocities.length; at += 2) {
    const dx = targets[at] - velocities[at];
    const dy = targets[at + 1] - velocities[at + 1];
    const share = Math.min(1, VELOCITY_STEP / Math.sqrt(dx * dx + dy * dy));
    arrived &&= share === 1;
    velocities[at] += share * dx;
    velocities[at + 1] += share * dy;
  }
  return arrived;
}

/**
 * Unknowns near the solution that meet the Kutta conditions, from a guess of the cells' velocities.
 *
 * A Newton step that should move a shock puts a spike in its cells instead, and a line search then shortens the step
 * everywhere, to a fraction of a cell. These steps are whole, and only the velocities that the next is linearized about
 * are held back, cell by cell.
 */
export function approach(iteration: FlowIteration, guess: Reals, upwinding: Upwinding): Reals {
  const { domain, densities } = iteration.balance;
  const largest = CIRCULATION_STEP * domain.chord;
  const about = guess.slice();
  let before: Reals | undefined;
  for (let step = 1; ; step++) {
    const unknowns = iteration.predict(about, upwinding);
    if (!densities.biased || step === MAX_STEPS || !Number.isFinite(iteration.residual)) return unknowns;
    const held = unknowns.slice();
    let free = true;
    before?.forEach((circulation, i) => {
      const change = domain.circulationsOf(unknowns)[i] - circulation;
      if (Math.abs(change) <= largest) return;
      // Past a fold in the lift curve, Newton's method turns back, where a flow in time would go on.
      const sense = step > NEARBY_STEPS && !iteration.system.isStable(i) ? -1 : 1;
      addMultiple(held, sense * Math.sign(change) * largest - change, iteration.system.unitResponses[i]);
      free = false;
    });
    before = domain.circulationsOf(held);
    if (moveTowards(about, domain.velocitiesOf(held, 1)) && free && iteration.residual < NEAR) return unknowns;
  }
}
