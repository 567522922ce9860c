import type { Reals } from '../../arrays.js';
import { assemble, type Assembled, type Term } from '../../fem/assemble.js';
import { pointArrays } from '../../fem/batch.js';
import { boundaryTerms } from '../../fem/boundary-terms.js';
import { describePosition } from '../../fem/coefficient.js';
import { sample } from '../../fem/sample.js';
import { addScalarForm } from '../../fem/scalar-form.js';
import { energyOf } from '../../fem/system.js';
import { multiply, type SparsePattern } from '../../linalg/sparse.js';
import { addMultiple } from '../../linalg/vectors.js';
import { variationForm, type MinimizationEquation } from './equation.js';

/** The energy of a function, its Hessian as `values`, and minus its gradient as `vector`. No value is prescribed yet. */
export interface EnergyState extends Assembled {
  readonly energy: number;
  /** The sum of the magnitudes of the energy's terms. */
  readonly magnitude: number;
  /** The largest term of any entry of the gradient. */
  readonly largestFlux: number;
  /** A point at which F or D_F is not finite. */
  readonly undefinedAt?: string;
}

/** Evaluates ∫F − ∫flux·u + ∫robin·(u²/2 − ambient·u) and its derivatives, for any weights on the basis. */
export function energyEvaluator(
  equation: MinimizationEquation,
  pattern: SparsePattern,
): (weights: Reals) => EnergyState {
  const { space, density, conditions, quadrature } = equation;
  const boundary = assemble(space, boundaryTerms(space, conditions, { quadrature: quadrature.facets }), { pattern });
  const solution = pointArrays(4);
  const product = new Float64Array(pattern.size);
  return (weights) => {
    let energy = energyOf(pattern, boundary, weights);
    let magnitude = Math.abs(energy);
    let largestFlux = 0;
    let undefinedAt: string | undefined;
    const integrate: Term['integrate'] = (batch, local) => {
      sample(batch, space, weights, solution);
      const values = density.at(batch, solution);
      let sum = 0;
      let absolute = 0;
      for (let p = 0; p < batch.count; p++) {
        sum += batch.weights[p] * values.value[p];
        absolute += batch.weights[p] * Math.abs(values.value[p]);
      }
      energy += sum;
      magnitude += absolute;
      for (const entry of [values.value, ...values.gradient])
        for (let p = 0; p < batch.count; p++)
          if (!Number.isFinite(entry[p])) undefinedAt ??= describePosition(batch, p, space.mesh.spaceDimension);
      addScalarForm(batch, space, variationForm(batch, values), local);
      let largest = largestFlux;
      for (let i = 0; i < batch.items * space.nodesPerCell; i++)
        largest = Math.max(largest, Math.abs(local.vectors[i]));
      largestFlux = largest;
    };
    const { values, vector } = assemble(space, [{ quadrature: quadrature.cells, integrate }], { pattern });
    multiply({ ...pattern, values: boundary.values }, weights, product);
    addMultiple(values, 1, boundary.values);
    addMultiple(vector, 1, boundary.vector);
    addMultiple(vector, -1, product);
    return { values, vector, energy, magnitude, largestFlux, undefinedAt };
  };
}
