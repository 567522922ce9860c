import type { Reals } from '../../arrays.js';
import { attempt, notConverged, type Failure } from '../../failure.js';
import { either as E } from 'fp-ts';
import { approach } from './approach.js';
import type { Upwinding } from './density.js';
import type { FlowIteration } from './iteration.js';

/**
 * From 0, the scheme's own upwinding, to 1, which smears a shock over many cells so that Newton's method can move it.
 * The strength is above 1 because a triangle's upstream neighbor is only about half a cell away.
 */
export const upwindingAt = (level: number): Upwinding => ({ onset: 0.97 - 0.22 * level, strength: 1.5 * 6 ** level });

const MAX_STEPS = 15;
const SMALLEST_DROP = 1 / 16;
/** The stages on the way only have to be near their solutions. */
const STAGE_TOLERANCE = 1e-5;

/** The solution at a level from the first guess that leads to it, unless each stalls or meets a singular matrix. */
function tryLevel(iteration: FlowIteration, guesses: readonly Reals[], level: number, goal: number): Reals | undefined {
  const upwinding = upwindingAt(level);
  const correction = { upwinding, maxSteps: MAX_STEPS, tolerance: level > 0 ? STAGE_TOLERANCE : goal };
  for (const guess of guesses) {
    const result = attempt(() => iteration.correct(approach(iteration, guess, upwinding), correction));
    if (E.isRight(result)) {
      if (result.right.converged) return result.right.unknowns;
    } else if (result.left.kind === 'limit-exceeded' || !iteration.balance.densities.biased) {
      // Only a supersonic flow can make a sound matrix singular.
      throw result.left;
    }
  }
  return undefined;
}

/** Starts with strong upwinding, and lowers it by steps that shrink when one fails. */
function byContinuation(iteration: FlowIteration, guesses: readonly Reals[], tolerance: number): Reals | undefined {
  let reached = tryLevel(iteration, guesses, 1, tolerance);
  for (let level = 1, drop = 1 / 4; reached && drop >= SMALLEST_DROP;) {
    const next = Math.max(level - drop, 0);
    const solved = tryLevel(iteration, [iteration.balance.domain.velocitiesOf(reached, 1)], next, tolerance);
    if (solved && next === 0) return solved;
    if (solved) [reached, level] = [solved, next];
    else drop = (level - next) / 2;
  }
  return undefined;
}

function divergence({ balance, steps }: FlowIteration): Failure {
  const cause = balance.densities.biased
    ? 'its shock is probably too strong for the potential model, which may have no solution here; lower mach or alpha'
    : 'round-off or the linear solver keeps the residual above the tolerance';
  return notConverged(
    `the flow did not converge in ${steps} Newton steps on ${balance.domain.mesh.vertexCount} vertices: ${cause}`,
  );
}

/** Solves for the potential and the circulations together, from each guess of the cells' velocities in turn. */
export function solveCoupled(iteration: FlowIteration, guesses: readonly Reals[], tolerance: number): Reals {
  const solved = tryLevel(iteration, guesses, 0, tolerance) ?? byContinuation(iteration, guesses, tolerance);
  if (!solved) throw divergence(iteration);
  return solved;
}
