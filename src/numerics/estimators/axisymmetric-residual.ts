import type { Reals } from '../arrays.js';
import { BATCH_SIZE, pointArrays } from '../fem/batch.js';
import { bubblesOf } from '../fem/bubbles.js';
import { basisHessians, sample } from '../fem/sample.js';
import type { Discrete } from '../fem/space.js';
import { timesRootOfRadius } from '../fem/sqrt-element.js';
import { cellsByRegion, sweep } from '../fem/sweep.js';
import type { AxisymmetricEquation } from '../problems/axisymmetric/equation.js';
import { radiiOf } from '../problems/axisymmetric/mesh.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';
import { cellIntegrals, errorInBubbles, estimateFromSquares } from './bubble-error.js';
import { completeSquares } from './elliptic-residual.js';
import { estimateWithPollution } from './pollution.js';
import { energies, residualForm } from './residual-form.js';
import type { Estimate, Norm } from './estimator.js';

/** Keeps the explicit residual to the inner part of a cell; the bubbles see the rest. */
const REACH = 0.1;

/**
 * Adds what bubbles cannot see: a power of y in the cells on the axis. By Hardy's inequality, a residual R accounts for
 * at most ‖yR/m‖ of the error, which is sharp as the power goes to 0.
 */
function addAxisResidual(
  equation: AxisymmetricEquation,
  weights: Reals,
  inEnergy: boolean,
  squares: Float64Array,
): void {
  const { space, mode, conductivity, reaction, source } = equation;
  const { mesh, cellNodes, nodesPerCell: size } = space;
  const cells = cellsByRegion(mesh).filter((cell) => radiiOf(mesh, cell).includes(0));
  const hessians = new Float64Array(3 * size * BATCH_SIZE);
  const solution = pointArrays(3);
  const [u, , uy] = solution;
  sweep(space, { cells, quadrature: equation.quadrature.cells }, (batch) => {
    sample(batch, space, weights, solution);
    basisHessians(batch, space, hessians);
    const [f, c, [k]] = [source.at(batch), reaction.at(batch), conductivity.at(batch)];
    for (let p = 0; p < batch.count; p++) {
      const y = batch.position[1][p];
      let laplacian = uy[p] / y;
      for (let i = 0, at = 3 * p * size; i < size; i++, at += 3)
        laplacian += weights[cellNodes[batch.cells[p] * size + i]] * (hessians[at] + hessians[at + 2]);
      const reach = 1 / Math.hypot(mode / y, 1 / (REACH * batch.heightAt(p)));
      const share = reach * (laplacian + (f[p] - c[p] * u[p]) / k[p]);
      squares[batch.cells[p]] += batch.weights[p] * share ** 2 * (inEnergy ? k[p] : 1);
    }
  });
}

/** Estimates the error of an axisymmetric problem's solution, in a weighted norm. */
export function axisymmetricResidual(equation: AxisymmetricEquation, weights: Reals, norm: Norm | 'energy'): Estimate {
  const { space, mode } = equation;
  const { degree } = space.basis;
  const errorOf = (posed: EllipticEquation): Discrete => {
    const plain = bubblesOf(posed.space);
    const bubbles = mode === 0 ? plain : { ...plain, basis: timesRootOfRadius(plain.basis, plain.nodesPerCell) };
    const { conditions, quadrature } = posed;
    const formAt = residualForm(posed);
    return errorInBubbles({ space: posed.space, weights, conditions, bubbles, formAt, quadrature: quadrature.cells });
  };
  // The sizes that suit a plain norm do not suit its weighted namesake, so the estimate must not pass for one.
  const of = `weighted ${norm}`;
  if (norm !== 'H1' && norm !== 'energy') return { ...estimateWithPollution(equation, weights, errorOf, norm), of };
  const error = errorOf(equation);
  const squares =
    norm === 'energy'
      ? energies(equation, error, true)
      : cellIntegrals(error, 2 * degree + 2, ({ count, position: [, ys] }, [z, zx, zy], out) => {
          for (let p = 0; p < count; p++) out[p] = zx[p] ** 2 + zy[p] ** 2 + ((mode * z[p]) / ys[p]) ** 2;
        });
  if (mode !== 0) addAxisResidual(equation, weights, norm === 'energy', squares);
  return estimateFromSquares(of, completeSquares(equation, weights, error, norm, squares), degree);
}
