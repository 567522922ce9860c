/** The integrals of |∇e|², e² and |e| over some part of a mesh, and the largest |e| there. */
export class ErrorSums {
  gradient = 0;
  square = 0;
  absolute = 0;
  largest = 0;

  /** `byCell`, if given, receives the same four figures for each cell. */
  constructor(readonly byCell?: Float64Array) {}

  clear(): void {
    this.gradient = this.square = this.absolute = this.largest = 0;
  }

  /** Adds the sums over a part of one cell. */
  add({ gradient, square, absolute, largest }: ErrorSums, cell = 0): void {
    this.gradient += gradient;
    this.square += square;
    this.absolute += absolute;
    if (largest > this.largest) this.largest = largest;
    const { byCell } = this;
    if (!byCell) return;
    byCell[4 * cell] += gradient;
    byCell[4 * cell + 1] += square;
    byCell[4 * cell + 2] += absolute;
    if (largest > byCell[4 * cell + 3]) byCell[4 * cell + 3] = largest;
  }
}

/** Simpson's rule on the gradient must give the rise along each edge to within this share of the error's range. */
export const SMOOTHNESS = 0.01;

/** Errors below this share of the solution are noise, and not worth resolving. */
export const NOISE = 1e-10;
