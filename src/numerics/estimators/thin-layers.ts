import type { Reals } from '../arrays.js';
import { pointArrays } from '../fem/batch.js';
import { sample } from '../fem/sample.js';
import { along } from '../fem/scalar-form.js';
import type { Discrete } from '../fem/space.js';
import { sweep } from '../fem/sweep.js';
import { tensorEntry } from '../fem/tensor-coefficient.js';
import type { EllipticEquation } from '../problems/elliptic/equation.js';

/**
 * Adds the squared error of boundary layers that are thinner than their cells. At a side with a prescribed value, where
 * the flow leaves at speed b, a jump J decays at the rate λ with kλ² = bλ + c, so ∫|∇u|² = J²λ/2 for each unit of the
 * side. The jump is what the residual of convection and reaction builds up across the cell.
 */
export function addThinLayers(
  equation: EllipticEquation,
  weights: Reals,
  error: Discrete,
  inEnergy: boolean,
  squares: Float64Array,
): void {
  const { space, conditions, convection, conductivity, reaction, source } = equation;
  if (!convection && reaction.zero) return;
  const { dimension, spaceDimension: axes } = space.mesh;
  const facets = conditions.flatMap((condition) => (condition.kind === 'value' ? condition.facets : []));
  const still = pointArrays(3);
  const [solution, found] = [pointArrays(4), pointArrays(4)];
  sweep(space, { facets, quadrature: 2 * space.basis.degree }, (batch) => {
    const { normal, barycentricGradients: slopes } = batch;
    sample(batch, space, weights, solution);
    sample(batch, error.space, error.weights, found);
    const [k, c, f] = [conductivity.at(batch), reaction.at(batch), source.at(batch)];
    const velocity = convection?.map((component) => component.at(batch)) ?? still;
    for (let p = 0; p < batch.count; p++) {
      let speed = 0;
      let across = 0;
      let slope = 0;
      let residual = f[p] - c[p] * solution[0][p];
      for (let a = 0; a < axes; a++) {
        speed += velocity[a][p] * normal[a][p];
        slope += found[1 + a][p] * normal[a][p];
        residual -= velocity[a][p] * solution[1 + a][p];
        for (let b = 0; b < axes; b++) across += normal[a][p] * tensorEntry(k, a, b, p) * normal[b][p];
      }
      let steepness = 0;
      for (let i = 0; i <= dimension; i++)
        steepness += Math.abs(along(normal, p, slopes, p * (dimension + 1) + i, axes)) / 2;
      const spacing = 1 / (steepness * space.basis.degree ** 2);
      const absorption = Math.max(c[p], 0);
      const rate = (speed + Math.sqrt(speed ** 2 + 4 * across * absorption)) / (2 * across);
      const unresolved = 1 - 2 / (rate * spacing);
      if (!(unresolved > 0)) continue;
      const built = Math.abs(residual) / (Math.max(speed, 0) / spacing + absorption);
      // That residual leaves out diffusion along the side, so it counts only as far as the bubbles bear it out.
      const jump = unresolved * Math.min(built, Math.abs(slope) * spacing);
      squares[batch.cells[p]] +=
        (batch.weights[p] * jump ** 2 * (inEnergy ? across * rate + absorption / rate : rate)) / 2;
    }
  });
}
