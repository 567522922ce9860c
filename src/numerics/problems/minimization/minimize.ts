import type { Reals } from '../../arrays.js';
import { invalidInput, notConverged } from '../../failure.js';
import { interpolant, prescribedValues } from '../../fem/nodal-values.js';
import { patternOf, slotOf } from '../../fem/pattern.js';
import { fieldOf } from '../../fem/space.js';
import { analyze } from '../../fem/system.js';
import type { SparsePattern, SparseMatrix } from '../../linalg/sparse.js';
import { dot } from '../../linalg/vectors.js';
import type { Observed } from '../../progress.js';
import { solveEquation } from '../elliptic/solve.js';
import { checkNewtonLimits, newton, type Iterate } from '../newton.js';
import { extremesOf, notesOnBends, type ScalarSolution } from '../scalar-solution.js';
import { nudged, withMeanZero } from './degenerate.js';
import { Descent } from './descent.js';
import { energyEvaluator, type EnergyState } from './energy.js';
import type { MinimizationEquation, MinimizationOptions } from './equation.js';

interface Minimizing extends Observed, Pick<MinimizationOptions, 'solver' | 'tolerance' | 'maxSteps'> {
  /** Weights to start from; the prescribed values replace theirs. */
  readonly guess?: Reals;
  /** The space's pattern, where it is kept between solves. */
  readonly pattern?: SparsePattern;
}

/** A stationary point whose Hessian needs a larger shift than this is no minimum. */
const SADDLE_SHIFT = 1e-6;
const MAX_NUDGES = 3;
const FREE_CONSTANT = 'adding a constant does not change the energy, so the solution is given a mean of zero';

function firstGuess({ space, initial, harmonic }: MinimizationEquation, options: Minimizing): Reals {
  if (initial) return interpolant(space, initial);
  const isZero = harmonic.conditions.every((condition) => condition.kind === 'value' && condition.value.zero);
  return isZero ? new Float64Array(space.nodeCount) : solveEquation(harmonic, options).weights;
}

/**
 * The mean of a residual, and the size of the terms that are rounded in it. Fluxes cancel in it, so it shows an error of
 * a weakly held level that round-off hides at each node.
 */
function meanResidual(hessian: SparseMatrix, residual: Reals, weights: Reals, flux: number): [number, number] {
  const { size, rowStarts, values } = hessian;
  let [sum, magnitude] = [0, 0];
  for (let row = 0; row < size; row++) {
    let rowSum = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) rowSum += values[at];
    sum += residual[row];
    magnitude += Math.abs(rowSum * weights[row]);
  }
  return [sum / size, flux + magnitude / size];
}

/** Finds the least energy by Newton's method, on one ordering of the matrix; reports no errors. */
export function minimize(equation: MinimizationEquation, options: Minimizing = {}): ScalarSolution {
  const { space, conditions, density } = equation;
  const { pattern = patternOf(space), tolerance = 1e-9, maxSteps = 200, solver, onProgress } = options;
  checkNewtonLimits({ tolerance, maxSteps });
  const { fixed, values: prescribed } = prescribedValues(space, conditions);
  const evaluate = energyEvaluator(equation, pattern);
  const descent = new Descent(
    space,
    pattern,
    fixed,
    analyze(space, pattern, { kind: 'positive-definite', solver, onProgress }),
  );
  const held = (guess: Reals): Reals => guess.map((weight, node) => (fixed[node] ? prescribed[node] : weight));

  let start = held(options.guess ?? firstGuess(equation, { ...options, pattern }));
  let state = evaluate(start);
  // A transferred guess can leave the set where F is defined, next to a new boundary value.
  if (options.guess && state.undefinedAt) state = evaluate((start = held(firstGuess(equation, { pattern, solver }))));
  if (state.undefinedAt)
    throw invalidInput(
      `it or its gradient is undefined at ${state.undefinedAt} for the first guess; give \`initial\``,
      {
        key: 'functional',
      },
    );
  const leastFlux = 1e-6 * state.largestFlux;
  const isHeld = fixed.includes(1);
  let lastShift = Infinity;

  const residualOf = ({ values, vector, largestFlux }: EnergyState, weights: Reals): number => {
    const flux = Math.max(largestFlux, leastFlux);
    const relative = (excess: number, magnitude: number): number =>
      excess === 0 ? 0 : Math.abs(excess) / (flux + (4 * Number.EPSILON * magnitude) / tolerance);
    let largest = isHeld ? 0 : relative(...meanResidual({ ...pattern, values }, vector, weights, flux));
    for (let node = 0; node < vector.length; node++) {
      if (fixed[node]) continue;
      largest = Math.max(
        largest,
        relative(vector[node], Math.abs(values[slotOf(pattern, node, node)] * weights[node])),
      );
    }
    return largest;
  };
  const system = (weights: Reals): Iterate => {
    const here = weights === start ? state : (state = evaluate(weights));
    const free = here.vector.map((entry, node) => (fixed[node] ? 0 : entry));
    const merit = here.undefinedAt ? NaN : density.hasValue ? here.energy : Math.sqrt(dot(free, free));
    return {
      residual: residualOf(here, weights),
      merit,
      noise: 1e-13 * here.magnitude,
      direction() {
        const { step, shift } = descent.from(here);
        lastShift = shift;
        return { step, slope: density.hasValue ? -dot(step, free) : -merit };
      },
    };
  };

  const isSaddle = (): boolean => lastShift > SADDLE_SHIFT && descent.from(state).shift > SADDLE_SHIFT;
  let result = newton(system, start, { tolerance, maxSteps, onProgress });
  // The line search stalls near a saddle, and on flat cells, where |∇u|^p with p near 1 has no Hessian.
  for (let nudges = 0; result.converged ? isSaddle() : result.steps < maxSteps; nudges++) {
    const { unknowns, converged, steps: stepsBefore } = result;
    if (nudges === MAX_NUDGES || !density.hasValue) {
      if (!converged) break;
      throw notConverged(
        "Newton's method came to rest at a saddle point of the functional; give `initial` to leave it",
      );
    }
    const rest = { tolerance, maxSteps: maxSteps - stepsBefore, stepsBefore, onProgress };
    result = newton(system, held(nudged(space, unknowns)), rest);
  }
  const { steps, residual, converged } = result;
  if (!converged)
    throw notConverged(
      `Newton's method stopped at a residual of ${residual.toExponential(1)} after ${steps} steps. ` +
        'The functional may have no minimum or no second derivative there; check it, or give `initial` or `maxSteps`',
    );
  const solves = (candidate: Reals): boolean => {
    const there = evaluate(candidate);
    return !there.undefinedAt && residualOf(there, candidate) <= 2 * tolerance;
  };
  const centered = isHeld ? undefined : withMeanZero(space, result.unknowns, solves);
  const weights = centered ?? result.unknowns;
  const field = fieldOf(space, 'u', weights);
  return {
    fields: [field],
    weights,
    unknowns: fixed.reduce((count, isFixed) => count - isFixed, space.nodeCount),
    outputs: { ...extremesOf(weights), ...(density.hasValue ? { energy: state.energy } : {}), newtonSteps: steps },
    notes: [...notesOnBends(space), ...(centered ? [FREE_CONSTANT] : [])],
  };
}
