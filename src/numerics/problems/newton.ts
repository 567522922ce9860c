import type { Reals } from '../arrays.js';
import { invalidInput } from '../failure.js';
import type { Observed } from '../progress.js';

/** A nonlinear system at one value of its unknowns. It is valid until the system is evaluated again. */
export interface Iterate {
  /** Relative; the method ends once it is below the tolerance. */
  readonly residual: number;
  /** What the line search lowers: an energy, or a norm of the residual. Not finite where the system is undefined. */
  readonly merit: number;
  /** The round-off in `merit`. Within it, a step is judged by its residual. */
  readonly noise: number;
  /** The Newton step, and the derivative of `merit` along it. */
  direction(): { readonly step: Reals; readonly slope: number };
}

interface NewtonOptions extends Observed {
  readonly tolerance: number;
  readonly maxSteps: number;
  /** Steps already taken on this problem, from which progress counts on. */
  readonly stepsBefore?: number;
  /** The line search gives up below this share of a step. Default 1e-12. */
  readonly shortestStep?: number;
}

export interface NewtonResult {
  readonly unknowns: Reals;
  /** Including `stepsBefore`. */
  readonly steps: number;
  readonly residual: number;
  readonly converged: boolean;
}

type System = (unknowns: Reals) => Iterate;

/** A step must gain this share of what its slope promises. A token share lets Newton swing across |∇u|^1.5 for ever. */
const SUFFICIENT_DECREASE = 0.2;

export function checkNewtonLimits({ tolerance, maxSteps }: Pick<NewtonOptions, 'tolerance' | 'maxSteps'>): void {
  if (!(tolerance > 0 && tolerance < 1))
    throw invalidInput(`must be between 0 and 1, not ${tolerance}`, { key: 'tolerance' });
  if (!(Number.isInteger(maxSteps) && maxSteps >= 1))
    throw invalidInput(`must be a whole number from 1 up, not ${maxSteps}`, { key: 'maxSteps' });
}

/** Backtracks from the whole step, to the least of a parabola through what is known, until Armijo's condition holds. */
function searchLine(system: System, from: Reals, here: Iterate, shortest: number): [Reals, Iterate] | undefined {
  const { step, slope } = here.direction();
  const trial = new Float64Array(from.length);
  for (let length = 1; length >= shortest;) {
    for (let i = 0; i < trial.length; i++) trial[i] = from[i] + length * step[i];
    const there = system(trial);
    const change = there.merit - here.merit;
    const gains =
      Math.abs(change) <= here.noise ? there.residual < here.residual : change <= SUFFICIENT_DECREASE * length * slope;
    if (gains && Number.isFinite(change + there.residual)) return [trial, there];
    const least = (-slope * length) / (2 * (change - slope * length));
    length *= least > 0.1 ? Math.min(least, 0.5) : 0.1;
  }
  return undefined;
}

/** Newton's method with a line search. If it converges, the system was last evaluated at the result. */
export function newton(system: System, start: Reals, options: NewtonOptions): NewtonResult {
  const { tolerance, maxSteps, stepsBefore = 0, shortestStep = 1e-12, onProgress } = options;
  let unknowns = start;
  let iterate = system(start);
  let steps = stepsBefore;
  while (iterate.residual > tolerance && steps < stepsBefore + maxSteps) {
    const next = searchLine(system, unknowns, iterate, shortestStep);
    steps++;
    if (next) [unknowns, iterate] = next;
    onProgress?.({ method: 'newton', step: steps, residual: iterate.residual });
    if (!next) break;
  }
  return { unknowns, steps, residual: iterate.residual, converged: iterate.residual <= tolerance };
}
