import type { Reals } from '../../arrays.js';
import { attempt, notConverged, type Failure } from '../../failure.js';
import { either as E } from 'fp-ts';
import type { Upwinding } from './density.js';
import type { FlowIteration } from './iteration.js';

/**
 * From 0, the scheme's own upwinding, to 1, which smears a shock over many cells so that Newton's method can move it.
 * The strength is above 1 because a triangle's upstream neighbor is only about half a cell away.
 */
export const upwindingAt = (level: number): Upwinding => ({ onset: 0.97 - 0.22 * level, strength: 1.5 * 6 ** level });

const MAX_STEPS = 30;
const SMALLEST_DROP = 1 / 32;
/** The stages on the way only have to be near their solutions. */
const STAGE_TOLERANCE = 1e-5;

/** The solution at a level, or undefined where Newton's method stalls or meets a singular matrix. */
function tryLevel(iteration: FlowIteration, start: () => Reals, level: number, tolerance: number): Reals | undefined {
  const correction = {
    upwinding: upwindingAt(level),
    maxSteps: MAX_STEPS,
    tolerance: level > 0 ? STAGE_TOLERANCE : tolerance,
  };
  const result = attempt(() => iteration.correct(start(), correction));
  if (E.isRight(result)) return result.right.converged ? result.right.unknowns : undefined;
  // Only a supersonic flow can make a sound matrix singular.
  if (result.left.kind === 'limit-exceeded' || !iteration.balance.densities.biased) throw result.left;
  return undefined;
}

/** Starts with strong upwinding, and lowers it by steps that shrink when one fails. */
function byContinuation(iteration: FlowIteration, guess: Reals, tolerance: number): Reals | undefined {
  let reached = tryLevel(iteration, () => iteration.predict(guess, upwindingAt(1)), 1, tolerance);
  for (let level = 1, drop = 1 / 4; reached && drop >= SMALLEST_DROP;) {
    const [from, next]: [Reals, number] = [reached, Math.max(level - drop, 0)];
    const solved = tryLevel(iteration, () => from, next, tolerance);
    if (solved && next === 0) return solved;
    if (solved) [reached, level] = [solved, next];
    else drop = (level - next) / 2;
  }
  return undefined;
}

export function divergence({ balance, steps }: FlowIteration): Failure {
  const cause = balance.densities.biased
    ? 'its shock is probably too strong for the potential model, which may have no solution here; lower mach or alpha'
    : 'round-off or the linear solver keeps the residual above the tolerance';
  return notConverged(
    `the flow did not converge in ${steps} Newton steps on ${balance.domain.mesh.vertexCount} vertices: ${cause}`,
  );
}

/** Solves for the potential and the circulations together, from each guess of the cells' velocities in turn. */
export function solveCoupled(iteration: FlowIteration, guesses: readonly Reals[], tolerance: number): Reals {
  for (const guess of guesses) {
    const solved =
      tryLevel(iteration, () => iteration.predict(guess, upwindingAt(0)), 0, tolerance) ??
      byContinuation(iteration, guess, tolerance);
    if (solved) return solved;
  }
  throw divergence(iteration);
}
