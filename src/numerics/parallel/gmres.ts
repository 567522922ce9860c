import type { Reals } from '../arrays.js';
import { notConverged } from '../failure.js';
import type { IterationLimits } from '../linalg/conjugate-gradients.js';
import { addMultiple, dot, maxNorm } from '../linalg/vectors.js';
import type { Observed } from '../progress.js';

/** A linear map that returns a new vector. */
export type Transform = (vector: Reals) => Float64Array;

export interface GmresOptions extends IterationLimits, Observed {
  /** An approximate inverse. It is applied on the left, so the residual measures the error, in any units. */
  readonly precondition: Transform;
  readonly guess?: Reals;
}

const RESTART = 60;
/** Round-off goes by the offset too. */
const OFFSET_SHARE = 1e-3;

function normOf(vector: Reals, origin = 0): number {
  const unit = maxNorm(vector) || 1;
  let sum = 0;
  for (let at = 0; at < vector.length; at++) sum += ((vector[at] - origin) / unit) ** 2;
  return unit * Math.sqrt(sum);
}

/** How much a solution varies, so that an offset, such as that of a temperature in kelvins, hides no error. */
function sizeOf(solution: Reals): number {
  let mean = 0;
  for (let at = 0; at < solution.length; at++) mean += solution[at] / solution.length;
  return normOf(solution, mean) + OFFSET_SHARE * Math.abs(mean) * Math.sqrt(solution.length);
}

function divided(vector: Float64Array, by: number): Float64Array {
  for (let at = 0; at < vector.length; at++) vector[at] /= by;
  return vector;
}

/** An orthonormal Krylov basis, with its Hessenberg matrix made triangular by Givens rotations. */
class Arnoldi {
  private readonly basis: Float64Array[];
  private readonly columns: number[][] = [];
  private readonly rotations: [cosine: number, sine: number][] = [];
  private readonly side: number[];

  constructor(residual: Float64Array) {
    this.side = [normOf(residual)];
    this.basis = [divided(residual, this.side[0] || 1)];
  }

  get steps(): number {
    return this.columns.length;
  }

  get residual(): number {
    return Math.abs(this.side[this.steps]);
  }

  extend(operator: Transform): void {
    const { basis, steps, side } = this;
    const image = operator(basis[steps]);
    const column = basis.map((vector) => {
      const along = dot(vector, image);
      addMultiple(image, -along, vector);
      return along;
    });
    const rest = normOf(image);
    basis.push(divided(image, rest || 1));
    this.rotations.forEach(([c, s], i) => {
      [column[i], column[i + 1]] = [c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]];
    });
    const length = Math.hypot(column[steps], rest);
    const [cosine, sine] = [column[steps] / length, rest / length];
    column[steps] = length;
    [side[steps], side[steps + 1]] = [cosine * side[steps], -sine * side[steps]];
    this.rotations.push([cosine, sine]);
    this.columns.push(column);
  }

  /** Adds the combination of the basis that leaves the least residual. */
  correct(solution: Float64Array): void {
    const side = this.side.slice();
    for (let j = this.steps - 1; j >= 0; j--) {
      const weight = side[j] / this.columns[j][j];
      for (let i = 0; i < j; i++) side[i] -= weight * this.columns[j][i];
      addMultiple(solution, weight, this.basis[j]);
    }
  }
}

/** Restarted GMRES. It ends once the preconditioned residual is below `tolerance` times the solution's size. */
export function gmres(apply: Transform, rightSide: Reals, options: GmresOptions): Float64Array {
  const { precondition, guess, tolerance = 1e-8, maxIterations = 1000, onProgress } = options;
  if (maxNorm(rightSide) === 0) return new Float64Array(rightSide.length);
  const solution = guess?.slice() ?? new Float64Array(rightSide.length);
  for (let step = 0; ;) {
    const remainder = rightSide.slice();
    addMultiple(remainder, -1, apply(solution));
    const change = precondition(remainder);
    const predicted = solution.slice();
    addMultiple(predicted, 1, change);
    const size = sizeOf(predicted) || normOf(change);
    const krylov = new Arnoldi(change);
    while (krylov.residual > tolerance * size && krylov.steps < RESTART && step < maxIterations) {
      krylov.extend((vector) => precondition(apply(vector)));
      onProgress?.({ method: 'gmres', step: ++step, residual: krylov.residual / size });
    }
    krylov.correct(solution);
    // A poor first step can overrate the solution's size, so the test is made again.
    const residual = krylov.residual / sizeOf(solution);
    if (residual <= 2 * tolerance) return solution;
    if (step >= maxIterations || krylov.steps === 0 || Number.isNaN(residual))
      throw notConverged(
        `domain decomposition reached a relative residual of ${residual.toExponential(1)}, not ${tolerance}, ` +
          `in ${step} iterations; use the direct solver`,
      );
  }
}
