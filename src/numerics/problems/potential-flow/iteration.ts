import type { Reals } from '../../arrays.js';
import type { LinearSolver } from '../../linalg/solver.js';
import { addMultiple, dot, maxNorm } from '../../linalg/vectors.js';
import type { Observed } from '../../progress.js';
import { newton, type Iterate, type NewtonResult } from '../newton.js';
import { BorderedSystem } from './bordered.js';
import type { Upwinding } from './density.js';
import { Jacobian } from './jacobian.js';
import type { MassBalance } from './mass-balance.js';

/** A flow that needs shorter steps than this is reached sooner by continuation. */
const SHORTEST_STEP = 0.005;

interface Correction {
  readonly upwinding: Upwinding;
  readonly tolerance: number;
  readonly maxSteps: number;
  /** Leaves the circulations as they are, and the Kutta conditions unmet. */
  readonly fixedCirculation?: boolean;
}

/** Newton's method for the flow on one mesh. It counts its steps over all calls. */
export class FlowIteration {
  steps = 0;
  /** After the last `predict`. */
  residual = Infinity;
  private readonly jacobian: Jacobian;
  private latest?: BorderedSystem;

  constructor(
    readonly balance: MassBalance,
    private readonly options: Observed & { readonly solver?: LinearSolver },
  ) {
    this.jacobian = new Jacobian(balance, options);
  }

  private factor(): BorderedSystem {
    return (this.latest = new BorderedSystem(this.balance, this.jacobian.factor()));
  }

  /**
   * A step from guessed velocities in the cells, which need not have a potential. Unlike a potential, velocities have no
   * jump, and pass from mesh to mesh without the errors that differentiation would magnify in thin cells.
   * It meets the Kutta conditions, unless `circulation` is prescribed.
   */
  predict(velocities: Reals, upwinding: Upwinding, circulation?: number): Reals {
    const { balance } = this;
    const base = new Float64Array(balance.domain.size).fill(circulation ?? 0, balance.domain.mesh.vertexCount);
    balance.linearizeAbout(velocities, upwinding);
    const [system, imbalance] = [this.factor(), balance.linearizedAt(base, 1)];
    const unknowns =
      circulation === undefined ? system.step(base, imbalance) : system.stepAtFixedCirculation(imbalance);
    addMultiple(unknowns, 1, base);
    this.residual = maxNorm(balance.residualAt(unknowns, upwinding)) / balance.domain.chord;
    this.steps++;
    this.options.onProgress?.({ method: 'newton', step: this.steps, residual: this.residual });
    return unknowns;
  }

  /** With the circulations free, `start` must meet the Kutta conditions; being affine, they then hold at every step. */
  correct(start: Reals, { upwinding, fixedCirculation, ...limits }: Correction): NewtonResult {
    const { balance } = this;
    const system = (unknowns: Reals): Iterate => {
      const residual = balance.residualAt(unknowns, upwinding);
      const merit = Math.sqrt(dot(residual, residual));
      return {
        residual: maxNorm(residual) / balance.domain.chord,
        merit,
        noise: 0,
        direction: () => ({
          step: fixedCirculation
            ? this.factor().stepAtFixedCirculation(residual)
            : this.factor().step(unknowns, residual),
          slope: -merit,
        }),
      };
    };
    const { onProgress } = this.options;
    const result = newton(system, start, {
      ...limits,
      stepsBefore: this.steps,
      shortestStep: SHORTEST_STEP,
      onProgress,
    });
    this.steps = result.steps;
    return result;
  }

  /** With the last step's Jacobian, which at the end differs from the solution's by that small step. */
  get system(): BorderedSystem {
    return this.latest ?? this.factor();
  }
}
