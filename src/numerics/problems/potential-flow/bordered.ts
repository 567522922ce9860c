import type { Reals } from '../../arrays.js';
import { notConverged } from '../../failure.js';
import { solveDense } from '../../linalg/dense.js';
import type { Factor } from '../../linalg/solver.js';
import { addMultiple } from '../../linalg/vectors.js';
import type { MassBalance } from './mass-balance.js';

/** The Jacobian with a column for each circulation and a row for each Kutta condition, solved by block elimination. */
export class BorderedSystem {
  private responses?: readonly Reals[];

  constructor(
    private readonly balance: MassBalance,
    private readonly factor: Factor,
  ) {}

  /** The change of the potential that removes a mass residual, with the circulations held. */
  stepAtFixedCirculation(residual: Reals): Float64Array {
    const { size, bodies } = this.balance.domain;
    const solution = this.factor.solve(residual);
    const step = new Float64Array(size);
    // Zero at the trailing edge, where the cells are smallest, keeps round-off out of the velocities.
    const datum = solution[bodies[0].vertices[0]];
    for (let vertex = 0; vertex < solution.length; vertex++) step[vertex] = datum - solution[vertex];
    return step;
  }

  /** For each circulation, the change of all unknowns that raises it by 1 and keeps the mass balance. */
  get unitResponses(): readonly Reals[] {
    const { domain } = this.balance;
    return (this.responses ??= domain.vortices.map((_, i) => {
      const unit = new Float64Array(domain.size);
      unit[domain.mesh.vertexCount + i] = 1;
      addMultiple(unit, 1, this.stepAtFixedCirculation(this.balance.linearizedAt(unit, 0)));
      return unit;
    }));
  }

  /** Whether a circulation that is too large would shed its excess. If not, the model has other solutions too. */
  isStable(vortex: number): boolean {
    return this.balance.domain.kuttaOf(this.unitResponses[vortex], 0)[vortex] > 0;
  }

  /** Solves with the Schur complement, the Kutta conditions' derivative in the circulations, or with its transpose. */
  private solveSchur(rightSide: Float64Array, transposed: boolean): Float64Array {
    const size = rightSide.length;
    const columns = this.unitResponses.map((response) => this.balance.domain.kuttaOf(response, 0));
    const matrix = new Float64Array(size * size);
    columns.forEach((column, j) =>
      column.forEach((entry, i) => (matrix[transposed ? j * size + i : i * size + j] = entry)),
    );
    if (!solveDense(matrix, rightSide, size)) throw notConverged('the Kutta condition does not fix the circulation');
    return rightSide;
  }

  /** The Newton step from `unknowns`, where the mass residual is `residual`. */
  step(unknowns: Reals, residual: Reals): Float64Array {
    const { domain } = this.balance;
    const step = this.stepAtFixedCirculation(residual);
    const kutta = domain.kuttaOf(unknowns, 1);
    addMultiple(kutta, 1, domain.kuttaOf(step, 0));
    this.solveSchur(kutta, false).forEach((excess, i) => addMultiple(step, -excess, this.unitResponses[i]));
    return step;
  }

  /** z such that a small mass residual r means an error of z·r in the total circulation. */
  adjoint(): Reals {
    const { vortices, mesh } = this.balance.domain;
    const load = new Float64Array(mesh.vertexCount);
    if (vortices.length === 0) return load;
    const multipliers = this.solveSchur(new Float64Array(vortices.length).fill(1), true);
    vortices.forEach(({ slit: { body }, kuttaWeights }, i) =>
      kuttaWeights.forEach((weight, edge) => {
        load[body.vertices[edge]] += multipliers[i] * weight;
        load[body.vertices[edge + 1]] -= multipliers[i] * weight;
      }),
    );
    return this.factor.solveTransposed(load);
  }
}
