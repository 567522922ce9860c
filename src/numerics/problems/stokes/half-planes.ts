// A traction with wave number k along a straight interface moves a half-plane by about its size over
//   μ√(k² + α/μ) along the interface, and that plus α/√(k² + αγ/(β² + γμ)) across it.
// Here, the Laplacian on the multipliers' own mesh stands for k².
import type { Reals } from '../../arrays.js';
import { sweep } from '../../fem/sweep.js';
import { distance } from '../../geometry/point.js';
import type { LinearMap } from '../../linalg/conjugate-gradients.js';
import { directSolver } from '../../linalg/direct.js';
import { diagonalOf, multiply, type SparseMatrix } from '../../linalg/sparse.js';
import { addMultiple } from '../../linalg/vectors.js';
import { multiplierMatrices } from '../../mortar/matrices.js';
import type { Mortar } from '../../mortar/multipliers.js';
import { normalOf } from '../../mortar/subdomains.js';
import type { StokesEquation } from './equation.js';

interface Material {
  readonly alpha: number;
  readonly mu: number;
  readonly gamma: number;
}

/** The harmonic mean of α and μ on an interface's two sides, since the softer one gives way. */
function materialAt({ space, alpha, mu, gamma }: StokesEquation, { traces, line }: Mortar): Material {
  const [alphas, mus, gammas] = [alpha, mu, gamma].map((coefficient) =>
    traces.map(({ facets }) => {
      let sum = 0;
      sweep(space, { facets, quadrature: 1 }, (batch) => {
        const values = coefficient.at(batch);
        for (let p = 0; p < batch.count; p++) sum += batch.weights[p] * values[p];
      });
      return sum / distance(line[0], line[1]);
    }),
  );
  const harmonic = ([a, b]: readonly number[]): number => 2 / (1 / a + 1 / b);
  return { alpha: harmonic(alphas), mu: harmonic(mus), gamma: (gammas[0] + gammas[1]) / 2 };
}

/** stiffness + shift·mass, with a shift for each row that is the same along an interface. */
function shifted(stiffness: SparseMatrix, mass: SparseMatrix, shiftOf: (row: number) => number): SparseMatrix {
  const values = stiffness.values.slice();
  for (let row = 0; row < mass.size; row++)
    for (let at = mass.rowStarts[row]; at < mass.rowStarts[row + 1]; at++) values[at] += shiftOf(row) * mass.values[at];
  return { ...stiffness, values };
}

/** The step in ln t. The trapezoidal rule is then within 2%. */
const STEP = 2;

/** (M⁻¹A)^(−1/2)·M⁻¹ = (2/π)∫(A + t²M)⁻¹dt, for a spectrum above `lowest`². */
function inverseRoot(matrix: SparseMatrix, mass: SparseMatrix, lowest: number): (moments: Reals) => Float64Array {
  const masses = diagonalOf(mass);
  const highest = diagonalOf(matrix).reduce((most, entry, row) => Math.max(most, Math.sqrt(entry / masses[row])), 0);
  const analysis = directSolver.analyze({ pattern: mass, kind: 'positive-definite' });
  const terms = Array.from({ length: Math.ceil(Math.log(highest / lowest) / STEP) + 3 }, (_, step) => {
    const t = lowest * Math.exp(STEP * (step - 1));
    return { weight: (2 / Math.PI) * STEP * t, factor: analysis.factor(shifted(matrix, mass, () => t * t).values) };
  });
  return (moments) => {
    const sum = new Float64Array(moments.length);
    for (const { weight, factor } of terms) addMultiple(sum, weight, factor.solve(moments));
    return sum;
  };
}

/** Gives the traction that undoes a jump with these moments between two half-planes. */
export function halfPlaneStiffness(equation: StokesEquation): LinearMap {
  const { mortars, beta } = equation;
  const { mass, stiffness } = multiplierMatrices(mortars);
  const rows = mortars.flatMap((mortar) =>
    new Array<Material & { normal: readonly number[] }>(mortar.count).fill({
      ...materialAt(equation, mortar),
      normal: normalOf(mortar.line),
    }),
  );
  const lowest = mortars.reduce((least, { line }) => Math.min(least, 1 / distance(line[0], line[1])), Infinity);
  const viscous = shifted(stiffness, mass, (row) => rows[row].alpha / rows[row].mu);
  const acoustic = shifted(stiffness, mass, (row) => rows[row].alpha / (beta ** 2 / rows[row].gamma + rows[row].mu));
  const viscousRoot = inverseRoot(viscous, mass, lowest);
  const acousticRoot = rows.some(({ alpha }) => alpha > 0) ? inverseRoot(acoustic, mass, lowest) : undefined;
  const masses = directSolver.analyze({ pattern: mass, kind: 'positive-definite' }).factor(mass.values);
  const [part, product] = [new Float64Array(mass.size), new Float64Array(mass.size)];
  return (moments, traction) => {
    for (const axis of [0, 1]) {
      for (let row = 0; row < part.length; row++) part[row] = moments[2 * row + axis];
      multiply(viscous, viscousRoot(part), product);
      masses.solve(product).forEach((value, row) => (traction[2 * row + axis] = rows[row].mu * value));
    }
    if (!acousticRoot) return;
    rows.forEach(({ normal }, row) => (part[row] = normal[0] * moments[2 * row] + normal[1] * moments[2 * row + 1]));
    acousticRoot(part).forEach((value, row) => {
      for (let axis = 0; axis < 2; axis++) traction[2 * row + axis] += rows[row].alpha * value * rows[row].normal[axis];
    });
  };
}
