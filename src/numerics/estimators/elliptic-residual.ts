import type { Reals } from '../arrays.js';
import type { Discrete } from '../fem/space.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';
import { errorInBubbles, estimateFromSquares, squaredSeminorms } from './bubble-error.js';
import type { Estimate, Norm } from './estimator.js';
import { flatDiffusionTerm } from './flat-bubbles.js';
import { addThinLayers } from './thin-layers.js';
import { estimateWithPollution } from './pollution.js';
import { energies, residualForm } from './residual-form.js';
import { singularFans } from './singular-vertices.js';

const sumOf = (values: Reals): number => values.reduce((sum, value) => sum + value, 0);

/**
 * Completes the squared indicators that the bubbles gave, in energy or in the seminorm, with what they cannot see at
 * singular vertices and in thin boundary layers.
 */
export function completeSquares(
  equation: EllipticEquation,
  weights: Reals,
  error: Discrete,
  norm: 'H1' | 'energy',
  squares: Float64Array,
): Reals {
  const { entries } = equation.conductivity;
  const oneMaterial = entries.length === 1 && entries[0].constant;
  const fans = singularFans(equation);
  const byEnergy = energies(
    equation,
    error,
    false,
    oneMaterial || norm === 'energy' ? fans.flatMap(({ cells }) => cells) : undefined,
  );
  for (const { cells, gain, resistivity } of fans) {
    for (const cell of cells) {
      squares[cell] += (gain - 1) * byEnergy[cell] * (norm === 'H1' ? resistivity : 1);
      byEnergy[cell] *= gain;
    }
  }
  if (norm === 'H1' && !oneMaterial) {
    // The method is optimal in energy, so a good conductor's error spreads into the poor ones. Half of the estimate
    // is therefore shared out by energy, which keeps both errors within √2 of the least that a mesh can give.
    const scale = sumOf(squares) / (sumOf(byEnergy) || 1);
    for (let cell = 0; cell < squares.length; cell++) squares[cell] = (squares[cell] + scale * byEnergy[cell]) / 2;
  }
  addThinLayers(equation, weights, error, norm === 'energy', squares);
  return squares;
}

function localError(equation: EllipticEquation, weights: Reals): Discrete {
  const { space, conditions, reaction, uniform } = equation;
  const { degree } = space.basis;
  const quadrature = uniform && reaction.zero ? 2 * degree : 2 * degree + 2;
  const inCells = flatDiffusionTerm(equation, weights);
  return errorInBubbles({ space, weights, conditions, quadrature, inCells, formAt: residualForm(equation) });
}

/** Estimates the error of an elliptic problem's solution. */
export function ellipticResidual(equation: EllipticEquation, weights: Reals, norm: Norm | 'energy'): Estimate {
  if (norm !== 'H1' && norm !== 'energy')
    return estimateWithPollution(equation, weights, (posed) => localError(posed, weights), norm);
  const { space, reaction } = equation;
  const { degree } = space.basis;
  const error = localError(equation, weights);
  const squares = norm === 'H1' ? squaredSeminorms(error, 2 * degree) : energies(equation, error, !reaction.zero);
  return estimateFromSquares(norm, completeSquares(equation, weights, error, norm, squares), degree);
}
