import type { Reals } from '../../arrays.js';
import { invalidInput } from '../../failure.js';
import type { LinearMap } from '../../linalg/conjugate-gradients.js';
import { solveDense } from '../../linalg/dense.js';
import { addMultiple, dot } from '../../linalg/vectors.js';

/** Conditions Gᵀλ = e on the multiplier. With the preconditioner Q, P = I − QG(GᵀQG)⁻¹Gᵀ projects onto Gᵀλ = 0. */
export class CoarseSpace {
  private readonly images: readonly Reals[];
  private readonly scales: readonly number[];
  private readonly inverse: Float64Array;

  constructor(
    private readonly columns: readonly Reals[],
    precondition: LinearMap,
  ) {
    const { length: size } = columns;
    this.images = columns.map((column) => {
      const image = new Float64Array(column.length);
      precondition(column, image);
      return image;
    });
    const scales = (this.scales = columns.map((column, i) => dot(column, this.images[i]) ** -0.5));
    const gram = columns.flatMap((column, i) =>
      this.images.map((image, j) => scales[i] * scales[j] * dot(column, image)),
    );
    this.inverse = new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? 1 : 0));
    if (!solveDense(Float64Array.from(gram), this.inverse, size, size))
      throw invalidInput('the interfaces have too few edges to hold the subdomains; use finer meshes');
  }

  /** The multiplier QG(GᵀQG)⁻¹e, which meets the conditions, added to `target`. Missing entries of e are 0. */
  addMeeting(target: Float64Array, wanted: readonly number[]): void {
    this.solve(wanted).forEach((amount, i) => addMultiple(target, amount, this.images[i]));
  }

  /** Pλ. */
  project(multipliers: Reals): Float64Array {
    const projected = multipliers.slice();
    const excess = this.columns.map((column) => -dot(column, multipliers));
    this.addMeeting(projected, excess);
    return projected;
  }

  /** The c for which Gc is nearest to some moments. */
  amountsIn(moments: Reals): number[] {
    return this.solve(this.images.map((image) => dot(image, moments)));
  }

  /** Adds a multiple of Gc to the start of `moments`. */
  addColumns(moments: Float64Array, factor: number, amounts: readonly number[]): void {
    this.columns.forEach((column, i) => addMultiple(moments.subarray(0, column.length), factor * amounts[i], column));
  }

  /** Adds G(GᵀQG)⁻¹Gᵀλ, which makes a projected operator regular, with preconditioned eigenvalues of 1. */
  addComplement(moments: Float64Array, multipliers: Reals): void {
    this.addColumns(moments, 1, this.solve(this.columns.map((column) => dot(column, multipliers))));
  }

  private solve(side: readonly number[]): number[] {
    const { scales, inverse } = this;
    return scales.map(
      (scale, i) => scale * side.reduce((sum, b, j) => sum + inverse[i * scales.length + j] * scales[j] * b, 0),
    );
  }
}
