import type { Reals } from '../arrays.js';
import { assemble, type Term } from '../fem/assemble.js';
import { pointArrays } from '../fem/batch.js';
import { boundaryTerms } from '../fem/boundary-terms.js';
import { samplerOf } from '../fem/coefficient.js';
import { sample } from '../fem/sample.js';
import { addScalarForm } from '../fem/scalar-form.js';
import type { Discrete } from '../fem/space.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';
import { solveEquation } from '../problems/elliptic/solve.js';
import { SAFETY } from './bubble-error.js';
import { estimateInNorm } from './cell-norms.js';
import { onCurvedCells, withGapError } from './curve-gaps.js';
import { estimateOf, type Estimate, type Norm } from './estimator.js';
import { energies, residualForm } from './residual-form.js';
import { singularFans } from './singular-vertices.js';

/** −a(z, v) for each basis function v. */
function loadOf(equation: EllipticEquation, z: Discrete): Reals {
  const { space, conditions, uniform, reaction } = equation;
  const { degree } = space.basis;
  const zero = samplerOf(space.mesh, 0, { key: 'source' });
  const formAt = residualForm({ ...equation, source: zero });
  const sampled = pointArrays(4);
  const inCells: Term = {
    quadrature: uniform ? 2 * degree + (reaction.zero ? 0 : 1) : Math.max(equation.quadrature.cells, 2 * degree + 2),
    integrate(batch, local) {
      sample(batch, z.space, z.weights, sampled);
      addScalarForm(batch, space, formAt(batch, sampled), local);
    },
  };
  const exchanges = conditions.flatMap((condition) =>
    condition.kind === 'robin' ? [{ ...condition, ambient: zero }] : [],
  );
  return assemble(space, [inCells, ...boundaryTerms(space, exchanges, { quadrature: 2 * degree + 3, at: z })]).vector;
}

/** z, enlarged around each singular vertex by as much as the bubbles miss there. */
function withSingularParts(equation: EllipticEquation, z: Discrete): Discrete {
  const { cellNodes, nodesPerCell } = z.space;
  const weights = z.weights.slice();
  for (const { cells, gain } of singularFans(equation))
    for (const cell of cells)
      for (const node of cellNodes.subarray(cell * nodesPerCell, (cell + 1) * nodesPerCell))
        weights[node] = gain * z.weights[node];
  return { ...z, weights };
}

/** The error at the nodes: the change in the solution when the problem is solved again with z in it. */
function changeAtNodes(equation: EllipticEquation, weights: Reals, z: Discrete): Reals {
  const { uniform, quadrature } = equation;
  const finer = { ...equation, quadrature: { ...quadrature, cells: quadrature.cells + (uniform ? 0 : 2) } };
  const corrected = solveEquation(finer, { load: loadOf(equation, z), guess: weights }).weights;
  return corrected.map((value, node) => value - weights[node]);
}

/**
 * The indicators say where the error arises, not where it ends up. A cell pollutes in proportion to its energy of z, so
 * the excess over the local error is shared out by that.
 */
function onOwnCells(equation: EllipticEquation, weights: Reals, z: Discrete, norm: Norm): Estimate {
  const { space } = equation;
  const { degree } = space.basis;
  const change = { space, weights: changeAtNodes(equation, weights, z) };
  const local = estimateInNorm([z], norm, degree, SAFETY);
  const whole = estimateInNorm([z], norm, degree, SAFETY, change);
  if (local.total === 0) return whole;
  const { power } = local;
  if (power === Infinity || whole.total <= local.total)
    return estimateOf({ ...local, indicators: local.indicators.map((value) => (value / local.total) * whole.total) });
  const energy = energies(equation, z, false);
  const excess = (whole.total ** power - local.total ** power) / energy.reduce((sum, value) => sum + value);
  const indicators = local.indicators.map((value, cell) => (value ** power + excess * energy[cell]) ** (1 / power));
  return estimateOf({ ...local, indicators });
}

/**
 * Estimates the error of the values. Besides its local part, which `errorOf` finds among the bubbles, it has a part at
 * the nodes, carried in from all over the domain and from the gaps between straight sides and their curves.
 */
export function estimateWithPollution(
  equation: EllipticEquation,
  weights: Reals,
  errorOf: (equation: EllipticEquation) => Discrete,
  norm: Norm,
): Estimate {
  const { space } = equation;
  const z = withSingularParts(equation, errorOf(equation));
  const straight = onOwnCells(equation, weights, z, norm);
  const curved = onCurvedCells(equation);
  if (!curved) return straight;
  const change = { space, weights: changeAtNodes(curved, weights, withSingularParts(equation, errorOf(curved))) };
  return withGapError(space.mesh, straight, estimateInNorm([z], norm, 1, SAFETY, change).total);
}
