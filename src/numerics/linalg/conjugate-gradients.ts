import type { Reals } from '../arrays.js';
import { invalidInput, notConverged } from '../failure.js';
import type { Observed } from '../progress.js';
import { checkVector, indefinite } from './checks.js';
import { addMultiple, dot, maxNorm } from './vectors.js';

/** A linear map, which overwrites `image` with its value at `vector`. */
export type LinearMap = (vector: Reals, image: Float64Array) => void;

/** When an iterative solve stops. */
export interface IterationLimits {
  /** The residual to reach, relative to the right side, both in the preconditioner's norm. Default 1e-10. */
  readonly tolerance?: number;
  /** Default 1000. */
  readonly maxIterations?: number;
}

interface ConjugateGradientOptions extends IterationLimits, Observed {
  /** A symmetric positive definite approximation of the inverse. Default: none. */
  readonly precondition?: LinearMap;
  /** Where to start. Default: zero. */
  readonly guess?: Reals;
}

/** The end of an iteration that converged. */
interface IterativeSolution {
  readonly solution: Float64Array;
  readonly iterations: number;
  /** The relative residual that was reached. */
  readonly residual: number;
}

/** Solves a symmetric positive definite system, given the matrix's action. It may `stop` where an approximation serves. */
export function conjugateGradients(
  apply: LinearMap,
  rightSide: Reals,
  options: ConjugateGradientOptions = {},
  atLimit: 'fail' | 'stop' = 'fail',
): IterativeSolution {
  const { tolerance = 1e-10, maxIterations = 1000, guess, onProgress } = options;
  const precondition: LinearMap = options.precondition ?? ((vector, image) => image.set(vector));
  const size = rightSide.length;
  if (!(tolerance > 0)) throw invalidInput(`must be positive, not ${tolerance}`, { key: 'tolerance' });
  if (!(maxIterations >= 1)) throw invalidInput(`must be at least 1, not ${maxIterations}`, { key: 'maxIterations' });
  checkVector('the right side', rightSide, size);
  if (guess) checkVector('the guess', guess, size);

  // Working in units of the right side keeps its squares from overflowing.
  const unit = maxNorm(rightSide);
  const solution = new Float64Array(size);
  if (unit === 0) return { solution, iterations: 0, residual: 0 };
  const remainder = rightSide.map((value) => value / unit);
  const image = new Float64Array(size);
  const direction = new Float64Array(size);
  const preconditionedSquare = (): number => {
    precondition(remainder, image);
    const square = dot(remainder, image);
    if (square > 0 || (square === 0 && maxNorm(remainder) < 1e-100)) return square;
    throw invalidInput('the preconditioner is not positive definite');
  };

  const reference = preconditionedSquare();
  let square = reference;
  if (guess) {
    for (let at = 0; at < size; at++) solution[at] = guess[at] / unit;
    apply(solution, image);
    // A guess with more energy than zero is further from the solution, and its round-off would hide in the result.
    if (dot(solution, image) < 2 * dot(solution, remainder)) addMultiple(remainder, -1, image);
    else solution.fill(0);
    square = preconditionedSquare();
  }
  let residual = Math.sqrt(square / reference);
  let iterations = 0;
  for (let previous = Infinity; residual > tolerance;) {
    if (iterations >= maxIterations) {
      if (atLimit === 'stop') break;
      throw notConverged(
        `conjugate gradients reached a relative residual of ${residual.toExponential(1)}, not ${tolerance}, in ` +
          `${iterations} iterations; the matrix may be singular, or need more iterations or a direct solver`,
      );
    }
    const kept = square / previous;
    for (let at = 0; at < size; at++) direction[at] = image[at] + kept * direction[at];
    apply(direction, image);
    const curvature = dot(direction, image);
    if (!(curvature > 0 && curvature < Infinity)) throw indefinite();
    addMultiple(solution, square / curvature, direction);
    addMultiple(remainder, -square / curvature, image);
    previous = square;
    square = preconditionedSquare();
    residual = Math.sqrt(square / reference);
    iterations++;
    onProgress?.({ method: 'conjugate-gradients', step: iterations, residual });
  }
  for (let at = 0; at < size; at++) solution[at] *= unit;
  checkVector('the solution', solution, size);
  return { solution, iterations, residual };
}
